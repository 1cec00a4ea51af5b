/** Writes files so that none is left half written. */
import { randomUUID } from 'node:crypto';
import { mkdir, open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { causeOf } from './problems.ts';

/** These errors mean that the file system cannot flush this file, not that data was lost. */
const FLUSH_UNSUPPORTED = ['EINVAL', 'ENOTSUP', 'ENOSYS', 'EPERM', 'EBADF'];

function cannotWriteError(path: string, cause: unknown, advice = 'Name a folder that you may write in.'): ProblemError {
  return new ProblemError('cannot-write', `Cannot write ${path}: ${causeOf(cause)}`, advice);
}

/**
 * Waits until a file's data is on the disk. Call it before renaming a file into place: otherwise a power cut could
 * leave the new name on an empty or incomplete file.
 */
export async function flushFile(path: string): Promise<void> {
  // Windows flushes only a file that is open for writing, but the copy of a read-only file cannot be opened so.
  const handle = await open(path, 'r+').catch(() => open(path));
  try {
    await handle.sync();
  } catch (error) {
    if (!FLUSH_UNSUPPORTED.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
  } finally {
    await handle.close();
  }
}

/** Gives a finished file its final name, in such a way that a power cut cannot leave that name on a part of it. */
export async function flushAndRename(from: string, to: string): Promise<void> {
  await flushFile(from);
  await rename(from, to);
}

/**
 * Writes a temporary file, flushes it and renames it into place, so that `path` holds either all of the old content or
 * all of the new. The folder is created if needed, and a symbolic link is replaced. Rejects with a `ProblemError`. The
 * `atomically` package would do this too, but importing it installs signal handlers that end the process before the
 * player has closed its windows.
 */
export async function replaceFile(path: string, content: Uint8Array | string, mode?: number): Promise<void> {
  const partial = `${path}.${randomUUID()}.partial`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(partial, content, { mode });
    await flushAndRename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {});
    throw cannotWriteError(path, error);
  }
}

/** Writes `STEM.EXTENSION`, or `STEM-2.EXTENSION` and so on if that exists, and returns the path that it used. */
export async function writeNewFile(stem: string, extension: string, content: Buffer | string): Promise<string> {
  for (let count = 1; ; count++) {
    const path = `${stem}${count === 1 ? '' : `-${count}`}.${extension}`;
    try {
      await writeFile(path, content, { flag: 'wx' });
      return path;
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException;
      if (code === 'EEXIST') continue;
      if (syscall === 'write') await rm(path, { force: true }).catch(() => {});
      throw cannotWriteError(path, error, 'Start p3d in a folder that you may write in.');
    }
  }
}
