/** Loads a theme's fonts into the page, and measures words in them. */

import type { FilePosition } from '../../../schema/diagnostics/diagnostic.ts';
import type { StockFont } from '../../../schema/show/fonts.ts';
import { isObject, textOf } from '../../../schema/show/items.ts';
import type { FileName, Show, Typeface } from '../../../schema/show/show.ts';
import type { LoadContext } from '../../scene/object-content.ts';
import type { Font } from '../../text/rich/marks.ts';
import { typefacesOf, type Words } from '../../text/rich/typefaces.ts';
import { missingGlyphProblems } from '../../text/scripts.ts';
import { missingCharacters, scriptFamiliesFor } from '../text/script-fonts.ts';
import { fontOf, loadFont } from '../text/typeface.ts';
import './font-faces.ts';

/** Words are measured and drawn at this size, and scaled from there, so that their widths do not depend on the zoom. */
export const FONT_PIXELS = 100;
const MAX_CACHED_WIDTHS = 50_000;
/** The layout adds these characters to a text, in numbers of items and at soft hyphens. */
const ADDED_CHARACTERS = '0.- ';

const FAMILIES = { sans: 'Inter', serif: '"Source Serif 4", Inter', mono: '"JetBrains Mono", Inter' };

export interface Fonts {
  /** Sets up a canvas to draw in a font, at a size of `FONT_PIXELS`. */
  use(canvas: OffscreenCanvasRenderingContext2D, font: Font): void;
  advance(text: string, font: Font): number;
}

const measuring = new OffscreenCanvas(1, 1).getContext('2d') as OffscreenCanvasRenderingContext2D;
const widths = new Map<string, number>();
const kanaByShow = new WeakMap<Show, string>();

/** Japanese and Chinese draw the same characters differently. A show that has any kana is taken to be Japanese. */
function kanaIn(show: Show): string {
  const find = (): string =>
    /[\p{sc=Hiragana}\p{sc=Katakana}]/u.exec(show.items.filter(isObject).map(textOf).join())?.[0] ?? '';
  const kana = kanaByShow.get(show) ?? find();
  kanaByShow.set(show, kana);
  return kana;
}

/** A name such as `arialbd.ttf` may stand for a system font, which is then bold or italic throughout. */
async function stockOf(typeface: Typeface, role: Font['role'], context: LoadContext): Promise<StockFont> {
  const usual = typeof typeface === 'string' ? FAMILIES[typeface] : role === 'code' ? FAMILIES.mono : FAMILIES.sans;
  const font = typeof typeface === 'string' ? null : await fontOf(typeface, context);
  if (!font) return { families: usual, bold: false, italic: false };
  // The generic family at the end of a list would hide the fonts that follow it.
  return { ...font, families: `${font.families.replace(/, (sans-serif|serif|monospace)$/, '')}, ${usual}` };
}

function setFont(canvas: OffscreenCanvasRenderingContext2D, css: string, { role }: Font): void {
  canvas.font = css;
  // Any spacing at all turns ligatures off, so that `->` and `!=` in code look as they are typed.
  canvas.letterSpacing = role === 'code' ? '0.001px' : '0px';
  canvas.textRendering = 'geometricPrecision';
}

/**
 * Resolves once each of the words can be measured and drawn in its font, and warns at `at` of any character that no font
 * has. `own` is the font file that the author gave the text.
 */
export async function loadFonts(
  words: readonly Words[],
  own: FileName | null,
  at: FilePosition,
  context: LoadContext,
): Promise<Fonts> {
  const all = words.map(({ text }) => text).join('');
  const typefaces = typefacesOf(context.show.theme, own);
  const roles = [...new Set(words.map(({ font }) => font.role))];
  const [scripts, ...stocks] = await Promise.all([
    scriptFamiliesFor(/\p{sc=Han}/u.test(all) ? all + kanaIn(context.show) : all),
    ...roles.map((role) => stockOf(typefaces[role], role, context)),
  ]);
  const cssOf = ({ role, bold, italic }: Font): string => {
    const stock = stocks[roles.indexOf(role)];
    const families = [stock?.families ?? FAMILIES.sans, ...scripts, 'sans-serif'];
    // A font file for titles is drawn as it is, because a thickened copy of it would look smudged.
    const isBold = stock?.bold || (bold && (role !== 'title' || typeof typefaces.title === 'string'));
    return `${italic || stock?.italic ? 'italic ' : ''}${isBold ? 600 : 400} ${FONT_PIXELS}px ${families.join(', ')}`;
  };
  const texts = new Map<string, string>();
  for (const { text, font } of words) texts.set(cssOf(font), (texts.get(cssOf(font)) ?? ADDED_CHARACTERS) + text);
  await Promise.all([...texts].map(([css, text]) => loadFont(css, text)));
  const missing = new Set([...texts].flatMap(([css, text]) => missingCharacters(css, text)));
  for (const problem of missingGlyphProblems([...missing])) context.report(problem, at);

  return {
    use: (canvas, font) => setFont(canvas, cssOf(font), font),
    advance(text, font) {
      const css = cssOf(font);
      const key = `${css}\n${text}`;
      const known = widths.get(key);
      if (known !== undefined) return known;
      if (widths.size > MAX_CACHED_WIDTHS) widths.clear();
      setFont(measuring, css, font);
      const width = measuring.measureText(text).width / FONT_PIXELS;
      widths.set(key, width);
      return width;
    },
  };
}
