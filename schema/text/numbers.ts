export interface Numbers {
  readonly values: number[];
  /**
   * This is `decimal` if only decimal commas gave an expected count of numbers, and `ambiguous` if both readings did.
   */
  readonly comma: 'none' | 'decimal' | 'ambiguous';
  /** The text after the last number that could be read, trimmed. */
  readonly rest: string;
}

const WITH_POINT = /[\s,]*([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?)/y;
const WITH_COMMA = /[\s,]*([+-]?(?:\d+(?:,\d+(?![\d.])|\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?)/y;

/** Reads numbers one after another, so that `0.80.15` is 0.8 and 0.15. */
export function readNumbers(text: string, expectedCounts: readonly number[]): Numbers {
  return readNumbersWhere(text, (count) => expectedCounts.includes(count));
}

export function readNumbersWhere(text: string, isExpected: (count: number) => boolean): Numbers {
  const separated = scan(text, WITH_POINT);
  if (!text.includes(',')) return separated;
  const decimal = scan(text, WITH_COMMA);
  const decimalCommas = separated.values.length - decimal.values.length;
  const readsFurther = decimal.rest.length < separated.rest.length;
  if ((decimalCommas <= 0 && !readsFurther) || !isExpected(decimal.values.length)) return separated;
  if (readsFurther || !isExpected(separated.values.length)) return { ...decimal, comma: 'decimal' };
  // Someone who separates numbers with commas does so throughout. So `0,5 1` is two numbers, and `0,5,1` is three.
  const partsWithCommas = (text.match(/,(?!\s)/g)?.length ?? 0) > decimalCommas;
  return { ...(partsWithCommas ? separated : decimal), comma: 'ambiguous' };
}

function scan(text: string, pattern: RegExp): Numbers {
  const values: number[] = [];
  let end = 0;
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const digits = match[1] ?? '';
    const value = Number(pattern === WITH_COMMA ? digits.replace(',', '.') : digits);
    if (!Number.isFinite(value)) break;
    values.push(value);
    end = pattern.lastIndex;
  }
  return {
    values,
    comma: 'none',
    rest:
      end === text.length
        ? ''
        : text
            .slice(end)
            .replace(/^[\s,]+/, '')
            .trimEnd(),
  };
}
