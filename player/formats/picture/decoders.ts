import type { PictureFormat } from './identify.ts';
import type { Pixels } from './pixels.ts';

type Decode = (bytes: Uint8Array, path: string) => Pixels;

/** These decode the formats that browsers do not. Each is loaded on first use. */
export const PICTURE_DECODERS: Partial<Record<PictureFormat, () => Promise<Decode>>> = {
  sgi: async () => (await import('./sgi.ts')).decodeSgi,
  tga: async () => (await import('./tga.ts')).decodeTga,
  dds: async () => (await import('./dds.ts')).decodeDds,
  tiff: async () => (await import('./tiff.ts')).decodeTiff,
};
