import { homedir } from 'node:os';
import { join } from 'node:path';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { findProgram } from '../util/find-program.ts';
import type { Variables } from '../util/variables.ts';

const COMMANDS = [
  'chromium',
  'chromium-browser',
  'google-chrome-stable',
  'google-chrome',
  'chrome',
  'microsoft-edge-stable',
  'microsoft-edge',
  'msedge',
];

/** Lists the places where installers put a browser without adding it to the PATH. */
export function installedPaths(platform: NodeJS.Platform, environment: Variables): string[] {
  if (platform === 'darwin') {
    return ['Chromium', 'Google Chrome', 'Microsoft Edge'].flatMap((name) =>
      ['/', homedir()].map((root) => join(root, 'Applications', `${name}.app`, 'Contents/MacOS', name)),
    );
  }
  if (platform === 'win32') {
    const roots = [environment.LOCALAPPDATA, environment.PROGRAMFILES, environment['PROGRAMFILES(X86)']];
    return [
      'Chromium/Application/chrome.exe',
      'Google/Chrome/Application/chrome.exe',
      'Microsoft/Edge/Application/msedge.exe',
    ].flatMap((program) => roots.flatMap((root) => (root ? join(root, program) : [])));
  }
  return ['/opt/google/chrome/chrome', '/opt/microsoft/msedge/msedge', '/snap/bin/chromium'];
}

/**
 * Returns the command that would install a browser on this machine.
 * @public `.ci/system.js` imports it from the built player.
 */
export function installCommand(environment: Variables = process.env): string {
  if (process.platform === 'darwin') return 'brew install --cask google-chrome';
  if (process.platform === 'win32') return 'winget install Google.Chrome';
  const sudo = process.getuid?.() === 0 ? '' : 'sudo ';
  if (findProgram('dnf', environment)) return `${sudo}dnf install -y chromium`;
  if (findProgram('pacman', environment)) return `${sudo}pacman -S chromium`;
  if (findProgram('zypper', environment)) return `${sudo}zypper install chromium`;
  if (findProgram('apk', environment)) return `${sudo}apk add chromium`;
  return `${sudo}apt-get update && ${sudo}apt-get install -y chromium`;
}

/** Returns the path of the browser. If there is none, it throws a `ProblemError` that says how to get one. */
export function findBrowser(environment: Variables = process.env): string {
  const named = environment.P3D_BROWSER;
  for (const name of named ? [named] : [...COMMANDS, ...installedPaths(process.platform, environment)]) {
    const program = findProgram(name, environment);
    if (program) return program;
  }
  throw new ProblemError(
    'no-browser',
    named ? `P3D_BROWSER names "${named}", which is not a program` : 'Found no Chromium, Chrome or Edge',
    named ? 'Correct it, or unset it to use an installed browser.' : `To get one, run: ${installCommand(environment)}`,
  );
}
