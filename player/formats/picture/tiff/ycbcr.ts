/** Reads YCbCr that is not compressed as JPEG. */
import type { Size } from '../../../../schema/show/size.ts';
import { type Levels, maxLevelOf } from '../color/levels.ts';
import type { Directory } from './directory.ts';
import { type Layout, unsupportedTiff } from './layout.ts';

/** Returns the size of the block of pixels that shares one Cb and one Cr sample, or null if each has its own. */
export function chromaBlockOf(page: Directory, { model, planar, bits, samples }: Layout): Size | null {
  const [width = 2, height = 2] = page.numbers('subsampling');
  if (model !== 'ycbcr' || (width === 1 && height === 1)) return null;
  if (planar || bits !== 8 || samples !== 3 || ![width, height].every((side) => [1, 2, 4].includes(side))) {
    throw unsupportedTiff(page.path, 'has an unusual arrangement of YCbCr samples');
  }
  return { width, height };
}

export function subsampledLength(size: Size, block: Size): number {
  return Math.ceil(size.width / block.width) * Math.ceil(size.height / block.height) * (block.width * block.height + 2);
}

/** Gives each pixel its three samples. A block is stored as its luma samples, followed by Cb and Cr. */
export function expandChroma(bytes: Uint8Array, { width, height }: Size, block: Size): Uint8Array {
  const output = new Uint8Array(width * height * 3);
  const [lumas, blocksAcross] = [block.width * block.height, Math.ceil(width / block.width)];
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const start = (Math.floor(y / block.height) * blocksAcross + Math.floor(x / block.width)) * (lumas + 2);
      output[to++] = bytes[start + (y % block.height) * block.width + (x % block.width)] as number;
      output[to++] = bytes[start + lumas] as number;
      output[to++] = bytes[start + lumas + 1] as number;
    }
  }
  return output;
}

/** Converts in place, by section 21 of TIFF 6.0. */
export function ycbcrToRgb(colors: Levels, page: Directory): void {
  const max = maxLevelOf(colors);
  const middle = (max + 1) / 2;
  const [redWeight = 0.299, greenWeight = 0.587, blueWeight = 0.114] = page.numbers('lumaWeights');
  const [black = 0, white = max, cbZero = middle, cbTop = max, crZero = middle, crTop = max] =
    page.numbers('referenceLevels');
  const clamp = (level: number): number => Math.min(max, Math.max(0, level + 0.5));
  for (let at = 0; at < colors.length; at += 3) {
    const luma = (((colors[at] as number) - black) * max) / (white - black);
    const cb = (((colors[at + 1] as number) - cbZero) * (middle - 1)) / (cbTop - cbZero);
    const cr = (((colors[at + 2] as number) - crZero) * (middle - 1)) / (crTop - crZero);
    const red = luma + cr * (2 - 2 * redWeight);
    const blue = luma + cb * (2 - 2 * blueWeight);
    colors[at] = clamp(red);
    colors[at + 1] = clamp((luma - redWeight * red - blueWeight * blue) / greenWeight);
    colors[at + 2] = clamp(blue);
  }
}
