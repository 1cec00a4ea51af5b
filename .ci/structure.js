// Checks the structure of the source: the folder rules, cycles between files and between folders, and folder sizes.
// `npm run lint` runs it on the project. Another root folder can be given as an argument.
import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path/posix';
import { cruise } from 'dependency-cruiser';
import { FOLDER_RULES } from './folder-rules.js';

const SOURCE_FOLDERS = ['schema', 'player', 'electron', 'editors'];
const MOST_ENTRIES = 15;

function crowdedFolders(folder) {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => name !== 'node_modules');
  const own = `${folder} has ${entries.length} entries. Group them, so that it has at most ${MOST_ENTRIES}.`;
  const inner = entries
    .filter((entry) => entry.isDirectory())
    .flatMap(({ name }) => crowdedFolders(join(folder, name)));
  return entries.length > MOST_ENTRIES ? [own, ...inner] : inner;
}

function brokenRule({ rule, from, to, cycle }) {
  if (cycle) return `Files import each other: ${[from, ...cycle.map(({ name }) => name)].join(' → ')}`;
  return `${from} may not import ${to} (${rule.name}). See .ci/folder-rules.js.`;
}

/**
 * Returns the two folders that an import joins, at the level where the files' paths part. So a/b/x.ts importing
 * a/c/d/y.ts joins a/b to a/c, and a/x.ts importing a/c/y.ts joins a to a/c.
 */
function foldersJoined(from, to) {
  const paths = [from, to].map((file) => dirname(file).split('/'));
  let shared = 0;
  while (shared < paths[0].length && paths[0][shared] === paths[1][shared]) shared++;
  return paths.map((path) => path.slice(0, shared + 1).join('/'));
}

/** dependency-cruiser's own check of folders misses a cycle that runs through their subfolders. */
function folderCycles(imports) {
  const uses = new Map();
  for (const [file, imported] of imports) {
    const [from, to] = foldersJoined(file, imported);
    if (from !== to) uses.set(from, (uses.get(from) ?? new Map()).set(to, `${file} imports ${imported}`));
  }
  const [cycles, finished] = [[], new Set()];
  const visit = (folder, trail) => {
    const start = trail.findIndex((step) => step.folder === folder);
    if (start >= 0)
      cycles.push(
        `Folders import each other: ${trail
          .slice(start)
          .map(({ by }) => by)
          .join('; ')}`,
      );
    else if (!finished.has(folder)) {
      for (const [next, by] of uses.get(folder) ?? []) visit(next, [...trail, { folder, by }]);
      finished.add(folder);
    }
  };
  for (const folder of uses.keys()) visit(folder, []);
  return cycles;
}

process.chdir(process.argv[2] ?? '.');
// dependency-cruiser cannot use TypeScript 7, which has no API, so swc parses the source.
const { output } = await cruise(SOURCE_FOLDERS, {
  parser: 'swc',
  validate: true,
  ruleSet: FOLDER_RULES,
  doNotFollow: { path: 'node_modules' },
  exclude: { path: '^editors/.*/node_modules/' },
});
const isSource = (path) => SOURCE_FOLDERS.some((folder) => path.startsWith(`${folder}/`));
const imports = output.modules.flatMap(({ source, dependencies }) =>
  dependencies.filter(({ resolved }) => isSource(resolved)).map(({ resolved }) => [source, resolved]),
);
const problems = [
  ...output.summary.violations.map(brokenRule),
  ...folderCycles(imports),
  ...SOURCE_FOLDERS.flatMap(crowdedFolders),
];
for (const problem of problems) console.error(problem);
console.log(`Checked the structure of ${imports.length} imports: ${problems.length} problems.`);
process.exitCode = problems.length > 0 ? 1 : 0;
