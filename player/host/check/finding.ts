import type { Diagnostic, Problem, SourcePosition } from '../../../schema/diagnostics/diagnostic.ts';

/** A problem in the show's own file. */
export type PositionedProblem = Problem & SourcePosition;

/** Without a file, it is about a flag or the environment. */
export type Finding = (Problem | Diagnostic) & {
  /** For a problem in another file, the place in the show that names that file. */
  readonly namedAt?: SourcePosition;
};
