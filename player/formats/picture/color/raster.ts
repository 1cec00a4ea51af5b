/** Turns a picture's stored colours, in any colour space, into the sRGB pixels that the player draws. */
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Size } from '../../../../schema/show/size.ts';
import type { PictureOptions, ReadPicture } from '../pixels.ts';
import { CHANNELS, type ColorSpace, type Levels, maxLevelOf } from './levels.ts';

export interface Raster extends Size {
  readonly space: ColorSpace;
  /** The channels are interleaved. A CMYK level of 0 means no ink, and Lab is encoded as in version 4 of ICC. */
  readonly colors: Levels;
  readonly alpha: Levels | null;
  readonly profile: Uint8Array | null;
}

/** An ink below this share of its full strength may be only the noise of compression. */
const TRACE_OF_INK = 1 / 16;
const MAX_PIXELS_SAMPLED = 100_000;

/**
 * Detects inks that a program worked out from RGB by the simple formula, in which black replaces all the grey. Such a
 * picture mixes black with colours, but never has all three colours in one pixel, as a separation for a press has.
 */
function isFormulaCmyk(inks: Levels): boolean {
  const trace = TRACE_OF_INK * maxLevelOf(inks);
  const step = 4 * Math.ceil(inks.length / 4 / MAX_PIXELS_SAMPLED);
  let [colored, withBlack, withAllThree] = [0, 0, 0];
  for (let at = 0; at < inks.length; at += step) {
    const [cyan, magenta, yellow] = [inks[at] as number, inks[at + 1] as number, inks[at + 2] as number];
    if (Math.max(cyan, magenta, yellow) <= trace) continue;
    colored++;
    if ((inks[at + 3] as number) > trace) withBlack++;
    if (Math.min(cyan, magenta, yellow) > trace) withAllThree++;
  }
  return withBlack > 0.2 * colored && withAllThree < 0.02 * colored;
}

function rgbByFormula(inks: Levels): Uint8Array {
  const max = maxLevelOf(inks);
  const rgb = new Uint8Array((inks.length / 4) * 3);
  for (let from = 0, to = 0; from < inks.length; from += 4) {
    const light = (255 * (max - (inks[from + 3] as number))) / (max * max);
    for (let ink = 0; ink < 3; ink++) rgb[to++] = (max - (inks[from + ink] as number)) * light + 0.5;
  }
  return rgb;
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
  return (isFormulaCmyk(colors) ? null : await convert(await options.pressProfile())) ?? rgbByFormula(colors);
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
