/** Measures text from font files, to match what the page measures with a canvas. */

import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { create, type Font } from 'fontkit';
import { eastAsianWidth } from 'get-east-asian-width';
import { DEFAULT_FONT, type StockFont } from '../../../../schema/show/fonts.ts';
import type { Extent, Metrics } from '../../../text/layout.ts';
import { GLYPH_WIDTH } from '../../../text/place-text.ts';

export type LazyFont = () => Font;

/** Each packaged font is split into a file for each of these subsets. The most commonly needed come first. */
const SUBSETS = 'latin latin-ext cyrillic greek hebrew vietnamese cyrillic-ext greek-ext'.split(' ');
/** The size in ems that is assumed for a character that the page would take from an unknown system font. */
const GUESS = { narrow: 0.5, wide: 1, bottom: -0.1, top: 0.75 };
const MAX_CACHED_EXTENTS = 20_000;

const stockMetrics = new Map<string, Promise<Metrics | null>>();
const packaged = new Map<string, LazyFont[]>();

/** Throws if the bytes are not a usable font. */
export function openFont(bytes: Uint8Array): Font {
  const opened = create(bytes);
  const font = 'fonts' in opened ? opened.fonts[0] : opened;
  // fontkit reads a font's tables on first use, so a truncated file is noticed only when some text is laid out.
  if (!font || !(font.layout('Az').bbox && font.unitsPerEm > 0)) throw new Error('it has no glyphs');
  return font;
}

/** Lists the parts of the font in the package `@fontsource/NAME`. Each is read when it is first needed. */
export function packagedFonts(name: string, weight: number, italic: boolean): LazyFont[] {
  const key = `${name} ${weight} ${italic}`;
  const known = packaged.get(key);
  if (known) return known;
  const folder = dirname(createRequire(import.meta.url).resolve(`@fontsource/${name}`));
  const paths = SUBSETS.map((subset) =>
    join(folder, 'files', `${name}-${subset}-${weight}-${italic ? 'italic' : 'normal'}.woff2`),
  );
  const fonts = paths
    .filter((path) => existsSync(path))
    .map((path) => {
      let font: Font | undefined;
      return (): Font => {
        font ??= openFont(readFileSync(path));
        return font;
      };
    });
  packaged.set(key, fonts);
  return fonts;
}

export function builtInFonts({ bold, italic }: Pick<StockFont, 'bold' | 'italic'>): LazyFont[] {
  return packagedFonts('arimo', bold ? 700 : 400, italic);
}

function extentIn(font: Font | undefined, text: string): Extent {
  if (!font) {
    const widths = [...text.replace(/[\p{M}\p{Cf}]/gu, '')].map((each) =>
      eastAsianWidth(each.codePointAt(0) ?? 0) === 2 ? GUESS.wide : GUESS.narrow,
    );
    const advance = widths.reduce((sum, width) => sum + width, 0) * GLYPH_WIDTH;
    return { advance, left: 0, right: advance, bottom: GUESS.bottom, top: GUESS.top };
  }
  const { advanceWidth, bbox } = font.layout(text);
  const ems = (units: number): number => (Number.isFinite(units) ? units / font.unitsPerEm : 0);
  return {
    advance: ems(advanceWidth) * GLYPH_WIDTH,
    left: ems(bbox.minX) * GLYPH_WIDTH,
    right: ems(bbox.maxX) * GLYPH_WIDTH,
    bottom: ems(bbox.minY),
    top: ems(bbox.maxY),
  };
}

/** Each character is taken from the first font that has it. */
export function metricsOf(fonts: readonly LazyFont[]): Metrics {
  const extents = new Map<string, Extent>();
  const measureUncached = (text: string): Extent => {
    const runs: { font: Font | undefined; text: string }[] = [];
    for (const character of text) {
      const font = fonts.find((each) => each().hasGlyphForCodePoint(character.codePointAt(0) ?? 0))?.();
      const last = runs.at(-1);
      if (last && last.font === font) last.text += character;
      else runs.push({ font, text: character });
    }
    const [first, ...rest] = runs.map((run) => extentIn(run.font, run.text));
    return rest.reduce(
      (before, next) => ({
        advance: before.advance + next.advance,
        left: before.left,
        right: before.advance + next.right,
        bottom: Math.min(before.bottom, next.bottom),
        top: Math.max(before.top, next.top),
      }),
      first ?? { advance: 0, left: 0, right: 0, bottom: 0, top: 0 },
    );
  };
  return {
    measure(text) {
      if (extents.size > MAX_CACHED_EXTENTS) extents.clear();
      const extent = extents.get(text) ?? measureUncached(text);
      extents.set(text, extent);
      return extent;
    },
  };
}

export function metricsOfFont(font: Font): Metrics {
  return metricsOf([() => font, ...builtInFonts(DEFAULT_FONT)]);
}

const builtInMetrics = new Map<string, Metrics>();

export function metricsOfBuiltIn(font: Pick<StockFont, 'bold' | 'italic'>): Metrics {
  const key = `${font.bold} ${font.italic}`;
  const variant = ({ bold = false, italic = false }: Partial<Record<'bold' | 'italic', boolean>>): Metrics =>
    metricsOfBuiltIn({ bold: bold || font.bold, italic: italic || font.italic });
  const metrics = builtInMetrics.get(key) ?? { ...metricsOf(builtInFonts(font)), variant };
  builtInMetrics.set(key, metrics);
  return metrics;
}

async function findStockMetrics(stock: StockFont): Promise<Metrics | null> {
  if (stock.families === DEFAULT_FONT.families) return metricsOfBuiltIn(stock);
  const families = stock.families.replaceAll('"', '').replaceAll(', ', ',').replaceAll('-', '\\-');
  const pattern = `${families}${stock.bold ? ':bold' : ''}${stock.italic ? ':italic' : ''}`;
  try {
    const { stdout } = await promisify(execFile)('fc-match', ['--format=%{file}', pattern]);
    return metricsOfFont(openFont(readFileSync(stdout)));
  } catch {
    return null;
  }
}

/** Returns null for a system font if fontconfig is not there to find its file, or the file cannot be read. */
export function metricsOfStock(stock: StockFont): Promise<Metrics | null> {
  const key = JSON.stringify(stock);
  const metrics = stockMetrics.get(key) ?? findStockMetrics(stock);
  stockMetrics.set(key, metrics);
  return metrics;
}
