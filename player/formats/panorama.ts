/** Reads a Radiance or OpenEXR panorama, which lights a model. */
import { FloatType } from 'three';
import { ProblemError } from '../../schema/diagnostics/diagnostic.ts';
import type { Size } from '../../schema/show/size.ts';

/** An equirectangular picture of linear light, with red, green, blue and a 1 for each pixel, bottom row first. */
export interface Panorama extends Size {
  readonly values: Float32Array<ArrayBuffer>;
}

/** A prefiltered panorama has no use for more detail than this width holds. */
const KEPT_WIDTH = 1024;
/** This allows 8192 by 4096 pixels, which take 512 MB while they are read. */
const MAX_PIXELS = 2 ** 25;
/** The graphics card gets half floats, which overflow above this. */
const BRIGHTEST = 65_000;
const HEADER_BYTES = 65_536;
const EXR_WINDOW = 'dataWindow\0box2i\0';

function sizeIn(bytes: ArrayBuffer, head: string, isExr: boolean): Size | null {
  if (!isExr) {
    const [, height, width] = /^-Y +(\d+) +\+X +(\d+)/m.exec(head) ?? [];
    return height ? { width: Number(width), height: Number(height) } : null;
  }
  const at = head.indexOf(EXR_WINDOW) + EXR_WINDOW.length + 4;
  if (!head.includes(EXR_WINDOW) || at + 16 > bytes.byteLength) return null;
  const [left = 0, top = 0, right = 0, bottom = 0] = new Int32Array(bytes.slice(at, at + 16));
  return { width: right - left + 1, height: bottom - top + 1 };
}

/** Averages blocks of pixels, which keeps the whole light of a small sun. A grey picture has one value for each pixel. */
function reduced(data: ArrayLike<number>, { width, height }: Size, isTopFirst: boolean): Panorama {
  const channels = data.length / (width * height);
  const block = Math.ceil(width / KEPT_WIDTH);
  const size = { width: Math.ceil(width / block), height: Math.ceil(height / block) };
  const sums = new Float32Array(size.width * size.height * 4);
  for (let row = 0; row < height; row++) {
    const start = Math.floor((isTopFirst ? height - 1 - row : row) / block) * size.width;
    for (let column = 0; column < width; column++) {
      const [from, to] = [(row * width + column) * channels, (start + Math.floor(column / block)) * 4];
      for (let channel = 0; channel < 4; channel++) {
        const value = channel === 3 ? 1 : (data[from + (channels < 3 ? 0 : channel)] as number);
        sums[to + channel] = (sums[to + channel] as number) + (Math.max(0, value) || 0);
      }
    }
  }
  return { ...size, values: sums.map((sum, at) => Math.min(BRIGHTEST, sum / (sums[at | 3] as number))) };
}

/** Rejects with a `ProblemError` if the file cannot be used. */
export async function readPanorama(bytes: ArrayBuffer, path: string): Promise<Panorama> {
  const refusal = (cause: string, advice: string): ProblemError =>
    new ProblemError('environment-unreadable', `Cannot read ${path} as an environment: ${cause}`, advice);
  const head = Array.from(new Uint8Array(bytes.slice(0, HEADER_BYTES)), (byte) => String.fromCharCode(byte)).join('');
  const isExr = head.startsWith('v/1\x01');
  if (!isExr && !head.startsWith('#?'))
    throw refusal('it is neither a Radiance nor an OpenEXR picture', 'Name an .hdr or .exr panorama.');
  const damaged = refusal('it is damaged, cut short, or stored in an unusual way', 'Save it again as an .hdr file.');
  const size = sizeIn(bytes, head, isExr);
  if (!size || size.width < 1 || size.height < 1) throw damaged;
  if (size.width * size.height > MAX_PIXELS)
    throw refusal(
      `it has ${size.width} × ${size.height} pixels`,
      'Make it 8192 × 4096 at the most. 1024 × 512 is enough.',
    );
  const loader = isExr
    ? new (await import('three/addons/loaders/EXRLoader.js')).EXRLoader()
    : new (await import('three/addons/loaders/HDRLoader.js')).HDRLoader();
  try {
    return reduced(loader.setDataType(FloatType).parse(bytes).data as Float32Array, size, !isExr);
  } catch {
    throw damaged;
  }
}
