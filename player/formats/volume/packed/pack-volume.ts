import * as v from 'valibot';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { transformed } from '../common/chunks.ts';
import { viewOf } from '../common/head.ts';
import { NOT_DECODED } from '../common/notes.ts';
import type { VolumeDescription } from '../description.ts';
import { HEADER, MAGIC, PREFIX_BYTES, VERSION } from './format.ts';

/**
 * Yields the bytes of a `.voxels` file, without copying the samples as a whole. The file has no notes.
 * Throws a `ProblemError` at once if the volume's samples are blank because only a browser can decode them.
 */
export function packVolume(volume: VolumeDescription): AsyncIterable<Uint8Array> {
  const blank = volume.notes.find(({ code }) => code === NOT_DECODED);
  if (blank) throw new ProblemError(blank.code, blank.message, blank.advice);
  const { samples } = volume.voxels;
  const type = samples instanceof Float32Array ? 'float32' : samples instanceof Uint16Array ? 'uint16' : 'uint8';
  const encoder = new TextEncoder();
  const header = encoder.encode(JSON.stringify(v.parse(HEADER, { ...volume, voxels: { ...volume.voxels, type } })));
  const prefix = new Uint8Array(PREFIX_BYTES);
  prefix.set(encoder.encode(MAGIC));
  viewOf(prefix).setUint32(8, VERSION, true);
  viewOf(prefix).setUint32(12, header.length, true);
  const data = new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
  return transformed([prefix, header, data], new CompressionStream('gzip'));
}
