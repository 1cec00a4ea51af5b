/** Works out a text's size and position on the slide. The page and `p3d check` share it, each with its own metrics. */
import type { Text, Vec3 } from '../../schema/show/show.ts';
import type { SlideGeometry } from '../protocol/session.ts';
import { layOutText, type Metrics, type TextLayout } from './layout.ts';

export interface PlacedText {
  readonly layout: TextLayout;
  /** The position on the slide, with the text cursor's height added. */
  readonly position: Vec3;
  readonly emMetres: number;
}

/** Present3D narrows its glyphs: it draws them 110 pixels wide for an em of 120 pixels. */
export const GLYPH_WIDTH = 11 / 12;
/** The distance from a text's lowest ink down to the cursor, in that text's ems. */
const CURSOR_DROP = 1.5;
/** Sizes in pixels refer to a screen of this height, Present3D's, so that text looks the same on every display. */
const SCREEN_HEIGHT_PIXELS = 1024;

/**
 * Lays a text out on the slide. `cursorY` is `cursorBelow` of the text that this one follows, or 0 if it follows none.
 */
export function placeText(text: Text, metrics: Metrics, { width, height }: SlideGeometry, cursorY: number): PlacedText {
  const [x, y, z] = text.placement.position;
  const size = text.sizeMode === 'screen' ? (text.characterSize / SCREEN_HEIGHT_PIXELS) * (1 - z) : text.characterSize;
  const emMetres = size * height;
  const words = text.text.replaceAll('\t', '\u2002');
  const { box } = text.placement;
  if (!box) {
    const layout = layOutText(words, (text.wrapWidth * width) / emMetres, text, metrics);
    return { layout, emMetres, position: [x, y + cursorY, z] };
  }
  const [left, bottom, right, top] = box;
  const alignY = text.alignY === 'baseline' ? 'top' : text.alignY;
  const layout = layOutText(words, ((right - left) * width) / emMetres, { ...text, alignY }, metrics);
  return {
    layout,
    emMetres,
    position: [{ left, center: x, right }[text.alignX], { top, center: y, bottom }[alignY], 0],
  };
}

/** Returns the y of the text cursor after this text, in slide coordinates. */
export function cursorBelow({ position, layout, emMetres }: PlacedText, { height }: SlideGeometry): number {
  return position[1] + ((layout.ink.bottom - CURSOR_DROP) * emMetres) / height;
}
