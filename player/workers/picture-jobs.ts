/** Decodes and resizes pictures. This runs in the decoder worker. */

import type { Size } from '../../schema/show/size.ts';
import { PICTURE_DECODERS } from '../formats/picture/decoders.ts';
import type { PictureFormat } from '../formats/picture/identify.ts';
import { corruptPicture } from '../formats/picture/pixels.ts';
import { decodeReduced, type Reduction } from './jpeg.ts';

const AS_STORED: ImageBitmapOptions = { premultiplyAlpha: 'none', colorSpaceConversion: 'none' };
const PREMULTIPLIED: ImageBitmapOptions = { ...AS_STORED, premultiplyAlpha: 'premultiply' };

/** Opacity is checked in tiles of this many pixels a side, to avoid a second copy of the whole picture. */
const TILE_PIXELS = 1024;

interface PictureFile {
  readonly bytes: ArrayBuffer;
  readonly format: PictureFormat;
  readonly path: string;
}

export async function openPicture(
  input: PictureFile & { reduction: Reduction | null },
): Promise<{ bitmap: ImageBitmap; natural: Size }> {
  const { bytes, reduction } = input;
  const reduced = reduction && (await decodeReduced(bytes, reduction, PREMULTIPLIED));
  if (reduced) return { bitmap: reduced, natural: reduction.natural };
  const bitmap = await decodeWhole(input);
  return { bitmap, natural: { width: bitmap.width, height: bitmap.height } };
}

async function decodeWhole({ bytes, format, path }: PictureFile): Promise<ImageBitmap> {
  const decode = await PICTURE_DECODERS[format]?.();
  if (decode) {
    const { data, width, height } = decode(new Uint8Array(bytes), path);
    return createImageBitmap(new ImageData(data, width, height), AS_STORED);
  }
  // Premultiplying does not change a JPEG's pixels, and it lets the bitmap be shrunk without a full-size copy.
  const alpha = format === 'jpeg' ? PREMULTIPLIED : AS_STORED;
  return createImageBitmap(new Blob([bytes]), { ...alpha, imageOrientation: 'from-image' }).catch(() => {
    throw corruptPicture(path, `it starts as ${format.toUpperCase()} but cannot be decoded`);
  });
}

function isOpaque(bitmap: ImageBitmap): boolean {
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

function converted(bitmap: ImageBitmap, options: ImageBitmapOptions): Promise<ImageBitmap> {
  return createImageBitmap(bitmap, options).finally(() => bitmap.close());
}

/** Resizes the bitmap and checks whether it is opaque. The caller must not use the bitmap that it passed in again. */
export async function finishPicture(input: {
  bitmap: ImageBitmap;
  format: PictureFormat;
  size: Size;
}): Promise<{ bitmap: ImageBitmap; opaque: boolean }> {
  const { width, height } = input.size;
  let { bitmap } = input;
  if (width !== bitmap.width || height !== bitmap.height) {
    // Chromium averages over all source pixels only in a premultiplied bitmap. Premultiplying also keeps the colours of
    // transparent pixels from bleeding into edges.
    if (input.format !== 'jpeg') bitmap = await converted(bitmap, PREMULTIPLIED);
    const resize = { resizeWidth: width, resizeHeight: height, resizeQuality: 'high' } as const;
    bitmap = await converted(bitmap, { ...PREMULTIPLIED, ...resize });
    if (input.format !== 'jpeg') bitmap = await converted(bitmap, AS_STORED);
  }
  return { bitmap, opaque: input.format === 'jpeg' || isOpaque(bitmap) };
}
