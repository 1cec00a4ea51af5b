/** Splits an animated WebP into its frames, by its container specification (RFC 9649). */
import { type Animation, type AnimationFrame, bytesOf, littleEndian, littleEndianAt, wordAt } from './animation.ts';

const [FIRST_CHUNK, CHUNK_HEADER_BYTES, FRAME_HEADER_BYTES] = [12, 8, 16];
const [CLEARS, REPLACES] = [0x01, 0x02];
const HAS_ALPHA = 0x10;

function frameOf(data: Uint8Array): AnimationFrame {
  const [x = 0, y = 0, width = 0, height = 0, milliseconds = 0] = [0, 3, 6, 9, 12].map((at) =>
    littleEndianAt(data, at, 3),
  );
  const flags = data[15] ?? 0;
  return {
    x: 2 * x,
    y: 2 * y,
    width: width + 1,
    height: height + 1,
    seconds: milliseconds / 1000,
    blends: (flags & REPLACES) === 0,
    disposal: flags & CLEARS ? 'clear' : 'keep',
    file() {
      const features = [bytesOf('VP8X'), littleEndian(10, 4), littleEndian(HAS_ALPHA, 4), data.subarray(6, 12)];
      const content = [bytesOf('WEBP'), ...features, data.subarray(FRAME_HEADER_BYTES)];
      const length = content.reduce((sum, piece) => sum + piece.length, 0);
      return [bytesOf('RIFF'), littleEndian(length, 4), ...content];
    },
  };
}

export function splitWebp(bytes: Uint8Array): Animation {
  const frames: AnimationFrame[] = [];
  for (let at = FIRST_CHUNK; at + CHUNK_HEADER_BYTES <= bytes.length; ) {
    const length = littleEndianAt(bytes, at + 4, 4);
    const data = bytes.subarray(at + CHUNK_HEADER_BYTES, at + CHUNK_HEADER_BYTES + length);
    if (wordAt(bytes, at) === 'ANMF' && data.length === length && length > FRAME_HEADER_BYTES)
      frames.push(frameOf(data));
    at += CHUNK_HEADER_BYTES + length + (length % 2);
  }
  return { width: littleEndianAt(bytes, 24, 3) + 1, height: littleEndianAt(bytes, 27, 3) + 1, frames };
}
