// These steps lead from a fresh clone to a built player. They run before anything is installed, so they use only Node.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const CLI = join(ROOT, 'dist/player/host/cli.js');
export const CLI_BUNDLE = join(ROOT, 'dist/cli');

const BUILD_INPUTS = [
  'schema',
  'player',
  'electron',
  'package-lock.json',
  'tsconfig.json',
  'tsconfig.node.json',
  'vite.config.js',
  '.ci/cli-bundle.config.js',
  '.ci/licenses-plugin.js',
  '.ci/dicom-codecs-plugin.js',
  '.ci/occt-plugin.js',
  '.ci/three-core-plugin.js',
];
const ICONS = ['electron/icon.png', 'electron/icon-256.png', 'player/ui/pages/icon.svg'];
const BUILD_STAMP = join(ROOT, 'dist/.built-from');

/**
 * Vite's default configuration loader writes into node_modules. npm then rescans that folder, which makes `npx p3d`
 * start more slowly.
 */
export const CONFIG_LOADER = ['--configLoader', 'native'];

/** The tools write to standard error, so that standard output holds only that of the player or of `npm pack --json`. */
const TO_STDERR = ['inherit', 2, 2];

/** Runs a program in the project's folder, and ends this process with its status if it fails. */
function run(program, args, options = {}) {
  const { status, error } = spawnSync(program, args, { cwd: ROOT, stdio: TO_STDERR, ...options });
  if (error) console.error(`Cannot run ${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** `path` is relative to the project's folder. Returns null if there is no such file. */
export function readJson(path) {
  const file = join(ROOT, path);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : null;
}

/** Runs the command `name` of a package that is installed in the folder `project`. */
export function runTool(packageName, name, args, options, project = '.') {
  const folder = join(project, 'node_modules', packageName);
  run(process.execPath, [join(ROOT, folder, readJson(join(folder, 'package.json')).bin[name]), ...args], options);
}

/** Runs `npm ci` with these flags in the folder `project`, unless what its lock file lists is already there. */
export function installPackages(project = '.', flags = []) {
  const { packages } = readJson(join(project, 'package-lock.json'));
  const installed = ([folder, { optional, version }]) =>
    !folder || optional || readJson(join(project, folder, 'package.json'))?.version === version;
  if (Object.entries(packages).every(installed)) return;
  console.error('Installing the npm packages…');
  // On Node 20, npm would print a screenful of warnings about the tools that only package the desktop app.
  const quiet = ['--no-audit', '--no-fund', '--loglevel=error'];
  // On Windows npm is a batch file.
  run('npm', ['ci', '--include=dev', ...quiet, ...flags], {
    cwd: join(ROOT, project),
    shell: process.platform === 'win32',
  });
}

function fingerprint() {
  const hash = createHash('sha256');
  const add = (path) => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) for (const name of readdirSync(path).sort()) add(join(path, name));
    else hash.update(`${path} ${stats?.size} ${stats?.mtimeMs}\n`);
  };
  for (const input of BUILD_INPUTS) add(join(ROOT, input));
  return hash.digest('hex');
}

export function build() {
  const builtFrom = fingerprint();
  console.error('Building the player…');
  rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
  runTool('typescript', 'tsc', ['-p', 'tsconfig.node.json', '--noCheck']);
  runTool('vite', 'vite', ['build', '--config', '.ci/cli-bundle.config.js', ...CONFIG_LOADER]);
  writeFileSync(CLI, "#!/usr/bin/env node\nimport '../../cli/cli.js';\n");
  chmodSync(CLI, 0o755);
  for (const icon of ICONS) copyFileSync(join(ROOT, icon), join(ROOT, 'dist/electron', basename(icon)));

  runTool('vite', 'vite', ['build', ...CONFIG_LOADER], { env: { ...process.env, NODE_ENV: 'production' } });
  writeFileSync(BUILD_STAMP, builtFrom);
}

export function buildIfStale() {
  if (!existsSync(BUILD_STAMP) || readFileSync(BUILD_STAMP, 'utf8') !== fingerprint()) build();
}
