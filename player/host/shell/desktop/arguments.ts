/** Reads the desktop app's command line, in which Electron's arguments and the player's are mixed. */
import { resolve } from 'node:path';
import { isAddress } from '../../util/location.ts';

/** Matches the arguments that the system, a test driver or a user gives to Electron rather than to the player. */
const ELECTRON_ARGUMENT =
  /^(-psn_.*|--(no-sandbox|inspect(-brk)?|remote-debugging-\w+|user-data-dir|ozone-platform(-hint)?|(en|dis)able-[\w-]+|use-(gl|angle)|lang)(=.*)?)$/;

/** A show's commands start the app with this flag, so that it does not take over the window of that show. */
export const NEW_WINDOW_FLAG = '--new-window';

export interface Launch {
  /** These are the arguments that are meant for the player. */
  readonly words: readonly string[];
  /**
   * The app was given at most a file, as by a file manager. If another instance is running, that one opens the file and
   * this one ends.
   */
  readonly prefersRunningApp: boolean;
  /** The app was started by `p3d`, so failures are printed in the terminal and end the app. */
  readonly fromTerminal: boolean;
}

/**
 * `unpackaged` is `process.defaultApp`; if it is true, the app's own path is among the arguments. `passed` is
 * P3D_ARGUMENTS, in which `p3d` hands over its command line as JSON.
 */
export function launchOf(argv: readonly string[], unpackaged: boolean, passed: string | undefined): Launch {
  if (passed) return { words: JSON.parse(passed), prefersRunningApp: false, fromTerminal: true };
  const given = argv
    .slice(1)
    .filter((word) => !ELECTRON_ARGUMENT.test(word))
    .slice(unpackaged ? 1 : 0);
  const prefersRunningApp = given.length <= 1 && !given[0]?.startsWith('-');
  return { words: given.filter((word) => word !== NEW_WINDOW_FLAG), prefersRunningApp, fromTerminal: false };
}

/** Returns what a second instance was asked to open, from the data that it sent when it requested the lock. */
export function requestedLocation(data: unknown, workingFolder: string): string | null {
  const word = (data as { words?: unknown[] } | null)?.words?.[0];
  if (typeof word !== 'string') return null;
  return isAddress(word) || word.startsWith('file://') ? word : resolve(workingFolder, word);
}
