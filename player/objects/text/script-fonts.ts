/** Loads the player's own fonts for scripts other than Latin, Greek and Cyrillic, and finds what no font has. */
import { type ScriptFont, scriptFontsFor, unusualCharacters } from '../../text/scripts.ts';

export { missingGlyphProblems } from '../../text/scripts.ts';

/** A style sheet only declares its fonts. The browser fetches a file once a character in its range is drawn. */
const STYLE_SHEETS: Readonly<Record<ScriptFont, () => Promise<unknown>>> = {
  jp: () => import('@fontsource-variable/noto-sans-jp/wght.css'),
  kr: () => import('@fontsource-variable/noto-sans-kr/wght.css'),
  sc: () => import('@fontsource-variable/noto-sans-sc/wght.css'),
  arabic: () => import('@fontsource-variable/noto-sans-arabic/wght.css'),
  hebrew: () => import('@fontsource-variable/noto-sans-hebrew/wght.css'),
  devanagari: () => import('@fontsource-variable/noto-sans-devanagari/wght.css'),
  bengali: () => import('@fontsource-variable/noto-sans-bengali/wght.css'),
  gujarati: () => import('@fontsource-variable/noto-sans-gujarati/wght.css'),
  gurmukhi: () => import('@fontsource-variable/noto-sans-gurmukhi/wght.css'),
  kannada: () => import('@fontsource-variable/noto-sans-kannada/wght.css'),
  malayalam: () => import('@fontsource-variable/noto-sans-malayalam/wght.css'),
  tamil: () => import('@fontsource-variable/noto-sans-tamil/wght.css'),
  telugu: () => import('@fontsource-variable/noto-sans-telugu/wght.css'),
  thai: () => import('@fontsource-variable/noto-sans-thai/wght.css'),
};

/** No font has this character for private use, so it is drawn as the box that stands for any missing one. */
const NEVER_IN_A_FONT = '\u{10fffd}';

/** Declares the fonts that a text needs, and returns their CSS families. */
export function scriptFamiliesFor(text: string): Promise<string[]> {
  return Promise.all(
    scriptFontsFor(text).map(async (font) => {
      await STYLE_SHEETS[font]();
      return `"Noto Sans ${font} Variable"`;
    }),
  );
}

/** Lists the characters that would be drawn as boxes in a CSS font, which must have loaded. */
export function missingCharacters(css: string, text: string): string[] {
  const unusual = unusualCharacters(text);
  if (unusual.length === 0) return [];
  const context = new OffscreenCanvas(1, 1).getContext('2d') as OffscreenCanvasRenderingContext2D;
  context.font = css;
  const outlineOf = (character: string): string => {
    const metrics = context.measureText(character);
    const sides = ['Left', 'Right', 'Ascent', 'Descent'] as const;
    return [metrics.width, ...sides.map((side) => metrics[`actualBoundingBox${side}`])].join();
  };
  const box = outlineOf(NEVER_IN_A_FONT);
  return unusual.filter((character) => outlineOf(character) === box);
}
