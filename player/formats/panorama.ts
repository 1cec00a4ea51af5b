/** Reads a Radiance or OpenEXR panorama, which lights a model. */
import { FloatType } from 'three';
import type { Size } from '../../schema/show/size.ts';
import { damagedPanorama, readPanoramaHeader } from './panorama-header.ts';

/** An equirectangular picture of linear light, with red, green, blue and a 1 for each pixel, bottom row first. */
export interface Panorama extends Size {
  readonly values: Float32Array<ArrayBuffer>;
}

/** A prefiltered panorama has no use for more detail than this width holds. */
const KEPT_WIDTH = 1024;
/** The graphics card gets half floats, which overflow above this. */
const BRIGHTEST = 65_000;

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
  const { size, isExr } = readPanoramaHeader(bytes, path);
  const loader = isExr
    ? new (await import('three/addons/loaders/EXRLoader.js')).EXRLoader()
    : new (await import('three/addons/loaders/HDRLoader.js')).HDRLoader();
  try {
    return reduced(loader.setDataType(FloatType).parse(bytes).data as Float32Array, size, !isExr);
  } catch {
    throw damagedPanorama(path);
  }
}
