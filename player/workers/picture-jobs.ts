/** Decodes and resizes pictures. This runs in the decoder worker. */

import type { Problem } from '../../schema/diagnostics/diagnostic.ts';
import type { Size } from '../../schema/show/size.ts';
import type { PictureFormat } from '../formats/picture/identify.ts';
import { isCmykJpeg, lacksAdobeRgbProfile } from '../formats/picture/jpeg.ts';
import { decodeInBrowser, type PictureFile } from './browser-pictures.ts';
import { decodeReduced, type Reduction } from './jpeg.ts';

/** A bitmap keeps its picture's profile until it is drawn. `colorSpaceConversion: 'none'` would drop that profile. */
const PREMULTIPLIED: ImageBitmapOptions = { premultiplyAlpha: 'premultiply' };
const STRAIGHT: ImageBitmapOptions = { premultiplyAlpha: 'none' };

const otherPictures = (): Promise<typeof import('./other-pictures.ts')> => import('./other-pictures.ts');

/** `natural` is set only if the bitmap is smaller than the picture. */
export async function openPicture(
  input: PictureFile & { reduction: Reduction | null },
): Promise<{ bitmap: ImageBitmap; natural?: Size; notes?: readonly Problem[] }> {
  const { format, asStored, reduction } = input;
  let { bytes } = input;
  if (format !== 'jpeg' || isCmykJpeg(new DataView(bytes))) return (await otherPictures()).decodeOther(input);
  if (!asStored && lacksAdobeRgbProfile(new DataView(bytes))) {
    bytes = (await import('../formats/picture/color/adobe-rgb.ts')).withAdobeRgbProfile(new Uint8Array(bytes)).buffer;
  }
  // Premultiplying does not change a JPEG's pixels, and it lets the bitmap be shrunk without a full-size copy.
  const options = { ...PREMULTIPLIED, colorSpaceConversion: asStored ? 'none' : 'default' } as const;
  const reduced = reduction && (await decodeReduced(bytes, reduction, options));
  return reduced
    ? { bitmap: reduced, natural: reduction.natural }
    : { bitmap: await decodeInBrowser({ ...input, bytes }, options) };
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
    if (input.format !== 'jpeg') bitmap = await converted(bitmap, STRAIGHT);
  }
  return { bitmap, opaque: input.format === 'jpeg' || (await otherPictures()).isOpaque(bitmap) };
}
