import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { causeOf } from './problems.ts';

/** Writes all of a file or none of it, making its folder. Rejects with a `ProblemError`. */
export async function writeWhole(path: string, content: Uint8Array | string): Promise<void> {
  const partial = `${path}.${process.pid}.partial`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(partial, content);
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {});
    throw new ProblemError(
      'cannot-write',
      `Cannot write ${path}: ${causeOf(error)}`,
      'Name a folder that you may write in.',
    );
  }
}

/** Writes `STEM.EXTENSION`, else `STEM-2.EXTENSION` and so on: never over a file. Gives the path. */
export async function writeNew(stem: string, extension: string, content: Buffer | string): Promise<string> {
  for (let count = 1; ; count++) {
    const path = `${stem}${count === 1 ? '' : `-${count}`}.${extension}`;
    try {
      await writeFile(path, content, { flag: 'wx' });
      return path;
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException;
      if (code === 'EEXIST') continue;
      if (syscall === 'write') await rm(path, { force: true }).catch(() => {});
      const advice = 'Start p3d in a folder that you may write in.';
      throw new ProblemError('cannot-write', `Cannot write ${path}: ${causeOf(error)}`, advice);
    }
  }
}
