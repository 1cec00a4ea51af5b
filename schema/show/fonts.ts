/**
 * Shows often name a font without including its file, because Present3D found it on the system. These are their
 * stand-ins.
 */

export interface StockFont {
  /** A CSS list of families. */
  readonly families: string;
  readonly bold: boolean;
  readonly italic: boolean;
}

/** Arimo ships with the player, and has Arial's metrics. */
export const DEFAULT_FONT: StockFont = { families: 'Arimo, sans-serif', bold: false, italic: false };

const FAMILIES: Readonly<Record<string, string>> = {
  arial: DEFAULT_FONT.families,
  helvetica: DEFAULT_FONT.families,
  times: '"Times New Roman", "Liberation Serif", Tinos, serif',
  cour: '"Courier New", "Liberation Mono", Cousine, monospace',
  verdana: 'Verdana, "DejaVu Sans", sans-serif',
  georgia: 'Georgia, Gelasio, serif',
};

/**
 * Recognises the file names that Windows gives its fonts, such as `arialbd.ttf`, `fonts/timesi.ttf` and `verdanaz.ttf`.
 */
export function stockFontOf(fileName: string): StockFont | null {
  const match = /(?:^|[/\\])(arial|helvetica|times|cour|verdana|georgia)(bd|bi|b|i|z)?(?:\.ttf)?$/.exec(
    fileName.toLowerCase(),
  );
  const [, stem = '', variant = ''] = match ?? [];
  const families = FAMILIES[stem];
  return families ? { families, bold: /[bz]/.test(variant), italic: /[iz]/.test(variant) } : null;
}
