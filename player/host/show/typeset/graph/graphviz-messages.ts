import type { RenderError } from '@viz-js/viz';
import { excerpt } from '../../../../../schema/diagnostics/report.ts';
import type { PieceProblem } from '../../../../protocol/media/typeset.ts';
import { oneLine, warning } from '../common/problems.ts';
import { type DotToken, isMark } from './dot-tokens.ts';

/** These remarks are about the fonts and libraries that this build of Graphviz lacks, and not about the graph. */
const ABOUT_THE_BUILD = /not built with triangulation|no hard-coded metrics|no value for width of/;
/** Graphviz reports these separately, though each only goes on with the message before it. */
const CONTINUATION = /^(\.\.\. |in label of |as required by )/;
/** Each of these finds, in one kind of message, the text of the source that it is about. */
const CULPRITS = [
  /in label of (?:node|graph|edge) (\S+)/,
  /unknown shape (.+)/,
  /^(.+) is not a known color/,
  /unsupported style (\S+)/,
  /port (\S+) unrecognized/,
  /"([^"]+)"/,
];

/** Turns what Graphviz said about a graph into problems, each as near to its cause as the message allows. */
export function problemsOfMessages(
  errors: readonly RenderError[],
  source: string,
  tokens: readonly DotToken[],
): PieceProblem[] {
  const messages: string[] = [];
  for (const { message } of errors) {
    if (message.trim() === '' || ABOUT_THE_BUILD.test(message)) continue;
    messages.push(CONTINUATION.test(message) ? `${messages.pop() ?? ''} ${message}` : message);
  }
  return [...new Set(messages)].map((message) =>
    message.startsWith('syntax error') ? syntaxError(message, source, tokens) : remark(message, source, tokens),
  );
}

function syntaxError(message: string, source: string, tokens: readonly DotToken[]): PieceProblem {
  const near = /^syntax error in line \d+ near '(.*)'$/s.exec(message)?.[1];
  const [start, end] = rangeOfLine(message, source);
  if (near === undefined) {
    const open = /scanning an? (quoted string|HTML string|\/\*)/.exec(message)?.[1];
    const what = open === undefined ? 'ends too early' : `has an unclosed ${open === '/*' ? 'comment' : open}`;
    const offset = open === '/*' ? source.lastIndexOf('/*') : (tokens.at(-1)?.start ?? 0);
    return warning('bad-graph', offset, `The graph ${what}`, 'Close each brace, bracket, quote and comment.');
  }
  const candidates = [...tokens.entries()].filter(
    ([, token]) => token.start >= start && token.start < end && token.text === near,
  );
  // Graphviz gives no column. Of several equal marks, one that follows another mark is the likeliest to be at fault.
  const [, token] =
    candidates.find(([index]) => isMark(tokens[index - 1], '->', '--', '=', ';', ',')) ?? candidates[0] ?? [];
  const advice = adviceOnSyntax(near, token === tokens[0]);
  return warning('bad-graph', token?.start ?? start, `The graph has a syntax error near "${excerpt(near)}"`, advice);
}

function adviceOnSyntax(near: string, isAtStart: boolean): string {
  if (isAtStart) return 'Write a graph in DOT, such as "digraph { a -> b }".';
  if (near === '->' || near === '--')
    return 'Put a node on each side of it. A digraph uses "->", and a graph uses "--".';
  return 'Correct the DOT there. A name or a value with spaces or punctuation needs double quotes.';
}

function remark(message: string, source: string, tokens: readonly DotToken[]): PieceProblem {
  const culprit = CULPRITS.map((pattern) => pattern.exec(message)?.[1]).find((text) => text !== undefined);
  const token =
    culprit === undefined
      ? undefined
      : (tokens.find(({ text }) => text === culprit) ?? tokens.find(({ text }) => text.includes(culprit)));
  // Graphviz counts lines from the start of the graph or of a label, which are not those of the show's file.
  const text = oneLine(message.replace(/ in line \d+( of input)?/, ''));
  const advice = "Correct the DOT there. Graphviz's documentation lists the values that each attribute takes.";
  return warning('bad-graph', token?.start ?? rangeOfLine(message, source)[0], `Graphviz says: ${text}`, advice);
}

/** Returns the start and the end of the line that a message names, or of the first line if it names none. */
function rangeOfLine(message: string, source: string): [start: number, end: number] {
  const lines = source.split('\n').slice(0, Math.max(1, Number(/ in line (\d+)/.exec(message)?.[1] ?? 1)));
  const end = lines.join('\n').length;
  return [end - (lines.at(-1)?.trimStart().length ?? 0), end];
}
