import { open, readFile, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { isAddress } from '../../util/location.ts';
import { causeOf } from '../../util/problems.ts';
import { readBodyStart, statedLength } from './remote/body.ts';
import { fetchOk } from './remote/fetch.ts';

export interface WholeFile {
  readonly bytes: Uint8Array;
  /**
   * The file's location after following redirects, and symbolic links among its folders. A `..` from here leads where
   * the file's author meant.
   */
  readonly location: string;
}

/**
 * Reads a whole file or URL, and never holds more than `maxBytes` of it. Rejects with a `ProblemError` if it is larger
 * or cannot be read.
 */
export async function readWhole(location: string, maxBytes: number): Promise<WholeFile> {
  try {
    return await (isAddress(location) ? readRemote : readLocal)(location, maxBytes);
  } catch (error) {
    if (error instanceof ProblemError) throw error;
    throw new ProblemError(
      'file-unreadable',
      `Cannot read this file: ${causeOf(error)}`,
      'Check its name, and that you may read it.',
    );
  }
}

/** Returns the first `length` bytes of a file on this machine, or all of a shorter one. */
export async function readStart(path: string, length: number): Promise<Buffer> {
  const handle = await open(path);
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(length)).finally(() => handle.close());
  return buffer.subarray(0, bytesRead);
}

async function readLocal(location: string, maxBytes: number): Promise<WholeFile> {
  const stats = await stat(location);
  if (!stats.isFile()) {
    const what = stats.isDirectory() ? 'a folder' : 'a pipe or a device';
    throw new ProblemError('not-a-file', `This is ${what}, not a file`, 'Name a file, such as talk.p3d.');
  }
  if (stats.size > maxBytes) throw tooLarge(maxBytes);
  return { bytes: await readFile(location), location: join(await realpath(dirname(location)), basename(location)) };
}

async function readRemote(location: string, maxBytes: number): Promise<WholeFile> {
  const response = await fetchOk(location);
  const bytes = (statedLength(response) ?? 0) > maxBytes ? null : await readBodyStart(response, maxBytes + 1);
  response.cancel();
  if (!bytes || bytes.length > maxBytes) throw tooLarge(maxBytes);
  return { bytes, location: response.address };
}

function tooLarge(maxBytes: number): ProblemError {
  return new ProblemError(
    'file-too-large',
    `This file is too large: the limit is ${Math.round(maxBytes / 2 ** 20)} MB`,
    'Check that it is the file you meant, or split it.',
  );
}
