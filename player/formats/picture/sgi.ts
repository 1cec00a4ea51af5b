import { blankPixels, checkSize, corruptPicture, type Pixels } from './pixels.ts';

const HEADER_BYTES = 512;

/** For pictures of 1 to 4 channels, this lists the RGBA components that each channel fills. */
const COMPONENTS = [[[0, 1, 2]], [[0, 1, 2], [3]], [[0], [1], [2]], [[0], [1], [2], [3]]];

export function isSgi(bytes: Uint8Array): boolean {
  return bytes[0] === 0x01 && bytes[1] === 0xda;
}

/** Samples of two bytes are big-endian, so the first byte of a sample is its 8-bit value either way. */
function copyRow(bytes: Uint8Array, start: number, sampleBytes: number, row: Uint8Array): boolean {
  for (let x = 0; x < row.length; x++) row[x] = bytes[start + x * sampleBytes] ?? 0;
  return true;
}

function expandRow(bytes: Uint8Array, start: number, sampleBytes: number, row: Uint8Array): boolean {
  let at = start;
  let x = 0;
  while (x < row.length) {
    const packet = bytes[at + sampleBytes - 1];
    if (packet === undefined) return false;
    at += sampleBytes;
    const count = packet & 0x7f;
    if (count === 0) break;
    const literal = packet > 0x7f;
    const end = at + (literal ? count : 1) * sampleBytes;
    if (end > bytes.length) return false;
    if (literal) copyRow(bytes, at, sampleBytes, row.subarray(x, x + count));
    else row.fill(bytes[at] ?? 0, x, x + count);
    at = end;
    x += count;
  }
  row.fill(0, x);
  return true;
}

/** Decodes an SGI image, which has one plane for each channel, bottom row first, either raw or run-length encoded. */
export function decodeSgi(bytes: Uint8Array, path: string): Pixels {
  if (bytes.length < HEADER_BYTES) throw corruptPicture(path, 'it ends within its header');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const compressed = view.getUint8(2) === 1;
  const sampleBytes = view.getUint8(3);
  const dimensions = view.getUint16(4);
  const width = view.getUint16(6);
  const height = dimensions === 1 ? 1 : view.getUint16(8);
  const channels = dimensions < 3 ? 1 : view.getUint16(10);
  const components = COMPONENTS[Math.min(channels, 4) - 1];
  if (!components || (sampleBytes !== 1 && sampleBytes !== 2)) {
    throw corruptPicture(path, `its header gives ${channels} channels of ${sampleBytes} bytes`);
  }
  checkSize({ width, height }, path);
  const bytesPerRow = compressed ? 8 : width * sampleBytes;
  if (bytes.length < HEADER_BYTES + height * channels * bytesPerRow) throw corruptPicture(path, 'it is cut short');

  const pixels = blankPixels({ width, height });
  const row = new Uint8Array(width);
  for (const [channel, targets] of components.entries()) {
    for (let y = 0; y < height; y++) {
      const index = channel * height + y;
      const whole = compressed
        ? expandRow(bytes, view.getUint32(HEADER_BYTES + index * 4), sampleBytes, row)
        : copyRow(bytes, HEADER_BYTES + index * bytesPerRow, sampleBytes, row);
      if (!whole) throw corruptPicture(path, 'it is cut short');
      for (const component of targets) {
        const start = (height - 1 - y) * width * 4 + component;
        for (let x = 0; x < width; x++) pixels.data[start + x * 4] = row[x] ?? 0;
      }
    }
  }
  return pixels;
}
