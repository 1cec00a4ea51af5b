/** A text's size and place on the slide, whoever measures its font. */
import type { Text, Vec3 } from '../../schema/show/show.ts';
import type { SlideGeometry } from '../protocol/messages.ts';
import { layOutText, type Metrics, type TextLayout } from './layout.ts';

export interface TextSetting {
  readonly layout: TextLayout;
  /** With the text cursor resolved. */
  readonly position: Vec3;
  readonly emMetres: number;
}

/** Present3D draws glyphs 110 pixels wide to an em of 120. */
export const GLYPH_WIDTH = 11 / 12;
/** How far below a text's lowest ink the cursor goes, in that text's ems. */
const CURSOR_DROP = 1.5;
/** A size in pixels is taken as of Present3D's screen, so that the text is the same on every display. */
const SCREEN_HEIGHT_PIXELS = 1024;

/** `cursorY` is the `cursorBelow` of the text that this one follows, else 0. */
export function setText(text: Text, metrics: Metrics, { width, height }: SlideGeometry, cursorY: number): TextSetting {
  const [x, y, z] = text.placement.position;
  const size = text.sizeMode === 'screen' ? (text.characterSize / SCREEN_HEIGHT_PIXELS) * (1 - z) : text.characterSize;
  const emMetres = size * height;
  const layout = layOutText(text.text.replaceAll('\t', '\u2002'), (text.wrapWidth * width) / emMetres, text, metrics);
  return { layout, emMetres, position: [x, y + cursorY, z] };
}

export function cursorBelow({ position, layout, emMetres }: TextSetting, { height }: SlideGeometry): number {
  return position[1] + ((layout.ink.bottom - CURSOR_DROP) * emMetres) / height;
}
