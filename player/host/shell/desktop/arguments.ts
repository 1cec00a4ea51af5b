/** Reads the desktop app's command line, in which Electron's arguments and the player's are mixed. */
import { resolve } from 'node:path';
import { isAddress } from '../../util/location.ts';
import type { Variables } from '../../util/variables.ts';
import { FROM_DESKTOP_FLAG } from '../play-request.ts';

/** Matches the arguments that the system, a test driver or a user gives to Electron rather than to the player. */
const ELECTRON_ARGUMENT =
  /^(-psn_.*|--(no-sandbox|inspect(-brk)?|remote-debugging-\w+|user-data-dir|ozone-platform(-hint)?|(en|dis)able-[\w-]+|use-(gl|angle)|lang)(=.*)?)$/;

/** A show's commands start the app with this flag, so that it does not take over the window of that show. */
const NEW_WINDOW_FLAG = '--new-window';

/** What the app's process knows of how it was started. */
export interface AppProcess {
  readonly argv: readonly string[];
  readonly execPath: string;
  readonly env: Variables;
  /** This is the app's main script, if it is not packaged. The script is then among the arguments. */
  readonly script: string | null;
  readonly hasTerminal: boolean;
}

export interface Launch {
  /** These are the arguments that are meant for the player. */
  readonly words: readonly string[];
  /** These are the arguments that are meant for Electron. */
  readonly switches: readonly string[];
  /**
   * The app was given at most a file. If another instance is running, that one opens the file and this one ends.
   */
  readonly prefersRunningApp: boolean;
  /** The app was started by an icon or a file manager, and not by a command. */
  readonly fromDesktop: boolean;
}

/** `p3d` hands its command line over in P3D_ARGUMENTS, as JSON. */
export function launchOf({ argv, env, script, hasTerminal }: AppProcess): Launch {
  const switches = argv.slice(1).filter((word) => ELECTRON_ARGUMENT.test(word));
  if (env.P3D_ARGUMENTS) {
    const passed: string[] = JSON.parse(env.P3D_ARGUMENTS);
    const fromDesktop = passed.includes(FROM_DESKTOP_FLAG);
    const words = passed.filter((word) => word !== FROM_DESKTOP_FLAG);
    return { words, switches, prefersRunningApp: fromDesktop && words.length <= 1, fromDesktop };
  }
  const given = argv.filter((word) => !ELECTRON_ARGUMENT.test(word)).slice(script ? 2 : 1);
  const prefersRunningApp = given.length <= 1 && !given[0]?.startsWith('-');
  const words = given.filter((word) => word !== NEW_WINDOW_FLAG);
  // A `--` before the player's arguments is meant for Electron. See `playerCommandOf`.
  if (words[0] === '--') words.shift();
  return { words, switches, prefersRunningApp, fromDesktop: prefersRunningApp && !hasTerminal };
}

/**
 * Returns the program and first arguments that start this app again, even after it has quit. An AppImage is mounted
 * only while it runs, and names its own file in APPIMAGE, which any program that another AppImage starts inherits.
 */
export function appCommandOf({ execPath, env: { APPIMAGE, APPDIR }, script }: AppProcess): string[] {
  const isAppImage = APPIMAGE && APPDIR && execPath.startsWith(`${APPDIR}/`);
  return [isAppImage ? APPIMAGE : execPath, ...(script ? [script] : [])];
}

/**
 * Returns the command with which a show starts another player. On Windows, Electron exits at once if any argument
 * follows an address, unless a `--` comes first (its `shell/app/command_line_args.cc`).
 */
export function playerCommandOf(app: AppProcess): string[] {
  const sandbox = app.argv.includes('--no-sandbox') ? ['--no-sandbox'] : [];
  return [...appCommandOf(app), ...sandbox, NEW_WINDOW_FLAG, '--'];
}

/** Returns what a second instance was asked to open, from the data that it sent when it requested the lock. */
export function requestedLocation(data: unknown, workingFolder: string): string | null {
  const word = (data as { words?: unknown[] } | null)?.words?.[0];
  if (typeof word !== 'string') return null;
  return isAddress(word) || word.startsWith('file://') ? word : resolve(workingFolder, word);
}
