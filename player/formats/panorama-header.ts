/** Reads the kind and the size of a panorama, without decoding it. */
import { ProblemError } from '../../schema/diagnostics/diagnostic.ts';
import type { Size } from '../../schema/show/size.ts';

/** This allows 8192 by 4096 pixels, which take 512 MB while they are read. */
const MAX_PIXELS = 2 ** 25;
/** The decoder reads these types of attribute by their type, whatever length the file states. */
const EXR_LENGTHS = new Map(
  Object.entries({
    ...{ compression: 1, envmap: 1, lineOrder: 1, float: 4, int: 4, rational: 8, timecode: 8, v2f: 8 },
    ...{ tiledesc: 9, v3f: 12, box2i: 16, chromaticities: 32 },
  }),
);
const EXR_MULTI_PART = 16;
const EXR_CHANNELS = /^([^\0]+\0[\s\S]{16})+\0$/;
const RADIANCE_HEADER_BYTES = 65_536;

const textOf = (bytes: Uint8Array): string => Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');

function radianceSize(bytes: Uint8Array): Size | null {
  const [, height, width] = /^-Y +(\d+) +\+X +(\d+)/m.exec(textOf(bytes.subarray(0, RADIANCE_HEADER_BYTES))) ?? [];
  return height ? { width: Number(width), height: Number(height) } : null;
}

/** Checks every attribute, because three.js's decoder never returns from a header that runs past the file's end. */
function exrSize(bytes: Uint8Array): Size | null {
  const view = new DataView(bytes.buffer);
  let size: Size | null = null;
  let at = 8;
  while (bytes[at] !== 0) {
    const nameEnd = bytes.indexOf(0, at);
    const typeEnd = bytes.indexOf(0, nameEnd + 1);
    const start = typeEnd + 5;
    if (nameEnd < 0 || typeEnd < 0 || start > bytes.length) return null;
    const [name, type] = [textOf(bytes.subarray(at, nameEnd)), textOf(bytes.subarray(nameEnd + 1, typeEnd))];
    const length = view.getUint32(typeEnd + 1, true);
    at = start + length;
    if (at >= bytes.length || (EXR_LENGTHS.get(type) ?? length) !== length) return null;
    if (type === 'chlist' && !EXR_CHANNELS.test(textOf(bytes.subarray(start, at)))) return null;
    if (name === 'dataWindow' && type === 'box2i') {
      const spanOf = (axis: number): number =>
        view.getInt32(start + 8 + 4 * axis, true) - view.getInt32(start + 4 * axis, true) + 1;
      size ??= { width: spanOf(0), height: spanOf(1) };
    }
    // In a file of several parts, a zero ends each part's header, and a second one ends them all.
    if (bytes[at] === 0 && (bytes[5] ?? 0) & EXR_MULTI_PART) at++;
  }
  return size;
}

function refusal(path: string, cause: string, advice: string): ProblemError {
  return new ProblemError('environment-unreadable', `Cannot read ${path} as an environment: ${cause}`, advice);
}

export function damagedPanorama(path: string): ProblemError {
  return refusal(path, 'it is damaged, cut short, or stored in an unusual way', 'Save it again as an .hdr file.');
}

/** Throws a `ProblemError` if the file cannot be used. */
export function readPanoramaHeader(bytes: ArrayBuffer, path: string): { size: Size; isExr: boolean } {
  const all = new Uint8Array(bytes);
  const head = textOf(all.subarray(0, 4));
  const isExr = head === 'v/1\x01';
  if (!isExr && !head.startsWith('#?'))
    throw refusal(path, 'it is neither a Radiance nor an OpenEXR picture', 'Name an .hdr or .exr panorama.');
  const size = isExr ? exrSize(all) : radianceSize(all);
  if (!size || size.width < 1 || size.height < 1) throw damagedPanorama(path);
  if (size.width * size.height > MAX_PIXELS)
    throw refusal(
      path,
      `it has ${size.width} × ${size.height} pixels`,
      'Make it 8192 × 4096 at the most. 1024 × 512 is enough.',
    );
  return { size, isExr };
}
