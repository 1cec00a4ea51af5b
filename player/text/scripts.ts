/** The writing systems for which the player has fonts of its own, and the warning for a character that no font has. */

import { groupBy } from '../../schema/common/lists.ts';
import type { Problem } from '../../schema/diagnostics/diagnostic.ts';

/** Each key names the package `@fontsource-variable/noto-sans-KEY`. Of two fonts that have a character, the first wins. */
const SCRIPT_FONTS = {
  jp: /[\p{sc=Hiragana}\p{sc=Katakana}]/u,
  kr: /\p{sc=Hangul}/u,
  sc: /[\p{sc=Han}\p{sc=Bopomofo}\u3000-\u303f\uff00-\uff60]/u,
  arabic: /\p{sc=Arabic}/u,
  hebrew: /\p{sc=Hebrew}/u,
  devanagari: /\p{sc=Devanagari}/u,
  bengali: /\p{sc=Bengali}/u,
  gujarati: /\p{sc=Gujarati}/u,
  gurmukhi: /\p{sc=Gurmukhi}/u,
  kannada: /\p{sc=Kannada}/u,
  malayalam: /\p{sc=Malayalam}/u,
  tamil: /\p{sc=Tamil}/u,
  telugu: /\p{sc=Telugu}/u,
  thai: /\p{sc=Thai}/u,
};

export type ScriptFont = keyof typeof SCRIPT_FONTS;

/** A regular expression can test for a script only by its name, so these are the ones that a warning can name. */
const SCRIPT_NAMES =
  `Latin Greek Cyrillic Han Hiragana Katakana Hangul Bopomofo Arabic Hebrew Devanagari Bengali Gujarati
  Gurmukhi Kannada Malayalam Tamil Telugu Thai Oriya Sinhala Lao Tibetan Myanmar Khmer Mongolian Georgian Armenian Ethiopic
  Cherokee Canadian_Aboriginal Syriac Thaana Nko Adlam Tifinagh Vai Yi Javanese Balinese Sundanese Batak Buginese Tagalog
  Cham Tai_Tham Tai_Le Tai_Viet New_Tai_Lue Ol_Chiki Meetei_Mayek Lepcha Limbu Lisu Chakma Osage Miao Bamum Coptic Gothic
  Glagolitic Runic Ogham Braille Cuneiform Egyptian_Hieroglyphs Anatolian_Hieroglyphs Linear_A Linear_B Cypriot Phoenician
  Ugaritic Old_Persian Old_Italic Old_Turkic Old_Hungarian Avestan Imperial_Aramaic Samaritan Mandaic Brahmi Kharoshthi
  Grantha Siddham Newa Tangut Nushu Deseret Shavian Osmanya Hanifi_Rohingya Pahawh_Hmong Phags_Pa`.split(/\s+/);
const MAX_EXAMPLES = 5;

export function scriptFontsFor(text: string): ScriptFont[] {
  return (Object.keys(SCRIPT_FONTS) as ScriptFont[]).filter((font) => SCRIPT_FONTS[font].test(text));
}

/** Lists, once each, the visible characters that the fonts which come with the player may lack. */
export function unusualCharacters(text: string): string[] {
  return [...new Set(text.match(/[^ -\u017f\u2010-\u2027\p{Z}\p{Cc}\p{Cf}\p{Variation_Selector}]/gu))];
}

function scriptOf(character: string): string {
  const name = SCRIPT_NAMES.find((each) => new RegExp(`\\p{sc=${each}}`, 'u').test(character));
  if (name) return `the ${name.replaceAll('_', ' ')} script`;
  if (/\p{Extended_Pictographic}|\p{Emoji_Presentation}/u.test(character)) return 'emoji';
  if (/\p{Co}/u.test(character)) return 'private use';
  return /\p{sc=Common}|\p{sc=Inherited}/u.test(character) ? 'symbols' : 'a rare script';
}

/** Returns one warning for each script among the characters. */
export function missingGlyphProblems(characters: readonly string[]): Problem[] {
  const codeOf = (character: string): string =>
    `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
  return [...groupBy(characters, scriptOf)].map(([script, examples]) => ({
    code: 'missing-glyph',
    severity: 'warning',
    message: `No font has these characters for ${script}, so they show as boxes: ${examples.slice(0, MAX_EXAMPLES).map(codeOf).join(', ')}`,
    advice:
      'Name a font file that has them, with font="…" or in a theme, or install one on each machine that plays the show.',
  }));
}
