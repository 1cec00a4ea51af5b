/**
 * Old menus start other shows with `present3D FILE`. If that program is not installed, a script of the same name starts
 * this player instead.
 */
import { createHash } from 'node:crypto';
import { chmod, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { quotedForSh } from '../../util/quoting.ts';
import { writeStoredFile } from '../../util/stored/write-stored-file.ts';
import type { Variables } from '../../util/variables.ts';

export interface Script {
  readonly name: string;
  readonly text: string;
}

/** Returns a script that passes its arguments on to `player`, which is a program and its first arguments. */
export function shimScript(player: readonly string[], platform: NodeJS.Platform = process.platform): Script {
  if (platform === 'win32') {
    const words = player.map((word) => `"${word.replaceAll('%', '%%')}"`).join(' ');
    // A batch file is read in the console's code page, which cannot spell every folder's name.
    return { name: 'present3D.cmd', text: `@chcp 65001 >nul\r\n@${words} %*\r\n` };
  }
  return { name: 'present3D', text: `#!/bin/sh\nexec ${quotedForSh(player)} "$@"\n` };
}

/**
 * Writes the script and returns its folder. That is in the cache rather than temporary, because a command may call the
 * script after this player has quit.
 */
export async function installShim(player: readonly string[], cacheFolder: string): Promise<string> {
  const { name, text } = shimScript(player);
  const folder = join(cacheFolder, 'bin', createHash('sha256').update(text).digest('hex').slice(0, 16));
  const path = join(folder, name);
  if ((await readFile(path, 'utf8').catch(() => null)) !== text) await writeStoredFile(path, text);
  await chmod(path, 0o755);
  return folder;
}

/** Adds the folder at the end of the PATH, so that an installed Present3D is found first. */
export function withFolderOnPath(
  environment: Variables,
  folder: string,
  platform: NodeJS.Platform = process.platform,
): Variables {
  if (platform !== 'win32') return { ...environment, PATH: `${environment.PATH || '/usr/bin:/bin'}:${folder}` };
  const name = Object.keys(environment).find((each) => each.toUpperCase() === 'PATH') ?? 'Path';
  return { ...environment, [name]: [environment[name], folder].filter(Boolean).join(';') };
}
