/** Finds the characters that neither a show's fonts, the player's own, nor this machine's have. */
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import { missingGlyphProblems, scriptFontsFor, unusualCharacters } from '../../../text/scripts.ts';
import type { LazyFont } from '../contents/font-metrics.ts';

const MAX_LIST_BYTES = 2 ** 27;
/** The player's fonts for Chinese and Japanese have the common characters, which all lie below this one. */
const FIRST_RARE = 0x10000;

let systemRanges: Promise<(readonly [number, number])[] | null> | undefined;

/** Returns the ranges of characters that this machine's fonts have, or null where fontconfig is not there to say. */
async function listSystemRanges(): Promise<(readonly [number, number])[] | null> {
  if (process.platform !== 'linux') return null;
  try {
    const { stdout } = await promisify(execFile)('fc-list', ['--format=%{charset} '], { maxBuffer: MAX_LIST_BYTES });
    return [...new Set(stdout.match(/\S+/g))].map((range) => {
      const [first = 0, last = first] = range.split('-').map((digits) => Number.parseInt(digits, 16));
      return [first, last];
    });
  } catch {
    return null;
  }
}

export async function checkGlyphs(
  words: readonly { readonly text: string; readonly fonts: readonly LazyFont[] }[],
): Promise<Problem[]> {
  const codeOf = (character: string): number => character.codePointAt(0) ?? 0;
  const notPackaged = words.flatMap(({ text, fonts }) =>
    unusualCharacters(text).filter((character) => {
      if (codeOf(character) < FIRST_RARE && scriptFontsFor(character).length > 0) return false;
      return !fonts.some((font) => font().hasGlyphForCodePoint(codeOf(character)));
    }),
  );
  if (notPackaged.length === 0) return [];
  systemRanges ??= listSystemRanges();
  const ranges = await systemRanges;
  const isMissing = (character: string): boolean =>
    ranges?.every(([first, last]) => codeOf(character) < first || codeOf(character) > last) ?? false;
  return missingGlyphProblems([...new Set(notPackaged)].filter(isMissing));
}
