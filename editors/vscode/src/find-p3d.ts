/** Finds the `p3d` program, and works out how to start it. It does not use VS Code, so that tests can run it. */
import { posix, win32 } from 'node:path';

export interface Machine {
  readonly isWindows: boolean;
  readonly home: string;
  readonly environment: NodeJS.ProcessEnv;
  isFile(path: string): boolean;
}

export interface Launch {
  readonly command: string;
  readonly args: readonly string[];
  readonly options: { readonly env: NodeJS.ProcessEnv; readonly windowsVerbatimArguments?: boolean };
}

const WINDOWS_ENDINGS = ['.exe', '.cmd', '.bat'];

function filesAt(path: string, { isWindows }: Machine): string[] {
  // On Windows, npm puts a script for other shells beside `p3d.cmd`, which has no ending and cannot be started.
  return isWindows && !/\.(exe|cmd|bat|js)$/i.test(path) ? WINDOWS_ENDINGS.map((ending) => path + ending) : [path];
}

function onPath(name: string, machine: Machine): string[] {
  const { delimiter, isAbsolute, join } = machine.isWindows ? win32 : posix;
  const path = machine.environment.PATH ?? machine.environment.Path ?? '';
  const folders = path.split(delimiter).map((folder) => folder.replace(/^"(.*)"$/, '$1'));
  return folders.filter(isAbsolute).map((folder) => join(folder, name));
}

/** Returns the program's path, or null. If there is a `setting`, nothing else is tried. `folders` are the workspace's. */
export function findP3d(setting: string, folders: readonly string[], machine: Machine): string | null {
  const { isAbsolute, join } = machine.isWindows ? win32 : posix;
  function places(): string[] {
    if (!setting) return [...folders.map((folder) => join(folder, 'node_modules/.bin/p3d')), ...onPath('p3d', machine)];
    if (/^~[\\/]/.test(setting)) return [join(machine.home, setting.slice(2))];
    if (isAbsolute(setting)) return [setting];
    return /[\\/]/.test(setting) ? folders.map((folder) => join(folder, setting)) : onPath(setting, machine);
  }
  const files = places().flatMap((place) => filesAt(place, machine));
  return files.find(machine.isFile) ?? null;
}

/** Returns what `spawn` needs to run the program with these arguments, none of which a shell will interpret. */
export function launchOf(program: string, args: readonly string[], machine: Machine): Launch {
  // VS Code sets this for its extensions. It would turn the desktop app's Electron into plain Node.
  const { ELECTRON_RUN_AS_NODE: _, ...env } = machine.environment;
  if (/\.js$/i.test(program)) {
    const nodes = onPath('node', machine).flatMap((place) => filesAt(place, machine));
    return { command: nodes.find(machine.isFile) ?? 'node', args: [program, ...args], options: { env } };
  }
  if (!machine.isWindows || !/\.(cmd|bat)$/i.test(program)) return { command: program, args, options: { env } };
  // Only cmd.exe runs a batch file. It expands a variable just once, so a word that is passed in one may hold % or &.
  const words = Object.fromEntries([program, ...args].map((word, index) => [`P3D_WORD_${index}`, word]));
  const line = Object.keys(words).map((name) => `"%${name}%"`);
  return {
    command: env.ComSpec ?? 'cmd.exe',
    args: ['/d', '/v:off', '/s', '/c', `"${line.join(' ')}"`],
    options: { env: { ...env, ...words }, windowsVerbatimArguments: true },
  };
}
