import type { PictureFormat } from './identify.ts';
import type { Pixels } from './pixels.ts';

type Decode = (bytes: Uint8Array, path: string) => Pixels;

/** The formats that no browser decodes. */
export const PICTURE_DECODERS: Partial<Record<PictureFormat, () => Promise<Decode>>> = {
  sgi: async () => (await import('./sgi.ts')).decodeSgi,
  tga: async () => (await import('./tga.ts')).decodeTga,
  dds: async () => (await import('./dds.ts')).decodeDds,
  tiff: async () => (await import('./tiff.ts')).decodeTiff,
};
