/** The worker's side of picture decoding. */
import type { PictureFormat } from '../formats/picture/identify.ts';
import { corruptPicture, type Size } from '../formats/picture/pixels.ts';
import { decodeSgi } from '../formats/picture/sgi.ts';
import { decodeTga } from '../formats/picture/tga.ts';

const AS_STORED: ImageBitmapOptions = { premultiplyAlpha: 'none', colorSpaceConversion: 'none' };

/** Opacity is judged in tiles of this many pixels a side, so that it needs no second copy of the picture. */
const TILE = 1024;

export async function openPicture(ask: { file: Blob; format: PictureFormat; path: string }): Promise<ImageBitmap> {
  const { file, format, path } = ask;
  if (format === 'sgi' || format === 'tga') {
    const decode = format === 'sgi' ? decodeSgi : decodeTga;
    const { data, width, height } = decode(new Uint8Array(await file.arrayBuffer()), path);
    return createImageBitmap(new ImageData(data, width, height), AS_STORED);
  }
  return createImageBitmap(file, { ...AS_STORED, imageOrientation: 'from-image' }).catch(() => {
    throw corruptPicture(path, `it starts as ${format.toUpperCase()} but cannot be decoded`);
  });
}

function isOpaque(bitmap: ImageBitmap): boolean {
  const canvas = new OffscreenCanvas(Math.min(TILE, bitmap.width), Math.min(TILE, bitmap.height));
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) return false;
  context.globalCompositeOperation = 'copy';
  for (let y = 0; y < bitmap.height; y += TILE) {
    for (let x = 0; x < bitmap.width; x += TILE) {
      context.drawImage(bitmap, -x, -y);
      const { data } = context.getImageData(0, 0, Math.min(TILE, bitmap.width - x), Math.min(TILE, bitmap.height - y));
      for (let alpha = 3; alpha < data.length; alpha += 4) if (data[alpha] !== 255) return false;
    }
  }
  return true;
}

/** Takes over `bitmap`. */
export async function finishPicture(ask: {
  bitmap: ImageBitmap;
  format: PictureFormat;
  size: Size;
}): Promise<{ bitmap: ImageBitmap; opaque: boolean }> {
  const { width, height } = ask.size;
  let { bitmap } = ask;
  if (width !== bitmap.width || height !== bitmap.height) {
    const resize = { resizeWidth: width, resizeHeight: height, resizeQuality: 'high' } as const;
    bitmap = await createImageBitmap(bitmap, { ...AS_STORED, ...resize }).finally(() => ask.bitmap.close());
  }
  return { bitmap, opaque: ask.format === 'jpeg' || isOpaque(bitmap) };
}
