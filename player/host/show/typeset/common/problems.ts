import { advised } from '../../../../../schema/diagnostics/report.ts';
import type { Piece, PieceProblem, Typeset } from '../../../../protocol/media/typeset.ts';
import { plainLines } from './plain-lines.ts';

type Code = 'bad-math' | 'bad-graph' | 'unknown-language' | 'typeset-failed' | `${Piece['kind']}-too-complex`;

const SUBJECTS = { math: 'The formula', graph: 'The graph', code: 'The code' } as const;
const WAYS_TO_SIMPLIFY = {
  math: 'Split it into smaller formulas, and check its lengths and any macro that uses itself.',
  graph: 'Make it smaller, or draw it with Graphviz and show the result as an image.',
  code: 'Show a shorter part of it, or set its language to "text".',
} as const;
const MESSAGE_CHARACTERS = 200;

/** This is thrown when a piece passes a limit. Its message completes a sentence that starts "The formula". */
export class TooComplex extends Error {}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && /call stack/.test(error.message);
}

/** Every problem of a piece is a warning, because the show still plays. */
export function warning(
  code: Code,
  offset: number,
  message: string,
  advice: string,
  suggestion?: string,
): PieceProblem {
  return { code, severity: 'warning', message, ...advised(advice, suggestion), offset };
}

/** Makes a library's message, which may quote the show at any length, fit for one line of a terminal. */
export function oneLine(message: string): string {
  const line = message.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return line.length > MESSAGE_CHARACTERS ? `${line.slice(0, MESSAGE_CHARACTERS)}…` : line;
}

/** Returns the answer for a piece that passed a limit. `reason` completes a sentence that starts "The formula". */
export function tooComplex(piece: Piece, reason: string): Typeset {
  const { kind } = piece;
  return givenUp(piece, warning(`${kind}-too-complex`, 0, `${SUBJECTS[kind]} ${reason}`, WAYS_TO_SIMPLIFY[kind]));
}

/** Returns the answer for a piece that failed through no known fault of its own, as when a library is missing. */
export function failed(piece: Piece, reason: string): Typeset {
  const message = `${SUBJECTS[piece.kind]} could not be typeset: ${oneLine(reason)}`;
  const advice = 'If others fail too, install the player again. Otherwise write this one in another way.';
  return givenUp(piece, warning('typeset-failed', 0, message, advice));
}

function givenUp(piece: Piece, problem: PieceProblem): Typeset {
  return piece.kind === 'code' ? { lines: plainLines(piece.source), problems: [problem] } : { problems: [problem] };
}
