import type { Diagnostic, Problem, SourcePosition } from '../../../schema/diagnostics/diagnostic.ts';

/** A problem at a line and column of the show's own file. */
export type PositionedProblem = Problem & SourcePosition;

/** A problem that a check has found. One that has no `file` is about a flag or an environment variable. */
export type Finding = (Problem | Diagnostic) & {
  /** If the problem is in another file, this is the position at which the show names that file. */
  readonly namedAt?: SourcePosition;
};
