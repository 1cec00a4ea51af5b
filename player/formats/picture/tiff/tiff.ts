/** Decodes the first page of a TIFF file. */
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import { pixelsOfRaster } from '../color/raster.ts';
import { turnPixels } from '../orientation.ts';
import type { PictureOptions, Pixels, ReadPicture } from '../pixels.ts';
import { rasterOf } from './colors.ts';
import { type Directory, readDirectories } from './directory.ts';
import { layoutOf } from './layout.ts';
import { noDataOf } from './range.ts';
import { readSamples } from './segments.ts';

/** These are flags of a directory's subfile type. */
const [SMALLER_COPY, MASK] = [1, 4];
/** These are the JPEG of TIFF 6.0, ThunderScan and LogLuv. */
const RARE_COMPRESSIONS = [6, 32809, 34676];

export const subfileFlagsOf = (directory: Directory): number =>
  directory.number('subfileType', 0) & (SMALLER_COPY | MASK);

const partNote = (message: string, advice: string): Problem => ({
  code: 'picture-pages',
  severity: 'note',
  message,
  advice,
});

/** Makes the pixels outside a mask transparent. GDAL writes a mask where the compression cannot hold alpha. */
async function applyMask({ width, height, data }: Pixels, mask: Directory): Promise<void> {
  const layout = layoutOf(mask);
  if (layout.width !== width || layout.height !== height || layout.samples !== 1) return;
  const { colors } = await readSamples(mask, layout);
  for (let pixel = 0; pixel < colors.length; pixel++) if (colors[pixel] === 0) data[pixel * 4 + 3] = 0;
}

export async function decodePage(page: Directory, options: PictureOptions, notes: Problem[]): Promise<Pixels> {
  const layout = layoutOf(page);
  const samples = await readSamples(page, layout, noDataOf(page, layout) || 0);
  const picture = await pixelsOfRaster(rasterOf(samples, page, layout, options.asStored, notes), options);
  notes.push(...picture.notes);
  const shown = layout.colorSamples + (samples.alpha ? 1 : 0);
  if (shown < layout.samples) {
    const message = `${options.path} has ${layout.samples} channels, and ${layout.samples - shown} of them are not shown, because it marks them as neither colour nor alpha.`;
    notes.push(partNote(message, 'To show other channels, save them as an RGB picture.'));
  }
  return picture;
}

export async function decodeTiff(bytes: Uint8Array, options: PictureOptions): Promise<ReadPicture> {
  const { path } = options;
  const directories = readDirectories(bytes, path);
  const pages = directories.filter((directory) => subfileFlagsOf(directory) === 0);
  const page = pages[0] ?? directories[0];
  const notes: Problem[] = [];
  if (pages.length > 1) {
    const message = `${path} has ${pages.length} pages, and only the first is shown.`;
    notes.push(partNote(message, 'To show the others, save each as a file of its own, or save them all as a PDF.'));
  } else if (pages.length === 0) {
    notes.push(partNote(`Only the preview in ${path} is shown.`, 'Open it in a picture editor, and save it as JPEG.'));
  }
  const pixels = RARE_COMPRESSIONS.includes(page.number('compression', 1))
    ? (await import('./rare-codecs.ts')).decodeRareTiff(directories[0])
    : await decodePage(page, options, notes);
  const mask = pages.length === 1 && directories.find((directory) => subfileFlagsOf(directory) === MASK);
  if (mask) await applyMask(pixels, mask);
  return { ...turnPixels(pixels, page.number('orientation', 1)), notes };
}
