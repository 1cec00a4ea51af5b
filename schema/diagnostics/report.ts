import { READER_CODES, type ReaderCode } from './codes.ts';
import type { Diagnostic, FilePosition, Problem, SourcePosition } from './diagnostic.ts';
import { MAX_DIAGNOSTICS_PER_CODE } from './limits.ts';

/**
 * Reports a diagnostic. `suggest` guesses what was meant; it is slow, so it is called only if the diagnostic will be
 * listed.
 */
export type Report = (
  code: ReaderCode,
  at: FilePosition,
  message: string,
  advice: string,
  suggest?: () => string | undefined,
) => void;

export const START: SourcePosition = { line: 1, column: 1 };
const EXCERPT_CHARACTERS = 60;

/** The reader throws this to stop when the file cannot give a show at all. */
export class Unreadable extends Error {
  readonly code: ReaderCode;
  readonly at: SourcePosition;
  readonly advice: string;

  constructor(code: ReaderCode, at: SourcePosition, message: string, advice: string) {
    super(message);
    this.code = code;
    this.at = at;
    this.advice = advice;
  }
}

/**
 * Gathers diagnostics, and lists them in the order of the file. Each is listed once, however often its template is
 * used.
 */
export function collectDiagnostics(showFile: string): { report: Report; list: () => Diagnostic[] } {
  const listed = new Map<string, Diagnostic>();
  const counts = new Map<ReaderCode, number>();
  const firstUnlisted = new Map<ReaderCode, Diagnostic>();

  const report: Report = (code, { line, column, file = showFile }, message, advice, suggest) => {
    const count = counts.get(code) ?? 0;
    if (count <= MAX_DIAGNOSTICS_PER_CODE) {
      const key = `${code}:${file}:${line}:${column}:${message}`;
      if (listed.has(key)) return;
      const diagnostic = {
        code,
        severity: READER_CODES[code],
        message,
        ...advised(advice, suggest?.()),
        file,
        line,
        column,
      };
      if (count < MAX_DIAGNOSTICS_PER_CODE) listed.set(key, diagnostic);
      else firstUnlisted.set(code, diagnostic);
    }
    counts.set(code, count + 1);
  };

  const list = (): Diagnostic[] => {
    const lasts = [...firstUnlisted].map(([code, diagnostic]) => {
      const more = (counts.get(code) ?? 0) - MAX_DIAGNOSTICS_PER_CODE - 1;
      return more > 0
        ? { ...diagnostic, message: `${diagnostic.message} (and ${more} more of this kind)` }
        : diagnostic;
    });
    const fileOf = ({ file }: Diagnostic): string => (file === showFile ? '' : file);
    // The first use of `localeCompare` takes several milliseconds, which a show of one file need not spend.
    return [...listed.values(), ...lasts].sort((a, b) =>
      a.file === b.file ? a.line - b.line || a.column - b.column : fileOf(a).localeCompare(fileOf(b)),
    );
  };

  return { report, list };
}

/** Makes text from a show short enough, and free of control characters, for one line of a terminal. */
export function excerpt(text: string): string {
  const short = text.length > EXCERPT_CHARACTERS ? `${text.slice(0, EXCERPT_CHARACTERS)}…` : text;
  return short.replace(/[\s\p{Cc}]+/gu, ' ');
}

/** A suggestion, where there is one, takes the place of more general advice. */
export function advised(advice: string, suggestion: string | undefined): Pick<Problem, 'advice' | 'suggestion'> {
  return suggestion === undefined ? { advice } : { advice: `Did you mean "${excerpt(suggestion)}"?`, suggestion };
}

export function counted(count: number): string {
  return count.toLocaleString('en-US');
}
