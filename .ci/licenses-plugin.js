// These Vite plugins write LICENSES.md, with the licence of every package in the built page. Vite's own list leaves
// out the packages that only a worker uses, because each worker is a build of its own.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const LICENSE_FILE = /^(licen[cs]e|copying|notice)/i;

/** This maps the folder of each bundled package to the folders in it that may hold licences. */
const packages = new Map();

function collect(bundle) {
  for (const path of Object.values(bundle).flatMap((output) => output.moduleIds ?? [])) {
    const [file, root] = /^([^\0?]*node_modules\/(?:@[^/]+\/)?[^/]+)\/[^?]*/.exec(path) ?? [];
    // A package that wraps another project often keeps that project's licence beside the built file.
    if (root) packages.set(root, (packages.get(root) ?? new Set([root])).add(dirname(file)));
  }
}

function sectionOf([root, folders]) {
  const { name, version, license = 'see below' } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const texts = [...folders].flatMap((folder) =>
    readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile() && LICENSE_FILE.test(entry.name))
      .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim()),
  );
  return [`## ${name} - ${version} (${license})`, ...new Set(texts)].join('\n\n');
}

export const workerLicenses = { name: 'worker-licenses', generateBundle: (_, bundle) => collect(bundle) };

/** `subject` names what is built, as the start of a sentence. */
export const licensesOf = (subject) => ({
  name: 'licenses',
  generateBundle(_, bundle) {
    collect(bundle);
    const sections = [...packages].map(sectionOf).sort();
    const source = `# Licences\n\n${subject} bundles these packages.\n\n${sections.join('\n\n')}\n`;
    this.emitFile({ type: 'asset', fileName: 'LICENSES.md', source });
  },
});

export const pageLicenses = licensesOf("The player's page");
