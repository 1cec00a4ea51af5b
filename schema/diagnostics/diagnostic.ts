import { withoutPasswords } from './passwords.ts';

/** A place in a file. Lines and columns count from 1. */
export interface SourcePosition {
  readonly line: number;
  readonly column: number;
}

export type Severity = 'error' | 'warning' | 'note';

/** Says what is wrong and what to do about it. A `Diagnostic` adds the place. */
export interface Problem {
  /** The code is in kebab-case and never changes between releases, so that scripts can match on it. */
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  readonly advice: string;
  /** What was probably meant, in place of the name or value that is at fault. */
  readonly suggestion?: string;
}

export interface Diagnostic extends Problem, SourcePosition {
  readonly file: string;
}

/** An error whose cause is the user's input. It is shown as a message, never as a stack trace. */
export class ProblemError extends Error {
  readonly problem: Problem;

  constructor(code: string, message: string, advice: string) {
    super(withoutPasswords(message));
    this.problem = { code, severity: 'error', message: this.message, advice };
  }
}

/**
 * Returns the reason for an error in words for a user. The JavaScript engine's own errors, such as "Cannot read
 * properties of undefined", say nothing that a user can act on, so their text is left out.
 */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { name, message } = error;
  if (/allocation|out of memory/i.test(message)) return 'there is not enough memory';
  // Node's errors have a `code`, and a failed request is a `TypeError` too. Both kinds are worded for people.
  const isAccident =
    /^(Type|Range|Reference|Runtime)Error/.test(name) && !('code' in error || /fetch|network/i.test(message));
  return isAccident ? 'the player met something that it did not expect' : message;
}

/** Returns the problem that an error carries. For any other error, it returns `fallback` with the reason appended. */
export function problemOf(error: unknown, fallback: Omit<Problem, 'severity'>): Problem {
  if (error instanceof ProblemError) return error.problem;
  return { ...fallback, severity: 'error', message: `${fallback.message}: ${reasonOf(error)}` };
}

/** A position in `file`, or in the show itself if no file is named. */
export type FilePosition = SourcePosition & { readonly file?: string };
