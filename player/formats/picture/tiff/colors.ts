/** Gives a page's samples their meaning as colours. */
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import { type ColorSpace, type Levels, maxLevelOf } from '../color/levels.ts';
import { type Raster, unpremultiply } from '../color/raster.ts';
import { corruptPicture } from '../pixels.ts';
import type { Directory } from './directory.ts';
import type { Layout } from './layout.ts';
import { chooseRange, isMissing, levelsOf, noDataOf, type Range, rangeOfType } from './range.ts';
import type { PageSamples } from './segments.ts';
import type { Samples } from './unpack.ts';
import { ycbcrToRgb } from './ycbcr.ts';

const SPACES: Readonly<Record<Layout['model'], ColorSpace>> = {
  whiteIsZero: 'gray',
  blackIsZero: 'gray',
  rgb: 'rgb',
  palette: 'rgb',
  ycbcr: 'rgb',
  cmyk: 'cmyk',
  signedLab: 'lab',
  lab: 'lab',
};

function paletteColors(indices: Samples, page: Directory): Levels {
  const entries = page.numbers('palette');
  const count = Math.floor(entries.length / 3);
  if (count === 0) throw corruptPicture(page.path, 'its palette is missing');
  // A palette should have 16 bits, but some programs write 8.
  const divisor = entries.some((entry) => entry > 0xff) ? 257 : 1;
  const palette = Uint8Array.from(entries, (entry) => entry / divisor + 0.5);
  const colors = new Uint8Array(indices.length * 3);
  for (let pixel = 0; pixel < indices.length; pixel++) {
    const index = Math.min(indices[pixel] as number, count - 1);
    for (let channel = 0; channel < 3; channel++)
      colors[pixel * 3 + channel] = palette[channel * count + index] as number;
  }
  return colors;
}

/** TIFF's own Lab has signed a* and b*, where ICC's adds half the range. This converts in place. */
function offsetLab(colors: Levels): void {
  const half = (maxLevelOf(colors) + 1) / 2;
  for (let at = 0; at < colors.length; at++) if (at % 3 !== 0) colors[at] = (colors[at] as number) ^ half;
}

/** Returns the page's alpha, in which every pixel without data is transparent. */
function alphaOf({ colors, alpha }: PageSamples, page: Directory, layout: Layout): Levels | null {
  let levels = alpha && levelsOf(alpha, rangeOfType(layout));
  const [noData, { colorSamples }] = [noDataOf(page, layout), layout];
  if (layout.type !== 'float' && Number.isNaN(noData)) return levels;
  for (let pixel = 0; pixel * colorSamples < colors.length; pixel++) {
    let missing = 0;
    while (missing < colorSamples && isMissing(colors[pixel * colorSamples + missing] as number, noData)) missing++;
    if (missing < colorSamples) continue;
    levels ??= new Uint8Array(colors.length / colorSamples).fill(0xff);
    levels[pixel] = 0;
  }
  return levels;
}

function rangeNote(path: string, { low, high }: Range, clipped: boolean): Problem {
  const [from, to] = [low, high].map((value) => Number(value.toPrecision(6)));
  const shown = clipped
    ? 'those outside 0 to 1 are cut off'
    : `${from} to ${to} is spread over the range of the screen`;
  return {
    code: 'picture-range',
    severity: 'warning',
    message: `${path} does not say which of its values are black and white, so ${shown}.`,
    advice: 'To choose the range yourself, save it with 8 bits in a channel.',
  };
}

/** Adds a warning to `notes` if the range of the values is guessed. The samples may be overwritten. */
export function rasterOf(
  samples: PageSamples,
  page: Directory,
  layout: Layout,
  asStored: boolean,
  notes: Problem[],
): Raster {
  const { width, height, model } = layout;
  const alpha = alphaOf(samples, page, layout);
  const { low, high, guess } = chooseRange(samples.colors, page, layout, asStored);
  if (guess) notes.push(rangeNote(page.path, { low, high }, guess === 'clipped'));
  const range = model === 'whiteIsZero' ? { low: high, high: low } : { low, high };
  const colors = model === 'palette' ? paletteColors(samples.colors, page) : levelsOf(samples.colors, range);
  if (model === 'ycbcr') ycbcrToRgb(colors, page);
  if (model === 'signedLab') offsetLab(colors);
  const raster = {
    width,
    height,
    space: SPACES[model],
    colors,
    alpha,
    profile: page.bytes('profile'),
    fromPhotoshop: page.has('photoshop'),
  };
  if (layout.premultiplied && model !== 'palette' && raster.space !== 'lab') unpremultiply(raster);
  return raster;
}
