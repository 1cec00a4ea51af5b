/** Reads the header of a DirectDraw Surface file, and the DX10 header that may follow it. */
import type { BlockFormat } from '../../picture/s3tc.ts';
import { textOf, viewOf } from '../common/head.ts';
import { unsupportedVolume } from '../common/notes.ts';
import type { Triple } from '../description.ts';
import { unreadableVolume } from '../limits.ts';

export type Component = 'uint8' | 'uint16' | 'float16' | 'float32';

export type PixelFormat =
  | { readonly kind: 'blocks'; readonly blocks: BlockFormat | 'bc4' }
  /** Each mask picks the bits of one channel from a pixel: grey, or red, green and blue, or those and alpha. */
  | { readonly kind: 'masks'; readonly bytes: number; readonly masks: readonly number[] }
  | { readonly kind: 'components'; readonly component: Component; readonly channels: 1 | 3 | 4 };

export interface DdsHeader {
  readonly size: Triple;
  readonly format: PixelFormat;
  /** This is the offset of the largest mipmap level, which has all its slices in a row. */
  readonly dataStart: number;
  /** This is true for a cube map or an array of pictures. */
  readonly hasOtherSurfaces: boolean;
}

const [HEADER_BYTES, DX10_BYTES] = [128, 20];
const [HAS_ALPHA, ONLY_ALPHA, HAS_CODE, RGB, GREY] = [0x1, 0x2, 0x4, 0x40, 0x20000];
const [HAS_DEPTH, IS_CUBE_MAP, IS_VOLUME, TEXTURE_3D] = [0x800000, 0x200, 0x200000, 4];

const blocks = (format: BlockFormat | 'bc4'): PixelFormat => ({ kind: 'blocks', blocks: format });
const masked = (bytes: number, ...masks: number[]): PixelFormat => ({ kind: 'masks', bytes, masks });
const plain = (component: Component, channels: 1 | 3 | 4): PixelFormat => ({ kind: 'components', component, channels });

/** The key is four letters, or the number of a Direct3D 9 format. */
const CODES = new Map<string | number, PixelFormat>([
  ['DXT1', blocks('dxt1')],
  ['DXT2', blocks('dxt3')],
  ['DXT3', blocks('dxt3')],
  ['DXT4', blocks('dxt5')],
  ['DXT5', blocks('dxt5')],
  ['ATI1', blocks('bc4')],
  ['BC4U', blocks('bc4')],
  [36, plain('uint16', 4)],
  [111, plain('float16', 1)],
  [113, plain('float16', 4)],
  [114, plain('float32', 1)],
  [116, plain('float32', 4)],
]);

/** Each row lists the numbers of the DXGI formats that are stored alike. */
const DXGI_FORMATS: readonly (readonly [readonly number[], PixelFormat])[] = [
  [[2], plain('float32', 4)],
  [[6], plain('float32', 3)],
  [[10], plain('float16', 4)],
  [[11, 12], plain('uint16', 4)],
  [[24, 25], masked(4, 0x3ff, 0xffc00, 0x3ff00000, 0xc0000000)],
  [[27, 28, 29, 30], plain('uint8', 4)],
  [[41], plain('float32', 1)],
  [[54], plain('float16', 1)],
  [[56, 57], plain('uint16', 1)],
  [[60, 61, 62, 65], plain('uint8', 1)],
  [[70, 71, 72], blocks('dxt1')],
  [[73, 74, 75], blocks('dxt3')],
  [[76, 77, 78], blocks('dxt5')],
  [[79, 80], blocks('bc4')],
  [[85], masked(2, 0xf800, 0x7e0, 0x1f)],
  [[86], masked(2, 0x7c00, 0x3e0, 0x1f, 0x8000)],
  [[87, 90, 91], masked(4, 0xff0000, 0xff00, 0xff, 0xff000000)],
  [[88, 92, 93], masked(4, 0xff0000, 0xff00, 0xff)],
  [[115], masked(2, 0xf00, 0xf0, 0xf, 0xf000)],
];

function maskedFormat(field: (offset: number) => number): PixelFormat | undefined {
  const [flags, bytes] = [field(80), field(88) / 8];
  const [red, green, blue] = [field(92), field(96), field(100)];
  const alpha = flags & HAS_ALPHA ? field(104) : 0;
  if (![1, 2, 3, 4].includes(bytes) || !(flags & (RGB | GREY | ONLY_ALPHA))) return undefined;
  if (flags & RGB && (green || blue)) return masked(bytes, red, green, blue, ...(alpha ? [alpha] : []));
  if (bytes > 1 && flags & GREY && flags & HAS_ALPHA) {
    // Some programs give both channels the wrong masks, so the halves of the pixel are taken instead.
    const low = 2 ** (4 * bytes) - 1;
    return masked(bytes, low, low, low, low * (low + 1));
  }
  if (red && alpha) return masked(bytes, red, red, red, alpha);
  return bytes <= 2 ? plain(bytes === 1 ? 'uint8' : 'uint16', 1) : undefined;
}

export function readDdsHeader(bytes: Uint8Array): DdsHeader {
  const view = viewOf(bytes);
  const field = (offset: number): number => {
    if (offset + 4 > bytes.length) throw unreadableVolume('it ends within its header');
    return view.getUint32(offset, true);
  };
  const letters = field(80) & HAS_CODE ? textOf(bytes.subarray(84, 88)) : null;
  const isDx10 = letters === 'DX10';
  let format: PixelFormat | undefined;
  if (isDx10) format = DXGI_FORMATS.find(([numbers]) => numbers.includes(field(HEADER_BYTES)))?.[1];
  else format = letters === null ? maskedFormat(field) : (CODES.get(letters) ?? CODES.get(field(84)));
  if (!format) {
    const advice = 'Save it as grey, RGB or RGBA, either uncompressed or as DXT1, DXT3, DXT5 or BC4.';
    throw unsupportedVolume('is a DDS with an unusual pixel format', advice);
  }
  // As in OpenSceneGraph, DXT1 has alpha only if the header says so.
  if (letters === 'DXT1' && !(field(80) & HAS_ALPHA)) format = blocks('dxt1-opaque');
  const isVolume = field(8) & HAS_DEPTH || field(112) & IS_VOLUME || (isDx10 && field(132) === TEXTURE_3D);
  return {
    size: [field(16), field(12), (isVolume && field(24)) || 1],
    format,
    dataStart: HEADER_BYTES + (isDx10 ? DX10_BYTES : 0),
    hasOtherSurfaces: Boolean(field(112) & IS_CUBE_MAP) || (isDx10 && field(140) > 1),
  };
}
