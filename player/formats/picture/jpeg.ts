/**
 * Reads a JPEG's size and orientation from its header. Both exports throw a `RangeError` if the header is cut short.
 */
import type { Size } from '../../../schema/show/size.ts';

const APP1 = 0xe1;
const EXIF_SIGNATURE = 0x45786966;
const ORIENTATION_TAG = 0x0112;
/** EXIF's orientations from this one on swap the rows and the columns. */
const FIRST_SIDEWAYS = 5;

/** Returns the offset of the first wanted segment or, if there is none, of the frame segment that ends the header. */
function seek(view: DataView, isWanted: (marker: number, at: number) => boolean = () => false): number {
  for (let at = 2; ; ) {
    const marker = view.getUint8(at + 1);
    const isFrame = marker >= 0xc0 && marker <= 0xcf && ![0xc4, 0xc8, 0xcc].includes(marker);
    if (view.getUint8(at) !== 0xff || marker === 0xff || marker === 0) at++;
    else if (isFrame || isWanted(marker, at)) return at;
    else at += 2 + view.getUint16(at + 2);
  }
}

/** Returns the size as stored, before any EXIF rotation. */
export function jpegSize(view: DataView): Size {
  const at = seek(view);
  return { width: view.getUint16(at + 7), height: view.getUint16(at + 5) };
}

export function exifSwapsAxes(view: DataView): boolean {
  const segment = seek(view, (marker, at) => marker === APP1 && view.getUint32(at + 4) === EXIF_SIGNATURE);
  if (view.getUint8(segment + 1) !== APP1) return false;
  const base = segment + 10;
  const little = view.getUint8(base) === 0x49;
  const fields = base + view.getUint32(base + 4, little);
  for (let field = 0; field < view.getUint16(fields, little); field++) {
    const at = fields + 2 + 12 * field;
    if (view.getUint16(at, little) === ORIENTATION_TAG) return view.getUint16(at + 8, little) >= FIRST_SIDEWAYS;
  }
  return false;
}
