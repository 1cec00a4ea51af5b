/** Gives voxels their opacity, and stretches their levels, as Present3D does. */

import type { ColorOperation } from '../../../../schema/show/show.ts';
import { STRETCHED_TOP } from '../common/range.ts';
import type { Voxels } from '../description.ts';
import type { Grid } from './prepared.ts';

type AlphaOf = (red: number, green: number, blue: number, alpha: number) => number;

const luminance = (red: number, green: number, blue: number): number => (red + green + blue) / 3;

function alphaBy(operation: ColorOperation | null): AlphaOf | null {
  switch (operation?.kind) {
    case 'alpha-by-luminance':
      return (red, green, blue, alpha) => (alpha * luminance(red, green, blue)) / 255;
    case 'luminance-as-alpha':
      return luminance;
    case 'alpha-by-color': {
      const [r, g, b, a] = operation.color;
      return (red, green, blue, alpha) => Math.max(0, Math.min(255, red * r + green * g + blue * b + alpha * a));
    }
    default:
      return null;
  }
}

function withAlpha(rgb: Voxels['samples'], alphaOf: AlphaOf): Uint8Array<ArrayBuffer> {
  const rgba = new Uint8Array((rgb.length / 3) * 4);
  for (let from = 0, to = 0; from < rgb.length; from += 3, to += 4) {
    const [red, green, blue] = [rgb[from] as number, rgb[from + 1] as number, rgb[from + 2] as number];
    rgba[to] = red;
    rgba[to + 1] = green;
    rgba[to + 2] = blue;
    rgba[to + 3] = alphaOf(red, green, blue, 255);
  }
  return rgba;
}

/** Returns grey or RGBA voxels. RGB ones get their luminance as alpha, unless they are `opaque`. It may reuse the samples. */
export function greyOrRgba(voxels: Voxels, operation: ColorOperation | null, opaque: boolean): Grid {
  const { channels, samples: own } = voxels;
  if (channels === 1) return { ...voxels, channels };
  if (channels === 3 && operation?.kind === 'grey') {
    const samples = new Uint8Array(own.length / 3);
    for (let index = 0; index < samples.length; index++)
      samples[index] = luminance(own[3 * index] as number, own[3 * index + 1] as number, own[3 * index + 2] as number);
    return { ...voxels, channels: 1, samples };
  }
  const samples = channels === 3 ? withAlpha(own, opaque ? () => 255 : luminance) : own;
  const alphaOf = alphaBy(operation);
  for (let at = 0; alphaOf && at < samples.length; at += 4)
    samples[at + 3] = alphaOf(
      samples[at] as number,
      samples[at + 1] as number,
      samples[at + 2] as number,
      samples[at + 3] as number,
    );
  return { ...voxels, channels: 4, samples };
}

/** Stretches 8-bit samples in place, rounding down. They then stand for nearly the values that they did. */
export function stretched(grid: Grid, [least, most]: readonly [number, number]): Grid {
  const { samples, slope, intercept } = grid;
  const factor = (STRETCHED_TOP * 255) / (most - least || 1);
  const levels = Uint8Array.from({ length: 256 }, (_, level) => Math.max(0, level - least) * factor);
  // Looking up two samples at a time takes half as long.
  const pairLevels = new Uint16Array(65_536);
  for (let pair = 0; pair < pairLevels.length; pair++)
    pairLevels[pair] = (levels[pair & 255] as number) | ((levels[pair >> 8] as number) << 8);
  const first = samples.byteOffset % 2;
  const pairs = new Uint16Array(samples.buffer, samples.byteOffset + first, (samples.length - first) >> 1);
  for (let at = 0; at < pairs.length; at++) pairs[at] = pairLevels[pairs[at] as number] as number;
  if (first === 1) samples[0] = levels[samples[0] as number] as number;
  for (let at = first + 2 * pairs.length; at < samples.length; at++)
    samples[at] = levels[samples[at] as number] as number;
  return { ...grid, slope: slope / factor, intercept: intercept + least * slope };
}
