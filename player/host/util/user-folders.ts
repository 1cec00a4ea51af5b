/** Finds the folders for the player's own files, following each system's convention. They need not exist yet. */
import { homedir } from 'node:os';
import { posix, win32 } from 'node:path';
import type { Variables } from './variables.ts';

export interface UserFolders {
  /** This folder holds what can be created again. */
  readonly cache: string;
  /** This folder holds what the user has chosen. */
  readonly config: string;
  /** This folder holds what the player remembers between runs. */
  readonly state: string;
}

const NAME = 'p3d-player';

export function homeFolder(environment: Variables, platform: NodeJS.Platform): string {
  const [named, { isAbsolute }] = platform === 'win32' ? [environment.USERPROFILE, win32] : [environment.HOME, posix];
  return named && isAbsolute(named) ? named : homedir();
}

/** The XDG variables are honoured on every system. Pass the process's own environment, never a show's. */
export function userFolders(
  environment: Variables = process.env,
  platform: NodeJS.Platform = process.platform,
): UserFolders {
  const { join, isAbsolute } = platform === 'win32' ? win32 : posix;
  const named = (variable: string): string | null => {
    const folder = environment[variable];
    return folder && isAbsolute(folder) ? folder : null;
  };
  const home = homeFolder(environment, platform);
  const folder = (variable: string, usual: { linux: string; darwin: string; win32: string }): string => {
    const chosen = named(variable);
    if (chosen) return join(chosen, NAME);
    if (platform === 'win32') return usual.win32;
    return platform === 'darwin' ? join(home, 'Library', usual.darwin) : join(home, usual.linux, NAME);
  };
  const local = join(named('LOCALAPPDATA') ?? join(home, 'AppData', 'Local'), NAME);
  return {
    cache: folder('XDG_CACHE_HOME', { linux: '.cache', darwin: `Caches/${NAME}`, win32: join(local, 'Cache') }),
    config: folder('XDG_CONFIG_HOME', {
      linux: '.config',
      darwin: `Application Support/${NAME}`,
      win32: join(named('APPDATA') ?? join(home, 'AppData', 'Roaming'), NAME),
    }),
    state: folder('XDG_STATE_HOME', {
      linux: '.local/state',
      darwin: `Application Support/${NAME}/State`,
      win32: join(local, 'State'),
    }),
  };
}
