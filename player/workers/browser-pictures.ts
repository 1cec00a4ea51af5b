/** Has the browser decode a whole picture. This runs in the decoder worker. */
import type { PictureFormat } from '../formats/picture/identify.ts';
import { corruptPicture } from '../formats/picture/pixels.ts';

export interface PictureFile {
  readonly bytes: ArrayBuffer;
  readonly format: PictureFormat;
  readonly path: string;
  /** If this is true, the profile of an RGB or grey picture is ignored. */
  readonly asStored: boolean;
}

export function decodeInBrowser(
  { bytes, format, path }: PictureFile,
  options: ImageBitmapOptions,
): Promise<ImageBitmap> {
  return createImageBitmap(new Blob([bytes]), { ...options, imageOrientation: 'from-image' }).catch(() => {
    throw corruptPicture(path, `it starts as ${format.toUpperCase()} but cannot be decoded`);
  });
}
