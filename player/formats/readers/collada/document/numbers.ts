/** Reads the numbers in an element's text. */
import { type FloatList, floatList } from '../../../geometry/growable-array.ts';
import { type Element, type Maybe, textOf, warnDamaged } from './elements.ts';

const [SPACE, COMMA, MINUS, POINT, ZERO] = [32, 44, 45, 46, 48];
/** A whole number of this many digits is exact in a double, and so is the power of ten that divides it. */
const EXACT_DIGITS = 15;
const POWERS = Array.from({ length: EXACT_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));
/** C libraries print numbers that are not finite in these ways. */
const NOT_FINITE = /^[-+]?(nan|inf|1[.,]#)/i;

/** Some exporters write the decimal comma of their user's language, and a few put a comma after each number. */
export function numberFrom(word: string | undefined): number {
  if (!word) return Number.NaN;
  return Number(word.includes(',') ? word.replace(/,$/, '').replace(',', '.') : word);
}

/** Adds the element's numbers to a list. A word that is not a number becomes NaN. */
export function appendNumbers(element: Element, list: FloatList): void {
  const { text } = element;
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) <= SPACE) continue;
    const start = at;
    const isNegative = text.charCodeAt(at) === MINUS;
    let whole = 0;
    let digits = 0;
    let digitsBeforePoint = -1;
    let isPlain = true;
    for (at += Number(isNegative); at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= ZERO && code <= ZERO + 9) {
        whole = whole * 10 + (code - ZERO);
        digits++;
      } else if (code <= SPACE) break;
      else if ((code === POINT || code === COMMA) && digitsBeforePoint < 0) digitsBeforePoint = digits;
      else isPlain = false;
    }
    if (isPlain && digits > 0 && digits <= EXACT_DIGITS) {
      const size = digitsBeforePoint < 0 ? whole : whole / (POWERS[digits - digitsBeforePoint] as number);
      list.push(isNegative ? -size : size);
      continue;
    }
    const word = text.slice(start, at);
    const value = numberFrom(word);
    if (Number.isNaN(value) && !NOT_FINITE.test(word)) {
      warnDamaged(element, `A <${element.tag}> holds something that is not a number.`);
    }
    list.push(value);
  }
}

export function numbersOf(element: Maybe): Float64Array {
  const list = floatList();
  if (element) appendNumbers(element, list);
  return list.values.subarray(0, list.length);
}

/** Returns an element's one number, or undefined if it has no finite one. `true` counts as 1, and `false` as 0. */
export function numberOf(element: Maybe): number | undefined {
  const text = textOf(element).toLowerCase();
  const value = text === 'true' ? 1 : text === 'false' ? 0 : numberFrom(text);
  return Number.isFinite(value) ? value : undefined;
}

/** Returns an attribute that is a count or an offset, or undefined if it is missing or is not such a number. */
export function countOf(element: Maybe, attribute: string): number | undefined {
  const value = numberFrom(element?.attributes[attribute]);
  return Number.isSafeInteger(value) && value >= 0 ? value : undefined;
}
