/** A place in a file. Lines and columns count from 1. */
export interface SourcePosition {
  readonly line: number;
  readonly column: number;
}

export type Severity = 'error' | 'warning' | 'note';

/** What is wrong and what to do about it, before it is tied to a place. */
export interface Problem {
  /** Stable across releases, in kebab-case: scripts may match on it. */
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
    super(message);
    this.problem = { code, severity: 'error', message, advice };
  }
}

/** The problem that an error carries, or else `fallback` with the error's text after its message. */
export function problemOf(error: unknown, fallback: Omit<Problem, 'severity'>): Problem {
  if (error instanceof ProblemError) return error.problem;
  const cause = error instanceof Error ? error.message : String(error);
  return { ...fallback, severity: 'error', message: `${fallback.message}: ${cause}` };
}

/** A place in the show, or in the file named. */
export type FilePosition = SourcePosition & { readonly file?: string };
