import { readFile, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { causeOf } from '../../util/problems.ts';
import { isAddress } from './location.ts';
import { fetchRemote, statusOf } from './remote.ts';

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
  const response = await fetchRemote(location);
  if (!response.ok || Number(response.headers.get('content-length')) > maxBytes) {
    await response.body?.cancel();
    throw response.ok ? tooLarge(maxBytes) : new Error(statusOf(response));
  }
  const chunks: Uint8Array[] = [];
  let byteCount = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    byteCount += chunk.length;
    if (byteCount > maxBytes) throw tooLarge(maxBytes);
    chunks.push(chunk);
  }
  return { bytes: Buffer.concat(chunks), location: response.url };
}

function tooLarge(maxBytes: number): ProblemError {
  return new ProblemError(
    'file-too-large',
    `This file is too large: the limit is ${Math.round(maxBytes / 2 ** 20)} MB`,
    'Check that it is the file you meant, or split it.',
  );
}
