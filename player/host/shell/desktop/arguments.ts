import { resolve } from 'node:path';
import { isAddress } from '../../show/files/location.ts';

/** What the system, a test driver or a user gives to Electron rather than to the player. */
const NOT_OURS =
  /^(-psn_.*|--(no-sandbox|inspect(-brk)?|remote-debugging-\w+|user-data-dir|ozone-platform(-hint)?|(en|dis)able-[\w-]+|use-(gl|angle)|lang)(=.*)?)$/;

/** For a command that must not take over the window of the show that runs it. */
export const NEW_WINDOW_FLAG = '--new-window';

export interface Launch {
  readonly words: readonly string[];
  /** At most a file, as from the file manager: an app that is running opens it, and this one ends. */
  readonly handsOver: boolean;
  /** Started by `p3d`, so failures go to the terminal and end the app. */
  readonly fromTerminal: boolean;
}

/** `unpackaged` is `process.defaultApp`: then the app's own path is among the arguments. */
export function launchOf(argv: readonly string[], unpackaged: boolean, passed: string | undefined): Launch {
  if (passed) return { words: JSON.parse(passed), handsOver: false, fromTerminal: true };
  const given = argv
    .slice(1)
    .filter((word) => !NOT_OURS.test(word))
    .slice(unpackaged ? 1 : 0);
  const handsOver = given.length <= 1 && !given[0]?.startsWith('-');
  return { words: given.filter((word) => word !== NEW_WINDOW_FLAG), handsOver, fromTerminal: false };
}

/** What another instance was asked to open, from the data that it sent with its request for the lock. */
export function handedLocation(data: unknown, workingFolder: string): string | null {
  const word = (data as { words?: unknown[] } | null)?.words?.[0];
  if (typeof word !== 'string') return null;
  return isAddress(word) || word.startsWith('file://') ? word : resolve(workingFolder, word);
}
