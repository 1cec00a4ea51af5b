/** Loads fonts into the page, and measures text in them with a 2D canvas. */
import '@fontsource/arimo/400.css';
import '@fontsource/arimo/400-italic.css';
import '@fontsource/arimo/700.css';
import '@fontsource/arimo/700-italic.css';
import { problemOf } from '../../../schema/diagnostics/diagnostic.ts';
import { DEFAULT_FONT, type StockFont, stockFontOf } from '../../../schema/show/fonts.ts';
import type { FileName, Text } from '../../../schema/show/show.ts';
import type { LoadContext } from '../../scene/object-content.ts';
import { type Extent, type Metrics, PIXELS_PER_EM } from '../../text/layout.ts';
import { GLYPH_WIDTH } from '../../text/place-text.ts';

const MAX_CACHED_EXTENTS = 20_000;

export interface Typeface extends Metrics {
  /** Sets up a canvas to draw in this typeface, at a size of `PIXELS_PER_EM`. */
  use(context: OffscreenCanvasRenderingContext2D, rightToLeft: boolean): void;
}

function cssFont({ families, bold, italic }: StockFont): string {
  return `${italic ? 'italic ' : ''}${bold ? 'bold ' : ''}${PIXELS_PER_EM}px ${families}`;
}

function canvasTypeface(font: string): Typeface {
  const measuringContext = new OffscreenCanvas(1, 1).getContext('2d') as OffscreenCanvasRenderingContext2D;
  const extents = new Map<string, Extent>();
  const use: Typeface['use'] = (context, rightToLeft) => {
    context.font = font;
    context.textRendering = 'geometricPrecision';
    context.textAlign = 'left';
    context.direction = rightToLeft ? 'rtl' : 'ltr';
  };
  const measureUncached = (text: string, rightToLeft: boolean): Extent => {
    use(measuringContext, rightToLeft);
    const metrics = measuringContext.measureText(text);
    const across = GLYPH_WIDTH / PIXELS_PER_EM;
    return {
      advance: metrics.width * across,
      left: -metrics.actualBoundingBoxLeft * across,
      right: metrics.actualBoundingBoxRight * across,
      bottom: -metrics.actualBoundingBoxDescent / PIXELS_PER_EM,
      top: metrics.actualBoundingBoxAscent / PIXELS_PER_EM,
    };
  };
  const measure = (text: string, rightToLeft = false): Extent => {
    if (extents.size > MAX_CACHED_EXTENTS) extents.clear();
    const key = `${rightToLeft ? 'r' : 'l'}${text}`;
    const extent = extents.get(key) ?? measureUncached(text, rightToLeft);
    extents.set(key, extent);
    return extent;
  };
  return { use, measure };
}

/** The CSS family name given to each font file, by the file's URL. Fonts stay loaded for the life of the page. */
const families = new Map<string, Promise<string>>();
/** The typefaces made so far, by their CSS `font` value. */
const typefaces = new Map<string, Typeface>();

async function addFont(family: string, bytes: Promise<ArrayBuffer>): Promise<string> {
  document.fonts.add(await new FontFace(family, await bytes).load());
  return family;
}

async function fontOf({ name, at }: FileName, { files, report }: LoadContext): Promise<StockFont> {
  try {
    const file = await files.find(name);
    const family = families.get(file.url) ?? addFont(`show-font-${families.size}`, files.read(file));
    families.set(file.url, family);
    const font = { ...DEFAULT_FONT, families: `${await family}, ${DEFAULT_FONT.families}` };
    files.onLoaded?.(file);
    return font;
  } catch (error) {
    const stock = stockFontOf(name);
    if (stock) return stock;
    const advice = 'Name a TrueType, OpenType or WOFF file. The built-in font is used instead.';
    report(problemOf(error, { code: 'font-unreadable', message: `Cannot read the font ${name}`, advice }), at);
    return DEFAULT_FONT;
  }
}

/** Resolves once the typeface can measure and draw every character of the text. */
export async function loadTypeface({ font, text }: Text, context: LoadContext): Promise<Typeface> {
  return stockTypeface(font ? await fontOf(font, context) : DEFAULT_FONT, text);
}

export async function stockTypeface(font: StockFont, text: string): Promise<Typeface> {
  const css = cssFont(font);
  await document.fonts.load(css, text);
  const typeface = typefaces.get(css) ?? canvasTypeface(css);
  typefaces.set(css, typeface);
  return typeface;
}
