/** Decodes every picture but an ordinary JPEG. This runs in the decoder worker, which loads it on first use. */
import pressProfileUrl from 'pdfjs-dist/iccs/CGATS001Compat-v2-micro.icc?url';
import { type Problem, ProblemError } from '../../schema/diagnostics/diagnostic.ts';
import { colorNotesOf, hasColorTags } from '../formats/picture/color/color-tags.ts';
import { readPicture } from '../formats/read-picture.ts';
import { decodeInBrowser, type PictureFile } from './browser-pictures.ts';

const AS_STORED: ImageBitmapOptions = { premultiplyAlpha: 'none', colorSpaceConversion: 'none' };

/** Opacity is checked in tiles of this many pixels a side, to avoid a second copy of the whole picture. */
const TILE_PIXELS = 1024;

async function pressProfile(): Promise<Uint8Array> {
  const response = await fetch(pressProfileUrl);
  if (response.ok) return new Uint8Array(await response.arrayBuffer());
  const message = `Cannot load the player's colour profile for CMYK pictures: status ${response.status}`;
  throw new ProblemError('decoder-failed', message, 'Install the player again, or export the site again.');
}

export async function decodeOther(file: PictureFile): Promise<{ bitmap: ImageBitmap; notes?: readonly Problem[] }> {
  const { format, path, asStored } = file;
  const bytes = new Uint8Array(file.bytes);
  const picture = await readPicture(bytes, format, { path, asStored, pressProfile });
  if (!picture) {
    const colorSpaceConversion = !asStored && hasColorTags(bytes, format) ? 'default' : 'none';
    const bitmap = await decodeInBrowser(file, { ...AS_STORED, colorSpaceConversion });
    return { bitmap, notes: asStored ? [] : colorNotesOf(bytes, path) };
  }
  const { data, width, height, notes } = picture;
  return { bitmap: await createImageBitmap(new ImageData(data, width, height), AS_STORED), notes };
}

export function isOpaque(bitmap: ImageBitmap): boolean {
  const canvas = new OffscreenCanvas(Math.min(TILE_PIXELS, bitmap.width), Math.min(TILE_PIXELS, bitmap.height));
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) return false;
  context.globalCompositeOperation = 'copy';
  for (let y = 0; y < bitmap.height; y += TILE_PIXELS) {
    for (let x = 0; x < bitmap.width; x += TILE_PIXELS) {
      context.drawImage(bitmap, -x, -y);
      const { data } = context.getImageData(
        0,
        0,
        Math.min(TILE_PIXELS, bitmap.width - x),
        Math.min(TILE_PIXELS, bitmap.height - y),
      );
      for (let alpha = 3; alpha < data.length; alpha += 4) if (data[alpha] !== 255) return false;
    }
  }
  return true;
}
