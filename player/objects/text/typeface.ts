/** Loads fonts into the page, and measures text in them with a 2D canvas. */
import '@fontsource/arimo/400.css';
import '@fontsource/arimo/400-italic.css';
import '@fontsource/arimo/700.css';
import '@fontsource/arimo/700-italic.css';
import { problemOf } from '../../../schema/diagnostics/diagnostic.ts';
import { DEFAULT_FONT, type StockFont, stockFontOf } from '../../../schema/show/fonts.ts';
import type { FileName, Text, WordStyle } from '../../../schema/show/show.ts';
import type { LoadContext } from '../../scene/object-content.ts';
import { type Extent, type Metrics, PIXELS_PER_EM } from '../../text/layout.ts';
import { GLYPH_WIDTH } from '../../text/place-text.ts';

const MAX_CACHED_EXTENTS = 20_000;

export interface Typeface extends Metrics {
  /** Sets up a canvas to draw in this typeface, at a size of `PIXELS_PER_EM`. */
  use(context: OffscreenCanvasRenderingContext2D, rightToLeft: boolean): void;
  variant(style: WordStyle): Typeface;
}

function cssFont({ families, bold, italic }: StockFont): string {
  return `${italic ? 'italic ' : ''}${bold ? 'bold ' : ''}${PIXELS_PER_EM}px ${families}`;
}

function withStyle(font: StockFont, { bold, italic }: WordStyle): StockFont {
  return { ...font, ...(bold && { bold }), ...(italic && { italic }) };
}

function canvasTypeface(stock: StockFont): Typeface {
  const font = cssFont(stock);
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
  return { use, measure, variant: (style) => typefaceOf(withStyle(stock, style)) };
}

/** The CSS family name given to each font file, by the file's URL. Fonts stay loaded for the life of the page. */
const families = new Map<string, Promise<string>>();
/** The typefaces made so far, by their CSS `font` value. */
const typefaces = new Map<string, Typeface>();

async function addFont(family: string, bytes: Promise<ArrayBuffer>): Promise<string> {
  document.fonts.add(await new FontFace(family, await bytes).load());
  return family;
}

/** Returns null, with a diagnostic, if the file cannot be read and no system font stands in for it. */
export async function fontOf({ name, at }: FileName, { files, report }: LoadContext): Promise<StockFont | null> {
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
    return null;
  }
}

/** A font file that cannot be fetched, as from a site that was copied only in part, leaves the system's fonts. */
export async function loadFont(css: string, text: string): Promise<void> {
  await document.fonts.load(css, text).catch(() => undefined);
}

function typefaceOf(font: StockFont): Typeface {
  const typeface = typefaces.get(cssFont(font)) ?? canvasTypeface(font);
  typefaces.set(cssFont(font), typeface);
  return typeface;
}

/** Adds the player's own fonts for the characters that the system lacks, and warns of any that are still missing. */
async function withScriptFonts(font: StockFont, { text, at }: Text, { report }: LoadContext): Promise<StockFont> {
  // Most shows have only Latin letters, and never load the code for other scripts.
  if (!/[^\s -\u017f\u2010-\u2027]/.test(text)) return font;
  const { missingCharacters, missingGlyphProblems, scriptFamiliesFor } = await import('./script-fonts.ts');
  await loadFont(cssFont(font), text);
  const missing = missingCharacters(cssFont(font), text).join('');
  const extended = { ...font, families: [font.families, ...(await scriptFamiliesFor(missing))].join(', ') };
  await loadFont(cssFont(extended), missing);
  for (const problem of missingGlyphProblems(missingCharacters(cssFont(extended), missing))) report(problem, at);
  return extended;
}

/** Resolves once the typeface can measure and draw every character of the text, in each of its styles. */
export async function loadTypeface(text: Text, context: LoadContext): Promise<Typeface> {
  const font = await withScriptFonts((text.font && (await fontOf(text.font, context))) ?? DEFAULT_FONT, text, context);
  await Promise.all(
    (text.spans ?? []).map(({ start, end, style }) =>
      stockTypeface(withStyle(font, style), text.text.slice(start, end)),
    ),
  );
  return stockTypeface(font, text.text);
}

export async function stockTypeface(font: StockFont, text: string): Promise<Typeface> {
  await loadFont(cssFont(font), text);
  return typefaceOf(font);
}
