/** Turns a picture's stored colours, in any colour space, into the sRGB pixels that the player draws. */
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Size } from '../../../../schema/show/size.ts';
import type { PictureOptions, ReadPicture } from '../pixels.ts';
import { isFormulaCmyk, rgbByFormula } from './formula-cmyk.ts';
import { CHANNELS, type ColorSpace, type Levels, maxLevelOf } from './levels.ts';

export interface Raster extends Size {
  readonly space: ColorSpace;
  /** The channels are interleaved. A CMYK level of 0 means no ink, and Lab is encoded as in version 4 of ICC. */
  readonly colors: Levels;
  readonly alpha: Levels | null;
  readonly profile: Uint8Array | null;
  /** This is a hint to the meaning of CMYK without a profile. */
  readonly fromPhotoshop?: boolean;
}

/** Returns grey or RGB levels. */
async function screenColorsOf(raster: Raster, options: PictureOptions, notes: Problem[]): Promise<Levels> {
  const { space, colors, profile } = raster;
  const convert = async (from: Uint8Array | null): Promise<Levels | null> =>
    (await import('./profile.ts')).convertToSrgb(colors, space, from);
  if (space === 'lab') return (await convert(null)) ?? colors;
  if (profile && (space === 'cmyk' || !options.asStored)) {
    const converted = await convert(profile);
    if (converted) return converted;
    notes.push({
      code: 'picture-profile',
      severity: 'warning',
      message: `The colour profile in ${options.path} is damaged or is for another kind of picture, so its colours may be wrong.`,
      advice: 'Open it in a picture editor, and save it as sRGB.',
    });
  }
  if (space !== 'cmyk') return colors;
  const printed = isFormulaCmyk(colors, raster.fromPhotoshop ?? false)
    ? null
    : await convert(await options.pressProfile());
  const guess = printed
    ? 'as a common printing press (SWOP) would print them'
    : 'as if they were converted from RGB by the simple formula';
  notes.push({
    code: 'picture-cmyk',
    severity: 'note',
    message: `${options.path} is CMYK with no usable colour profile, so its inks are shown ${guess}.`,
    advice: 'If its colours look wrong, save it with its profile, or as sRGB.',
  });
  return printed ?? rgbByFormula(colors);
}

function toBytes(levels: Levels): Uint8Array {
  if (levels instanceof Uint8Array) return levels;
  const bytes = new Uint8Array(levels.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = ((levels[at] as number) * 255 + 32895) >>> 16;
  return bytes;
}

/** Divides the colours by their alpha, in place. */
export function unpremultiply({ colors, alpha, space }: Raster): void {
  if (!alpha) return;
  const [channels, max, opaque] = [CHANNELS[space], maxLevelOf(colors), maxLevelOf(alpha)];
  for (let pixel = 0; pixel < alpha.length; pixel++) {
    const factor = opaque / (alpha[pixel] || opaque);
    for (let at = pixel * channels; at < (pixel + 1) * channels; at++) {
      colors[at] = Math.min(max, (colors[at] as number) * factor + 0.5);
    }
  }
}

export async function pixelsOfRaster(raster: Raster, options: PictureOptions): Promise<ReadPicture> {
  const { width, height } = raster;
  const notes: Problem[] = [];
  const colors = toBytes(await screenColorsOf(raster, options, notes));
  const alpha = raster.alpha && toBytes(raster.alpha);
  const count = width * height;
  const [channels, green, blue] = colors.length === count ? [1, 0, 0] : [3, 1, 2];
  const data = new Uint8Array(count * 4);
  for (let pixel = 0, from = 0, to = 0; pixel < count; pixel++, from += channels, to += 4) {
    data[to] = colors[from] as number;
    data[to + 1] = colors[from + green] as number;
    data[to + 2] = colors[from + blue] as number;
    data[to + 3] = alpha ? (alpha[pixel] as number) : 255;
  }
  return { width, height, data: new Uint8ClampedArray(data.buffer), notes };
}
