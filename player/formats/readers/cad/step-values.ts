/** Parses the parameters of one entity of a STEP file, as ISO 10303-21 writes them. */
import { decodeText } from '../../../../schema/text/decode.ts';

/** An enumeration is a string with its dots, a missing value is null, and a typed value is the list in its brackets. */
export type Value = number | string | null | { readonly id: number } | readonly Value[];

/** This maps each of an entity's types to its parameters. Only a complex entity has more than one type. */
export type Parameters = ReadonlyMap<string, readonly Value[]>;

const TOKEN = /\/\*.*?\*\/|'[^']*(?:''[^']*)*'|#\d+|\.[A-Za-z_]\w*\.|[-+.\d][-+.\dEe]*|[A-Za-z_][\w-]*|[()$*]/gs;
const ESCAPE =
  /''|\\\\|\\X2\\((?:[\dA-F]{4})*)\\X0\\|\\X4\\((?:[\dA-F]{8})*)\\X0\\|\\X\\([\dA-F]{2})|\\S\\(.)|\\P[A-I]\\/gi;
const MAX_CODE_POINT = 0x10ffff;
/** Real files nest lists three deep. Anything below this depth is dropped, so that no list can overflow the stack. */
const MAX_DEPTH = 16;

function charactersOf(digits: string, each: number): string {
  const character = (hex: string): string => String.fromCodePoint(Math.min(MAX_CODE_POINT, Number.parseInt(hex, 16)));
  return digits.replace(new RegExp(`.{${each}}`, 'g'), character);
}

/** Returns the text of a string without its quotes. Writers break long lines anywhere, so line ends do not count. */
function unescaped(text: string): string {
  return text
    .replaceAll('\n', '')
    .replace(ESCAPE, (all, wide?: string, wider?: string, byte?: string, high?: string) => {
      if (wide) return charactersOf(wide, 4);
      if (wider) return charactersOf(wider, 8);
      if (byte) return charactersOf(byte, 2);
      if (high) return String.fromCharCode(high.charCodeAt(0) + 128);
      return all.length === 2 ? all.slice(1) : '';
    });
}

function valueOfToken(token: string): Value {
  if (token[0] === "'") return unescaped(token.slice(1, -1));
  if (token[0] === '#') return { id: Number(token.slice(1)) };
  if (token === '$' || token === '*') return null;
  return /^\.\D/.test(token) ? token.toUpperCase() : Number(token);
}

/** Parses what follows an entity's `=`. */
export function parseParameters(bytes: Uint8Array): Parameters {
  const parameters = new Map<string, Value[]>();
  const open: Value[][] = [];
  let type = '';
  for (const [token] of decodeText(bytes).matchAll(TOKEN)) {
    if (token.startsWith('/*')) continue;
    if (/^[A-Z_]/i.test(token)) {
      if (open.length === 0) type = token.toUpperCase();
    } else if (token === ')') open.pop();
    else if (token !== '(') open.at(-1)?.push(valueOfToken(token));
    else if (type) {
      const list: Value[] = [];
      if (open.length === 0) parameters.set(type, list);
      else if (open.length < MAX_DEPTH) open.at(-1)?.push(list);
      open.push(list);
    }
  }
  return parameters;
}

/** Lists the ids of the entities that a value refers to, at any depth of lists. */
export function idsIn(value: Value | undefined): number[] {
  if (typeof value !== 'object' || value === null) return [];
  return 'id' in value ? [value.id] : value.flatMap(idsIn);
}

export function numbersIn(value: Value | undefined): number[] {
  if (Array.isArray(value)) return value.flatMap(numbersIn);
  return typeof value === 'number' ? [value] : [];
}

export const textOf = (value: Value | undefined): string => (typeof value === 'string' ? value.trim() : '');
