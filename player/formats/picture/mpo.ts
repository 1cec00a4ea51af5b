/**
 * Reads the Multi-Picture Format of stereo cameras (CIPA DC-007), which is several JPEGs with an index in the first.
 */

const APP2 = 0xffe2;
const START_OF_SCAN = 0xffda;
const MPF_SIGNATURE = 0x4d504600;
const ENTRIES_TAG = 0xb002;
const ENTRY_BYTES = 16;
/** An entry's type is in the low 24 bits of its attributes. */
const THUMBNAIL_TYPES = [0x010001, 0x010002];

/** Returns the offset of the index's TIFF header, or null if there is no index. */
function indexStart(view: DataView): number | null {
  for (
    let at = 2;
    view.getUint8(at) === 0xff && view.getUint16(at) !== START_OF_SCAN;
    at += 2 + view.getUint16(at + 2)
  ) {
    if (view.getUint16(at) === APP2 && view.getUint32(at + 4) === MPF_SIGNATURE) return at + 8;
  }
  return null;
}

function indexedViews(bytes: Uint8Array): Uint8Array[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const base = indexStart(view);
  if (base === null) return [];
  const little = view.getUint8(base) === 0x49;
  const long = (at: number): number => view.getUint32(at, little);
  const fields = base + long(base + 4);
  const views: Uint8Array[] = [];
  for (let field = 0; field < view.getUint16(fields, little); field++) {
    const at = fields + 2 + 12 * field;
    if (view.getUint16(at, little) !== ENTRIES_TAG) continue;
    const first = base + long(at + 8);
    for (let entry = first; entry < first + long(at + 4); entry += ENTRY_BYTES) {
      // The first picture's offset is 0, meaning the start of the file. The others are relative to the index.
      const start = long(entry + 8) && base + long(entry + 8);
      const isJpeg = bytes[start] === 0xff && bytes[start + 1] === 0xd8;
      // The stated size is ignored: editors that rewrite the first picture leave it stale, and a JPEG marks its own
      // end.
      if (isJpeg && !THUMBNAIL_TYPES.includes(long(entry) & 0xffffff)) views.push(bytes.subarray(start));
    }
    break;
  }
  return views;
}

/** Returns a JPEG for each viewpoint, from left to right. A file without a valid index is returned as the only view. */
export function mpoViews(bytes: Uint8Array): Uint8Array[] {
  try {
    const views = indexedViews(bytes);
    return views.length > 0 ? views : [bytes];
  } catch (error) {
    if (error instanceof RangeError) return [bytes];
    throw error;
  }
}
