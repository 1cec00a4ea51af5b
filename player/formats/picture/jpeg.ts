/**
 * Reads a JPEG's header. Each function throws a `RangeError` if the header is cut short, which `identifyPicture` rules
 * out for all but the EXIF block.
 */
import type { Size } from '../../../schema/show/size.ts';

const [APP1, APP2, END_OF_IMAGE] = [0xe1, 0xe2, 0xd9];
/** These are the letters `Exif` and `ICC_`. */
const [EXIF_SIGNATURE, ICC_SIGNATURE] = [0x45786966, 0x4943435f];
const [ORIENTATION_TAG, EXIF_TAG, COLOR_SPACE_TAG] = [0x0112, 0x8769, 0xa001];
const [INTEROPERABILITY_TAG, RULE_TAG] = [0xa005, 1];
const UNCALIBRATED = 0xffff;
/** These are the letters `R0` in both byte orders. They start `R03`, which is the rule for Adobe RGB. */
const ADOBE_RGB_RULE = [0x5230, 0x3052];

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

/** Returns whether the file has its end marker. That of an embedded thumbnail comes before the frame, and is skipped. */
export function jpegEnds(bytes: Uint8Array): boolean {
  const frame = seekSegment(new DataView(bytes.buffer, bytes.byteOffset, bytes.length));
  for (let at = bytes.length - 1; at > frame; at--)
    if (bytes[at] === END_OF_IMAGE && bytes[at - 1] === 0xff) return true;
  return false;
}

export function isCmykJpeg(view: DataView): boolean {
  const componentsAt = seekSegment(view) + 9;
  return componentsAt < view.byteLength && view.getUint8(componentsAt) === 4;
}

/** Returns the offsets of the segments that hold the parts of the colour profile. */
export function profileSegments(view: DataView): number[] {
  const found: number[] = [];
  seekSegment(view, (marker, at) => {
    if (marker === APP2 && view.getUint32(at + 4) === ICC_SIGNATURE) found.push(at);
    return false;
  });
  return found;
}

/** Returns the first two bytes of an EXIF field's value, as a number. Each tag but the last leads to a subdirectory. */
function exifField(view: DataView, ...tags: number[]): number | null {
  const segment = seekSegment(view, (marker, at) => marker === APP1 && view.getUint32(at + 4) === EXIF_SIGNATURE);
  if (view.getUint8(segment + 1) !== APP1) return null;
  const base = segment + 10;
  const little = view.getUint8(base) === 0x49;
  let valueAt = base + 4;
  for (const tag of tags) {
    const directory = base + view.getUint32(valueAt, little);
    const end = directory + 2 + 12 * view.getUint16(directory, little);
    let field = directory + 2;
    while (field < end && view.getUint16(field, little) !== tag) field += 12;
    if (field === end) return null;
    valueAt = field + 8;
  }
  return view.getUint16(valueAt, little);
}

/** Returns EXIF's number for the orientation, in which 1 is upright. */
export function exifOrientation(view: DataView): number {
  return exifField(view, ORIENTATION_TAG) ?? 1;
}

/** A camera that is set to Adobe RGB embeds no profile, and says so only in EXIF. This never throws. */
export function lacksAdobeRgbProfile(view: DataView): boolean {
  try {
    return (
      exifField(view, EXIF_TAG, COLOR_SPACE_TAG) === UNCALIBRATED &&
      ADOBE_RGB_RULE.includes(exifField(view, EXIF_TAG, INTEROPERABILITY_TAG, RULE_TAG) ?? 0) &&
      profileSegments(view).length === 0
    );
  } catch {
    return false;
  }
}
