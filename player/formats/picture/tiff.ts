import UTIF from 'utif2';
import { checkSize, corruptPicture, type Pixels } from './pixels.ts';

const [WIDTH, HEIGHT] = [256, 257];
/** This gives the size in bytes of each TIFF field type. */
const FIELD_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];
/** These tags point to further directories, which the decoder would follow even if they formed a loop. */
const POINTERS = [330, 34665, 34853, 37500, 50740];

/**
 * Returns a copy of the file in which only the first directory can be reached. Throws if that directory is cut short,
 * or if a field claims more bytes than the file has.
 */
function firstPageOf(bytes: Uint8Array, path: string): ArrayBuffer {
  const { buffer } = Uint8Array.from(bytes);
  const [view, little] = [new DataView(buffer), bytes[0] === 0x49];
  const size = { width: 0, height: 0 };
  const start = view.getUint32(4, little);
  const end = start + 2 + 12 * view.getUint16(start, little);
  for (let entry = start + 2; entry < end; entry += 12) {
    const [tag, type] = [view.getUint16(entry, little), view.getUint16(entry + 2, little)];
    if (view.getUint32(entry + 4, little) * (FIELD_BYTES[type] ?? 1) > bytes.length) throw new RangeError();
    const value = type === 3 ? view.getUint16(entry + 8, little) : view.getUint32(entry + 8, little);
    if (tag === WIDTH) size.width = value;
    if (tag === HEIGHT) size.height = value;
    if (POINTERS.includes(tag)) view.setUint16(entry, 0xffff);
  }
  view.setUint32(end, 0);
  checkSize(size, path);
  return buffer;
}

export function decodeTiff(bytes: Uint8Array, path: string): Pixels {
  try {
    const buffer = firstPageOf(bytes, path);
    const page = UTIF.decode(buffer)[0] as UTIF.IFD;
    UTIF.decodeImage(buffer, page);
    const { buffer: rgba } = UTIF.toRGBA8(page);
    return { width: page.width, height: page.height, data: new Uint8ClampedArray(rgba as ArrayBuffer) };
  } catch (error) {
    throw error instanceof Error && 'problem' in error
      ? error
      : corruptPicture(path, 'it starts as TIFF but cannot be decoded');
  }
}
