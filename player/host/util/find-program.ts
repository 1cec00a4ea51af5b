import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Variables } from './variables.ts';

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Returns the path of an executable file, or null. A name with no folder in it is looked up on the PATH. */
export function findProgram(name: string, environment: Variables = process.env): string | null {
  if (/[\\/]/.test(name)) return isProgram(name) ? name : null;
  const file = process.platform === 'win32' && !/\.exe$/i.test(name) ? `${name}.exe` : name;
  const folders = (environment.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, file)).find(isProgram) ?? null;
}

/** Homebrew on Apple's processors, Homebrew on Intel's, and MacPorts put their programs here. */
const MAC_FOLDERS = ['/opt/homebrew/bin', '/usr/local/bin', '/opt/local/bin'];

/**
 * Returns the PATH with the folders of the package managers added at its end. On macOS, whatever the Finder or launchd
 * starts gets a PATH with only the system's own folders, and so would not find ffmpeg.
 */
export function withMacFolders(path: string | undefined): string {
  return [...new Set([...(path || '/usr/bin:/bin').split(':'), ...MAC_FOLDERS])].join(':');
}
