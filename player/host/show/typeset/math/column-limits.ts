/**
 * In a few places MathJax makes an array as long as a number in the formula. A worker's memory limit does not help
 * there, because V8 ends the whole process if one allocation goes far past it. So those numbers are checked first.
 */
import { AmsMethods } from '@mathjax/src/js/input/tex/ams/AmsMethods.js';
import type { ColumnParser } from '@mathjax/src/js/input/tex/ColumnParser.js';
import { Configuration } from '@mathjax/src/js/input/tex/Configuration.js';
import ParseMethods from '@mathjax/src/js/input/tex/ParseMethods.js';
import type { StackItem } from '@mathjax/src/js/input/tex/StackItem.js';
import type TexParser from '@mathjax/src/js/input/tex/TexParser.js';
import { EnvironmentMap } from '@mathjax/src/js/input/tex/TokenMap.js';
import type { ParseMethod, ParseResult } from '@mathjax/src/js/input/tex/Types.js';
import { MAX_EXPANDED_CHARACTERS, MAX_REPEATED_COLUMNS } from '../common/limits.ts';
import { TooComplex } from '../common/problems.ts';

/** This package takes the place of the `alignat` environments of `ams`. */
export const ALIGNAT_PACKAGE = 'limited-alignat';

export function tooManyColumns(): TooComplex {
  return new TooComplex('has an array with too many columns');
}

/** Checks the count that comes next in the source, and leaves it there to be read again. */
function checkCount(parser: TexParser, begin: StackItem): void {
  const [start, name] = [parser.i, `\\begin{${begin.getName()}}`];
  if (begin.getName() === 'alignedat') parser.GetBrackets(name);
  if (Number(parser.GetArgument(name)) > MAX_REPEATED_COLUMNS) throw tooManyColumns();
  parser.i = start;
}

function checked(method: 'AlignAt' | 'XalignAt'): ParseMethod {
  return (parser, begin, ...flags): ParseResult => {
    checkCount(parser, begin as StackItem);
    return AmsMethods[method]?.(parser, begin, ...flags);
  };
}

// A table registers itself under its name. Of two packages, the one with the lower priority is asked first.
new EnvironmentMap(ALIGNAT_PACKAGE, ParseMethods.environment as ParseMethod, {
  alignat: [checked('AlignAt'), null, true, true],
  'alignat*': [checked('AlignAt'), null, false, true],
  alignedat: [checked('AlignAt'), null, false, false],
  xalignat: [checked('XalignAt'), null, true, true],
  'xalignat*': [checked('XalignAt'), null, false, true],
  xxalignat: [checked('XalignAt'), null, false, false],
});
Configuration.create(ALIGNAT_PACKAGE, { handler: { environment: [ALIGNAT_PACKAGE] }, priority: 1 });

/** Checks the count in an array's `*{count}{columns}`. */
export function limitRepeatedColumns(parser: ColumnParser): void {
  parser.columnHandler['*'] = (state): void => {
    const start = state.i;
    const count = Number(parser.getBraces(state));
    if (count > MAX_REPEATED_COLUMNS || state.template.length > MAX_EXPANDED_CHARACTERS) throw tooManyColumns();
    state.i = start;
    parser.repeat(state);
  };
}
