import type { Color, FileName } from './types.ts';

/** A font that comes with the player, or a font file. */
export type Typeface = 'sans' | 'serif' | 'mono' | FileName;

/** A theme file, with everything that it takes from the themes that it extends. */
export interface Theme {
  readonly colors: Readonly<Record<'background' | 'text' | 'accent' | 'muted', Color>>;
  readonly fonts: Readonly<Record<'title' | 'body' | 'code', Typeface>>;
  readonly background: FileName | null;
  readonly logo: FileName | null;
  readonly footer: string;
  readonly slideNumbers: boolean;
}

export const LAYOUT_NAMES = ['cover', 'section', 'split', 'columns', 'grid', 'full'] as const;
export type LayoutName = (typeof LAYOUT_NAMES)[number];

/** This is the contrast that WCAG 2 asks of ordinary text, at level AA. */
export const READABLE_CONTRAST = 4.5;

/** Returns WCAG's relative luminance, from 0 for black to 1 for white. */
function luminanceOf([red, green, blue]: Color): number {
  const linear = (value: number): number => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
  return 0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue);
}

/** Returns WCAG's contrast ratio, from 1 to 21. */
export function contrastOf(a: Color, b: Color): number {
  const ratio = (luminanceOf(a) + 0.05) / (luminanceOf(b) + 0.05);
  return Math.max(ratio, 1 / ratio);
}
