/** Splits an animated PNG into its frames, by the third edition of the PNG specification. */

import { type Animation, type AnimationFrame, bytesOf, wordAt } from './animation.ts';
import { crc32 } from './crc32.ts';

const SIGNATURE_BYTES = 8;
/** Each chunk has a length and a type before its data, and a checksum after it. */
const CHUNK_OVERHEAD = 12;
const FRAME_CONTROL_BYTES = 26;
const DISPOSALS = ['keep', 'clear', 'restore'] as const;
/** Every frame needs these chunks of the file, which give its palette and its colour space. */
const SHARED_CHUNKS = ['PLTE', 'tRNS', 'gAMA', 'cHRM', 'sRGB', 'iCCP', 'cICP', 'sBIT'];

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

function chunkOf(type: string, data: Uint8Array): Uint8Array {
  const chunk = new Uint8Array(data.length + CHUNK_OVERHEAD);
  chunk.set(bytesOf(type), 4);
  chunk.set(data, 8);
  viewOf(chunk).setUint32(0, data.length);
  viewOf(chunk).setInt32(chunk.length - 4, crc32(chunk.subarray(4, -4)));
  return chunk;
}

export function splitApng(bytes: Uint8Array): Animation {
  let header: Uint8Array = new Uint8Array(13);
  const shared: Uint8Array[] = [];
  const parts: { control: Uint8Array; data: Uint8Array[] }[] = [];
  let isWhole = false;
  for (let at = SIGNATURE_BYTES; at + CHUNK_OVERHEAD <= bytes.length && !isWhole; ) {
    const [type, end] = [wordAt(bytes, at + 4), at + CHUNK_OVERHEAD + viewOf(bytes).getUint32(at)];
    if (end > bytes.length) break;
    const data = bytes.subarray(at + 8, end - 4);
    if (type === 'IHDR' && data.length === header.length) header = data;
    if (SHARED_CHUNKS.includes(type)) shared.push(bytes.subarray(at, end));
    if (type === 'fcTL' && data.length === FRAME_CONTROL_BYTES) parts.push({ control: data, data: [] });
    // A picture that comes before the first `fcTL` is only for programs that know no animation.
    if (type === 'IDAT' || type === 'fdAT') parts.at(-1)?.data.push(data.subarray(type === 'fdAT' ? 4 : 0));
    [at, isWhole] = [end, type === 'IEND'];
  }

  const frames = (isWhole ? parts : parts.slice(0, -1)).map(({ control, data }): AnimationFrame => {
    const view = viewOf(control);
    const [width = 0, height = 0, x = 0, y = 0] = [4, 8, 12, 16].map((at) => view.getUint32(at));
    return {
      x,
      y,
      width,
      height,
      seconds: view.getUint16(20) / (view.getUint16(22) || 100),
      disposal: DISPOSALS[view.getUint8(24)] ?? 'keep',
      blends: view.getUint8(25) === 1,
      file: () => [
        bytes.subarray(0, SIGNATURE_BYTES),
        chunkOf('IHDR', Uint8Array.of(...control.subarray(4, 12), ...header.subarray(8))),
        ...shared,
        ...data.map((part) => chunkOf('IDAT', part)),
        chunkOf('IEND', new Uint8Array()),
      ],
    };
  });
  return { width: viewOf(header).getUint32(0), height: viewOf(header).getUint32(4), frames };
}
