import type TexError from '@mathjax/src/js/input/tex/TexError.js';
import { counted, excerpt } from '../../../../../schema/diagnostics/report.ts';
import { nearestWord } from '../../../../../schema/text/suggest.ts';
import type { PieceProblem } from '../../../../protocol/media/typeset.ts';
import { MAX_EXPANDED_CHARACTERS, MAX_MACRO_EXPANSIONS } from '../common/limits.ts';
import { oneLine, TooComplex, warning } from '../common/problems.ts';
import { colorNames } from './colors.ts';
import { tooManyColumns } from './column-limits.ts';
import { definedNames, type TexInput } from './tex-input.ts';

const REFUSED_MACROS = /^\\(require|usepackage|input|include|includegraphics|href|url|style|class|cssId|data)$/;
/** This matches a comment, a macro or a brace. */
const TOKEN = /%.*|\\(?:[a-zA-Z]+|[\s\S])|[{}]/gu;

/** Returns the problem that an error of MathJax's parser stands for. It throws `TooComplex` if a limit caused it. */
export function problemOfTexError({ id, message }: TexError, source: string, input: TexInput): PieceProblem {
  if (id.startsWith('MaxMacroSub')) throw new TooComplex(`expands more than ${counted(MAX_MACRO_EXPANSIONS)} macros`);
  if (id === 'MaxBufferSize')
    throw new TooComplex(`expands to more than ${counted(MAX_EXPANDED_CHARACTERS)} characters`);
  if (id === 'MaxTemplateSubs' || id === 'MaxColumns') throw tooManyColumns();
  const macro = /\\(?:[a-zA-Z]+|[\s\S])/u.exec(message)?.[0];
  if (id === 'UndefinedControlSequence' && macro) return undefinedMacro(macro, source, input);
  if (id === 'UnknownEnv') return unknownEnvironment(/'(.*)'/s.exec(message)?.[1] ?? '', source, input);
  const offset = (/brace/i.test(message) ? unmatchedBrace(source) : undefined) ?? offsetOfMacro(macro, source);
  const advice = 'Correct the TeX. Until then, its source is shown.';
  return warning('bad-math', offset, `The formula cannot be read: ${oneLine(message)}`, advice);
}

export function unknownColor(name: string, source: string): PieceProblem {
  const message = `The formula's colour "${excerpt(name)}" is not known`;
  const advice = 'Write a name such as "red", or a value such as "#ff8800".';
  return warning('bad-math', Math.max(0, source.indexOf(name)), message, advice, nearestWord(name, colorNames()));
}

function undefinedMacro(macro: string, source: string, input: TexInput): PieceProblem {
  const offset = offsetOfMacro(macro, source);
  if (REFUSED_MACROS.test(macro)) {
    const advice = 'Remove it. The usual packages, such as amsmath, mathtools and mhchem, are always loaded.';
    return warning('bad-math', offset, `A formula cannot use ${macro}, since it has no files, links or HTML`, advice);
  }
  const nearest = nearestName(macro.slice(1), definedNames(input, 'macro'));
  const advice = 'Check its spelling, or define it in the same formula with \\newcommand.';
  return warning('bad-math', offset, `The macro ${excerpt(macro)} is not defined`, advice, nearest && `\\${nearest}`);
}

function unknownEnvironment(name: string, source: string, input: TexInput): PieceProblem {
  const message = `The environment "${excerpt(name)}" is not defined`;
  const advice = 'Use one such as "aligned", "cases" or "pmatrix".';
  const suggestion = nearestName(name, definedNames(input, 'environment'));
  return warning('bad-math', source.indexOf(`{${name}}`) + 1, message, advice, suggestion);
}

/** `nearestWord` ignores case and takes the first of equals, so the names that start as the typed one does go first. */
function nearestName(typed: string, names: readonly string[]): string | undefined {
  const words = names.filter((name) => /^[a-z]/i.test(name));
  return nearestWord(typed, [...words.filter((word) => word[0] === typed[0]), ...words]);
}

function offsetOfMacro(macro: string | undefined, source: string): number {
  return [...source.matchAll(TOKEN)].find(([token]) => token === macro)?.index ?? 0;
}

function unmatchedBrace(source: string): number | undefined {
  const open: number[] = [];
  for (const { 0: token, index } of source.matchAll(TOKEN)) {
    if (token === '{') open.push(index);
    else if (token === '}' && open.pop() === undefined) return index;
  }
  return open.at(-1);
}
