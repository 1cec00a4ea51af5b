/** Splits a GIF into its frames, by the GIF89a specification. */
import { type Animation, type AnimationFrame, bytesOf, littleEndianAt } from './animation.ts';

const [EXTENSION, IMAGE, TRAILER] = [0x21, 0x2c, 0x3b];
const GRAPHIC_CONTROL = 0xf9;
const [HEADER_BYTES, DESCRIPTOR_BYTES] = [13, 10];
const HAS_TRANSPARENCY = 0x01;
/** Some old encoders write 4 where they mean 3, and browsers accept that. */
const DISPOSALS = ['keep', 'keep', 'clear', 'restore', 'restore'] as const;

const paletteBytes = (flags = 0): number => (flags & 0x80 ? 6 << (flags & 7) : 0);

/** Returns the offset after a run of sub-blocks, which is beyond the file if it is cut short. */
function afterSubBlocks(bytes: Uint8Array, start: number): number {
  let at = start;
  while (bytes[at]) at += 1 + (bytes[at] ?? 0);
  return at + 1;
}

function frameOf(header: Uint8Array, control: Uint8Array, image: Uint8Array): AnimationFrame {
  const [x = 0, y = 0, width = 0, height = 0] = [1, 3, 5, 7].map((at) => littleEndianAt(image, at, 2));
  const flags = control[3] ?? 0;
  return {
    x,
    y,
    width,
    height,
    seconds: littleEndianAt(control, 4, 2) / 100,
    blends: (flags & HAS_TRANSPARENCY) !== 0,
    disposal: DISPOSALS[(flags >> 2) & 7] ?? 'keep',
    file: () => [
      ...[bytesOf('GIF89a'), image.subarray(5, 9), header.subarray(10), control],
      ...[Uint8Array.of(IMAGE, 0, 0, 0, 0), image.subarray(5), Uint8Array.of(TRAILER)],
    ],
  };
}

export function splitGif(bytes: Uint8Array): Animation {
  const header = bytes.subarray(0, HEADER_BYTES + paletteBytes(bytes[10]));
  const frames: AnimationFrame[] = [];
  let control: Uint8Array = new Uint8Array();
  for (let at = header.length; bytes[at] === EXTENSION || bytes[at] === IMAGE; ) {
    const isImage = bytes[at] === IMAGE;
    // One byte after the palette gives the size of the image's codes.
    const end = afterSubBlocks(bytes, at + (isImage ? DESCRIPTOR_BYTES + paletteBytes(bytes[at + 9]) + 1 : 2));
    if (end > bytes.length) break;
    if (isImage) {
      frames.push(frameOf(header, control, bytes.subarray(at, end)));
      control = new Uint8Array();
    } else if (bytes[at + 1] === GRAPHIC_CONTROL) control = bytes.subarray(at, end);
    at = end;
  }
  // As in browsers, the picture grows to hold its first frame.
  const { x = 0, y = 0, width = 0, height = 0 } = frames[0] ?? {};
  return {
    width: Math.max(littleEndianAt(bytes, 6, 2), x + width),
    height: Math.max(littleEndianAt(bytes, 8, 2), y + height),
    frames,
  };
}
