/** Decodes the pictures that browsers cannot. Each format's code is loaded on first use. */
import type { PictureFormat } from './picture/identify.ts';
import { isCmykJpeg } from './picture/jpeg.ts';
import type { PictureOptions, Pixels, ReadPicture } from './picture/pixels.ts';

type Decode = (bytes: Uint8Array, options: PictureOptions) => Promise<ReadPicture>;

const withoutNotes = (pixels: Pixels): ReadPicture => ({ ...pixels, notes: [] });

const DECODERS: Partial<Record<PictureFormat, Decode>> = {
  sgi: async (bytes, { path }) => withoutNotes((await import('./picture/sgi.ts')).decodeSgi(bytes, path)),
  tga: async (bytes, { path }) => withoutNotes((await import('./picture/tga.ts')).decodeTga(bytes, path)),
  dds: async (bytes, { path }) => withoutNotes((await import('./picture/dds.ts')).decodeDds(bytes, path)),
  tiff: async (bytes, options) => (await import('./picture/tiff/tiff.ts')).decodeTiff(bytes, options),
  heic: async (bytes, options) => (await import('./picture/heic/heic.ts')).decodeHeic(bytes, options),
};

/** Returns null for a picture that is left to the browser. Rejects with a `ProblemError`. */
export async function readPicture(
  bytes: Uint8Array,
  format: PictureFormat,
  options: PictureOptions,
): Promise<ReadPicture | null> {
  if (format === 'jpeg' && isCmykJpeg(new DataView(bytes.buffer, bytes.byteOffset, bytes.length))) {
    return (await import('./picture/color/cmyk-jpeg.ts')).decodeCmykJpeg(bytes, options);
  }
  return DECODERS[format]?.(bytes, options) ?? null;
}
