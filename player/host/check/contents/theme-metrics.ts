/** Measures rich text from font files, to match what the page measures with a canvas. */
import type { Font as FontFile } from 'fontkit';
import type { Theme, Typeface } from '../../../../schema/show/show.ts';
import type { Metrics } from '../../../text/layout.ts';
import { GLYPH_WIDTH } from '../../../text/place-text.ts';
import type { Font, Measurer } from '../../../text/rich/marks.ts';
import { type LazyFont, metricsOf, packagedFonts } from './font-metrics.ts';

const PACKAGES = { sans: 'inter', serif: 'source-serif-4', mono: 'jetbrains-mono' };

/** Each font file that a show names is here by that name. It is null if it cannot be read. */
export type FontFiles = ReadonlyMap<string, FontFile | null>;

const metrics = new WeakMap<FontFile, Map<string, Metrics>>();
const packagedMetrics = new Map<string, Metrics>();

/** Lists the fonts that the page tries for each character, in its order. */
export function fontsOf(typeface: Typeface, { role, bold, italic }: Font, files: FontFiles): LazyFont[] {
  const own = typeof typeface === 'string' ? null : files.get(typeface.name);
  const usual = typeof typeface === 'string' ? typeface : role === 'code' ? 'mono' : 'sans';
  const packaged = [...new Set([usual, 'sans'] as const)].flatMap((each) =>
    packagedFonts(PACKAGES[each], bold ? 600 : 400, italic),
  );
  return own ? [() => own, ...packaged] : packaged;
}

export function advanceIn(typefaces: Theme['fonts'], files: FontFiles): Measurer['advance'] {
  return (text, font) => {
    const typeface = typefaces[font.role];
    const own = typeof typeface === 'string' ? null : files.get(typeface.name);
    const known = own ? (metrics.get(own) ?? new Map<string, Metrics>()) : packagedMetrics;
    if (own) metrics.set(own, known);
    const key = `${typeof typeface === 'string' && typeface} ${font.role} ${font.bold} ${font.italic}`;
    const found = known.get(key) ?? metricsOf(fontsOf(typeface, font, files));
    known.set(key, found);
    // These metrics have Present3D's narrowed glyphs, which a theme does not.
    return found.measure(text).advance / GLYPH_WIDTH;
  };
}
