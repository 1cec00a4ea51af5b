export type ColorSpace = 'gray' | 'rgb' | 'cmyk' | 'lab';

export const CHANNELS: Readonly<Record<ColorSpace, number>> = { gray: 1, rgb: 3, cmyk: 4, lab: 3 };

/** Levels are samples that span the whole range of their type. */
export type Levels = Uint8Array | Uint16Array;

export function maxLevelOf(levels: Levels): number {
  return levels instanceof Uint8Array ? 0xff : 0xffff;
}
