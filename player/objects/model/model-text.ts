import { DEFAULT_FONT, stockFontOf } from '../../../schema/show/fonts.ts';
import type { TextBitmap, TextSpec } from '../../formats/model/resource-loader.ts';
import { layOutText, PIXELS_PER_EM } from '../../text/layout.ts';
import { GLYPH_WIDTH } from '../../text/place-text.ts';
import { stockTypeface } from '../text/typeface.ts';

const MAX_PIXELS_PER_EM = 96;
const MAX_SIDE_PIXELS = 2048;
const MARGIN_PIXELS = 1;

/** Draws the text of a text node in a model as white glyphs on a transparent background. */
export async function rasterizeText(spec: TextSpec): Promise<TextBitmap> {
  const typeface = await stockTypeface(stockFontOf(spec.font) ?? DEFAULT_FONT, spec.text);
  const { runs, ink } = layOutText(spec.text, spec.wrapEms, spec, typeface);
  const scale = Math.min(MAX_PIXELS_PER_EM, MAX_SIDE_PIXELS / Math.max(ink.right - ink.left, ink.top - ink.bottom));
  const [left, top] = [ink.left - MARGIN_PIXELS / scale, ink.top + MARGIN_PIXELS / scale];
  const width = Math.ceil((ink.right - left) * scale) + MARGIN_PIXELS;
  const height = Math.ceil((top - ink.bottom) * scale) + MARGIN_PIXELS;
  const context = new OffscreenCanvas(width, height).getContext('2d', {
    willReadFrequently: true,
  }) as OffscreenCanvasRenderingContext2D;
  for (const { text, x, y, rightToLeft } of runs) {
    typeface.use(context, rightToLeft);
    context.setTransform(
      (scale * GLYPH_WIDTH) / PIXELS_PER_EM,
      0,
      0,
      scale / PIXELS_PER_EM,
      (x - left) * scale,
      (top - y) * scale,
    );
    context.fillText(text, 0, 0);
  }
  const { data } = context.getImageData(0, 0, width, height);
  // Transparent pixels are made white too, or texture filtering would darken the glyphs' edges.
  for (let at = 0; at < data.length; at += 4) data.fill(255, at, at + 3);
  return {
    bounds: { left, top, right: left + width / scale, bottom: top - height / scale },
    pixels: { width, height, data },
  };
}
