/** Reads the `.voxels` file of an exported site. */
import * as v from 'valibot';
import { firstBytesOf, skipBytes } from '../common/chunks.ts';
import { damagedData, gunzip, inflatedHead, MOST_INFLATION } from '../common/gzip.ts';
import { isGzip, type OpenedFile, textOf, viewOf } from '../common/head.ts';
import { cutShort, unsupportedVolume } from '../common/notes.ts';
import { ARRAY_TYPES, bytesPer, readNumbers } from '../common/numbers.ts';
import type { VolumeDescription } from '../description.ts';
import { checkSize, unreadableVolume } from '../limits.ts';
import type { VolumeSource } from '../source.ts';
import { HEADER, MAGIC, PREFIX_BYTES, VERSION } from './format.ts';

const MOST_HEADER_BYTES = 2 ** 24;

function parseHeader(json: Uint8Array): v.InferOutput<typeof HEADER> {
  try {
    const header = v.parse(HEADER, JSON.parse(new TextDecoder().decode(json)));
    if (header.voxels.channels === 1 || header.voxels.type === 'uint8') return header;
  } catch {
    // A header that is not JSON gets the same message as one with a wrong value.
  }
  throw unreadableVolume('its header is invalid');
}

export async function readPacked({ file, head }: OpenedFile, source: VolumeSource): Promise<VolumeDescription> {
  const start = inflatedHead(head);
  if (!isGzip(head) || start.length < PREFIX_BYTES || !textOf(start).startsWith(MAGIC)) throw damagedData();
  if (viewOf(start).getUint32(8, true) > VERSION)
    throw unsupportedVolume('was exported by a newer version of the player', 'Update the player.');
  const dataStart = PREFIX_BYTES + viewOf(start).getUint32(12, true);
  if (dataStart > Math.min(MOST_HEADER_BYTES, file.length * MOST_INFLATION)) throw cutShort();
  const headerBytes = dataStart <= start.length ? start : await firstBytesOf(gunzip(file), dataStart);
  const { voxels, grid, ...rest } = parseHeader(headerBytes.subarray(PREFIX_BYTES, dataStart));
  const { type, ...shape } = voxels;
  checkSize(shape.size, shape.channels * bytesPer(type));
  const count = shape.size[0] * shape.size[1] * shape.size[2] * shape.channels;
  if (count * bytesPer(type) > file.length * MOST_INFLATION) throw cutShort();

  const samples = new ARRAY_TYPES[type](count);
  let filled = 0;
  for await (const block of readNumbers(skipBytes(gunzip(file), dataStart), type, true, count)) {
    if (block instanceof Float32Array && !block.every(Number.isFinite)) throw damagedData();
    samples.set(block, filled);
    filled += block.length;
    source.onProgress(filled / count);
  }
  return { ...rest, voxels: { ...shape, samples }, grid, notes: [] };
}
