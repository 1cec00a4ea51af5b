/** The one way in which the player writes the files that it keeps between runs. */
import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Readable } from 'node:stream';
import { cannotWriteError } from '../write.ts';

type Atomically = typeof import('atomically');

let loading: Promise<Atomically> | undefined;

/**
 * Imports `atomically`, which takes some tens of milliseconds, without its signal handlers. Its dependency `when-exit`
 * installs them on import, and they raise the signal again: Ctrl+C would kill the player before it had closed its
 * windows. Removing them afterwards is too late, because they have then displaced Electron's own.
 */
async function importAtomically(): Promise<Atomically> {
  const { once } = process;
  process.once = (event: string | symbol, listener: (...values: never[]) => void) => {
    const isUnwanted = String(event).startsWith('SIG') && new Error().stack?.includes('when-exit');
    return isUnwanted ? process : Reflect.apply(once, process, [event, listener]);
  };
  try {
    return await import('atomically');
  } finally {
    process.once = once;
  }
}

/**
 * Writes a temporary file, flushes it and renames it, so that a power cut leaves either the old file or the new one
 * complete. The folder is created if needed, and a symbolic link is followed. Without `mode`, an existing file keeps
 * its permissions. Rejects with a `ProblemError`.
 */
export async function writeStoredFile(path: string, text: string, mode?: number): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    loading ??= importAtomically();
    const { writeFile } = await loading;
    // Given a string, the library does not notice a short write, as on a full disk. Given a stream, it does.
    // Without `timeout: 0`, it would retry a folder that may not be written in for several seconds.
    await writeFile(path, Readable.from([Buffer.from(text)]), { mode, timeout: 0 });
  } catch (error) {
    throw cannotWriteError(path, error);
  }
}
