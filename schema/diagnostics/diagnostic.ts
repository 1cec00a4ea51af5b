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
    super(message);
    this.problem = { code, severity: 'error', message, advice };
  }
}

/**
 * Returns the problem that an error carries. For any other error, it returns `fallback` with the error's text appended.
 */
export function problemOf(error: unknown, fallback: Omit<Problem, 'severity'>): Problem {
  if (error instanceof ProblemError) return error.problem;
  const cause = error instanceof Error ? error.message : String(error);
  return { ...fallback, severity: 'error', message: `${fallback.message}: ${cause}` };
}

/** A position in `file`, or in the show itself if no file is named. */
export type FilePosition = SourcePosition & { readonly file?: string };
