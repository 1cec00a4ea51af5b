/** Decodes TIFF's obsolete and rare compressions with UTIF, which trusts every number in a file. */
import UTIF from 'utif2';
import { corruptPicture, type Pixels } from '../pixels.ts';
import type { Directory } from './directory.ts';
import { checkedSize } from './layout.ts';

/** This allows four samples of 32 bits. */
const MAX_BITS_PER_PIXEL = 128;
/** This gives the size in bytes of each TIFF field type. */
const FIELD_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];
/** These tags point to further directories, which the decoder would follow even if they formed a loop. */
const POINTERS = [330, 34665, 34853, 37500, 50740];

/**
 * Returns a copy of the file in which only the first directory can be reached. Throws if that directory is cut short,
 * or if a field claims more bytes than the file has.
 */
function firstPageOf(bytes: Uint8Array): ArrayBuffer {
  const { buffer } = Uint8Array.from(bytes);
  const [view, little] = [new DataView(buffer), bytes[0] === 0x49];
  const start = view.getUint32(4, little);
  const end = start + 2 + 12 * view.getUint16(start, little);
  for (let entry = start + 2; entry < end; entry += 12) {
    const [tag, type] = [view.getUint16(entry, little), view.getUint16(entry + 2, little)];
    const length = view.getUint32(entry + 4, little) * (FIELD_BYTES[type] ?? 1);
    if (length > bytes.length) throw new RangeError();
    if (POINTERS.includes(tag)) view.setUint16(entry, 0xffff);
  }
  view.setUint32(end, 0);
  return buffer;
}

/** `page` must be the file's first directory. */
export function decodeRareTiff(page: Directory): Pixels {
  const { file, path } = page;
  const size = checkedSize(page.number('width', 0), page.number('height', 0), path);
  if (page.has('tileWidth')) checkedSize(page.number('tileWidth', 0), page.number('tileHeight', 0), path);
  const [bits, samples] = [page.number('bits', 1), page.number('samples', page.numbers('bits').length)];
  if (bits * samples > MAX_BITS_PER_PIXEL) {
    throw corruptPicture(path, `its header gives ${samples} samples of ${bits} bits`);
  }
  const lengths = [...page.numbers('stripLengths'), ...page.numbers('tileLengths')];
  const offsets = [...page.numbers('stripOffsets'), ...page.numbers('tileOffsets')];
  if (lengths.some((length, index) => (offsets[index] ?? 0) + length > file.length)) {
    throw corruptPicture(path, 'it is cut short');
  }
  // The library prints a line for every tiled picture, which would spoil the output of `p3d check --json`.
  const { log } = console;
  console.log = () => undefined;
  try {
    const buffer = firstPageOf(file);
    const decoded = UTIF.decode(buffer)[0] as UTIF.IFD;
    // Scanners leave the count of samples out of an old JPEG, and the library would take it for 1.
    decoded.t277 ??= [Math.max(1, page.numbers('bits').length)];
    UTIF.decodeImage(buffer, decoded);
    return { ...size, data: new Uint8ClampedArray(UTIF.toRGBA8(decoded).buffer as ArrayBuffer) };
  } catch {
    throw corruptPicture(path, 'it starts as TIFF but cannot be decoded');
  } finally {
    console.log = log;
  }
}
