/**
 * Reads a JPEG's header. Each function throws a `RangeError` if the header is cut short, which `identifyPicture` rules
 * out for all but the EXIF block.
 */
import type { Size } from '../../../schema/show/size.ts';

const APP1 = 0xe1;
const EXIF_SIGNATURE = 0x45786966;
const ORIENTATION_TAG = 0x0112;

/** Returns the offset of the first wanted segment or, if there is none, of the frame segment that ends the header. */
export function seekSegment(view: DataView, isWanted: (marker: number, at: number) => boolean = () => false): number {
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
  const at = seekSegment(view);
  return { width: view.getUint16(at + 7), height: view.getUint16(at + 5) };
}

export function isCmykJpeg(view: DataView): boolean {
  const componentsAt = seekSegment(view) + 9;
  return componentsAt < view.byteLength && view.getUint8(componentsAt) === 4;
}

/** Returns EXIF's number for the orientation, in which 1 is upright. */
export function exifOrientation(view: DataView): number {
  const segment = seekSegment(view, (marker, at) => marker === APP1 && view.getUint32(at + 4) === EXIF_SIGNATURE);
  if (view.getUint8(segment + 1) !== APP1) return 1;
  const base = segment + 10;
  const little = view.getUint8(base) === 0x49;
  const fields = base + view.getUint32(base + 4, little);
  for (let field = 0; field < view.getUint16(fields, little); field++) {
    const at = fields + 2 + 12 * field;
    if (view.getUint16(at, little) === ORIENTATION_TAG) return view.getUint16(at + 8, little);
  }
  return 1;
}
