/** Inflates gzip as a stream, so that a large file is never in memory beside its voxels. */
import { Gunzip } from 'fflate';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { crc32 } from '../../picture/animated/crc32.ts';
import { unreadableVolume } from '../limits.ts';
import type { VolumeFile } from '../source.ts';
import { type Chunks, firstBytesOf, lengthOf, piecesOf, skipBytes, transformed } from './chunks.ts';
import { isGzip, viewOf } from './head.ts';

/** Deflate cannot make more than this many bytes from one. */
export const MOST_INFLATION = 1032;
const HEAD_BYTES = 1024;

export function damagedData(): ProblemError {
  return unreadableVolume('its compressed data is damaged or cut short', 'Copy it again from its source.');
}

/** Returns whether the bytes hold the trailer of a gzip member that has this checksum and length. */
function holdsTrailer(bytes: Uint8Array, crc: number, length: number): boolean {
  const view = viewOf(bytes);
  for (let at = bytes.indexOf(crc & 0xff); at >= 0 && at + 8 <= bytes.length; at = bytes.indexOf(crc & 0xff, at + 1)) {
    if (view.getInt32(at, true) === crc && view.getUint32(at + 4, true) === length % 2 ** 32) return true;
  }
  return false;
}

/**
 * Inflates what browsers refuse: several members in a row, as bgzip writes them, or padding after the last. fflate checks
 * no checksum and does not say where a member ends, so each member's trailer is looked for in the latest input.
 */
async function* inflateMembers(chunks: Chunks): Chunks {
  const output: Uint8Array[] = [];
  let [recent, previous] = [new Uint8Array(), new Uint8Array()];
  let [crc, length, isIntact, hasEnded] = [0, 0, true, false];
  const inflater = new Gunzip((part) => {
    output.push(part);
    [crc, length] = [crc32(part, crc), length + part.length];
    hasEnded &&= part.length === 0;
  });
  inflater.onmember = () => {
    isIntact &&= hasEnded || holdsTrailer(recent, crc, length);
    [crc, length, hasEnded] = [0, 0, false];
  };
  for await (const piece of piecesOf(chunks)) {
    const kept = previous.subarray(-HEAD_BYTES);
    recent = new Uint8Array(kept.length + piece.length);
    recent.set(kept);
    recent.set(piece, kept.length);
    previous = recent;
    let isStuck = false;
    try {
      inflater.push(piece);
    } catch {
      isStuck = true;
    }
    hasEnded ||= holdsTrailer(recent, crc, length);
    if (!isIntact) throw damagedData();
    yield* output.splice(0);
    if (isStuck) break;
  }
  if (!hasEnded) throw damagedData();
}

/** Yields the inflated bytes of the gzip data that starts at `start`. The checksum is checked when the end is reached. */
export async function* gunzip(file: VolumeFile, start = 0): Chunks {
  let done = 0;
  try {
    for await (const chunk of transformed(file.chunks(start), new DecompressionStream('gzip'))) {
      done += chunk.length;
      yield chunk;
    }
  } catch (error) {
    if (error instanceof ProblemError) throw error;
    yield* skipBytes(inflateMembers(file.chunks(start)), done);
  }
}

/** Returns the first kilobyte of a file's content, given its first stored bytes. It is shorter if they are damaged. */
export function inflatedHead(head: Uint8Array): Uint8Array<ArrayBuffer> {
  if (!isGzip(head)) return head.slice(0, HEAD_BYTES);
  const content = new Uint8Array(HEAD_BYTES);
  let filled = 0;
  const inflater = new Gunzip((part) => {
    content.set(part.subarray(0, HEAD_BYTES - filled), filled);
    filled = Math.min(HEAD_BYTES, filled + part.length);
  });
  try {
    for (let at = 0; at < head.length && filled < HEAD_BYTES; at += HEAD_BYTES)
      inflater.push(head.subarray(at, at + HEAD_BYTES));
  } catch {
    // The reader reports the damage when it comes to it.
  }
  return content.subarray(0, filled);
}

/** Presents a gzip file as its content. It keeps nothing in memory, so each read inflates the file from its start. */
export async function inflatedFile(file: VolumeFile): Promise<VolumeFile> {
  const length = await lengthOf(gunzip(file));
  const chunks = (start = 0): Chunks => skipBytes(gunzip(file), start);
  const read = (start = 0, end = length): Promise<Uint8Array<ArrayBuffer>> =>
    firstBytesOf(chunks(start), Math.max(0, Math.min(end, length) - start));
  return { extension: file.extension, length, read, chunks };
}
