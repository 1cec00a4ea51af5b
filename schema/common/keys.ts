/** Converts between Present3D's names and X11 keysyms for keys, and the browser's names for them. */

import { plainName } from '../text/spelling.ts';
import type { KeyName } from './types.ts';

const FUNCTION_KEYS = Array.from({ length: 12 }, (_, index) => `F${index + 1}`);
const KEYSYM_F1 = 0xffbe;
/** The X11 keysym of a Unicode character beyond Latin-1 is its code point plus this. */
const KEYSYM_UNICODE = 0x1000000;

const KEYSYMS: ReadonlyMap<KeyName, number> = new Map([
  ['Backspace', 0xff08],
  ['Tab', 0xff09],
  ['Enter', 0xff0d],
  ['Pause', 0xff13],
  ['Escape', 0xff1b],
  ['Home', 0xff50],
  ['ArrowLeft', 0xff51],
  ['ArrowUp', 0xff52],
  ['ArrowRight', 0xff53],
  ['ArrowDown', 0xff54],
  ['PageUp', 0xff55],
  ['PageDown', 0xff56],
  ['End', 0xff57],
  ['Insert', 0xff63],
  ['Delete', 0xffff],
  ...FUNCTION_KEYS.map((name, index) => [name, KEYSYM_F1 + index] as const),
]);
const NAMES = new Map([...KEYSYMS].map(([name, keysym]) => [keysym, name]));

/**
 * The words that a show may use for a key. The word `Home` means Space, which resets the view; `Start` is the Home key.
 */
export const KEY_WORDS: Readonly<Record<string, KeyName>> = {
  Next: 'PageDown',
  Previous: 'PageUp',
  Up: 'ArrowUp',
  Down: 'ArrowDown',
  Left: 'ArrowLeft',
  Right: 'ArrowRight',
  'Page Up': 'PageUp',
  'Page Down': 'PageDown',
  Start: 'Home',
  Home: ' ',
  Space: ' ',
  End: 'End',
  Escape: 'Escape',
  Enter: 'Enter',
  ...Object.fromEntries(FUNCTION_KEYS.map((name) => [name, name])),
};
const PLAIN_KEY_WORDS = new Map(Object.entries(KEY_WORDS).map(([word, key]) => [plainName(word), key]));

export function keyOfKeysym(keysym: number): KeyName {
  const name = NAMES.get(keysym);
  if (name) return name;
  if ((keysym >= 0x20 && keysym < 0x7f) || (keysym >= 0xa0 && keysym <= 0xff)) return String.fromCodePoint(keysym);
  const codePoint = keysym - KEYSYM_UNICODE;
  return codePoint > 0xff && codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : `keysym:${keysym}`;
}

/** Returns the key's X11 keysym, or null for a key that has none here, such as `Shift`. */
export function keysymOfKey(key: KeyName): number | null {
  if (/^keysym:\d+$/.test(key)) return Number(key.slice('keysym:'.length));
  if (!isCharacter(key)) return KEYSYMS.get(key) ?? null;
  const codePoint = key.codePointAt(0) ?? 0;
  return codePoint > 0xff ? KEYSYM_UNICODE + codePoint : codePoint;
}

/** Reads a key as a show names it: by a character, a word, or a keysym in decimal or hexadecimal. */
export function readKey(text: string): KeyName | null {
  const word = text === ' ' ? text : text.trim();
  if (isCharacter(word)) return word;
  if (/^(0x[\da-f]{1,8}|\d{2,10})$/i.test(word)) return keyOfKeysym(Number(word));
  return PLAIN_KEY_WORDS.get(plainName(word)) ?? null;
}

function isCharacter(text: string): boolean {
  return /^.$/su.test(text);
}
