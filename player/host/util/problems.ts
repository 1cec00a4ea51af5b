/** Formats problems for a terminal or a log. */
import { getSystemErrorMap } from 'node:util';
import { type Diagnostic, type Problem, ProblemError, reasonOf } from '../../../schema/diagnostics/diagnostic.ts';
import { withoutPasswords } from '../../../schema/diagnostics/passwords.ts';

/** This is thrown when a show has nothing that can be played. Its message is the first error, with its position. */
export class UnreadableShowError extends ProblemError {
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    const first = diagnostics.find(({ severity }) => severity === 'error') ?? diagnostics[0];
    super(
      first?.code ?? 'show-unreadable',
      first ? `${first.file}:${first.line}:${first.column}: ${first.message}` : 'The show cannot be read',
      first?.advice ?? '',
    );
    this.diagnostics = diagnostics;
  }
}

/** Escapes control characters, so that a show's text cannot control the terminal or forge a line of output. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function formatProblem(problem: Problem | Diagnostic): string {
  const place = 'file' in problem ? `${problem.file}:${problem.line}:${problem.column}` : 'p3d';
  const head = printable(withoutPasswords(`${place}: ${problem.severity}: ${problem.message} [${problem.code}]`));
  return problem.advice ? `${head}\n  ${printable(problem.advice)}` : head;
}

export function printProblem(problem: Problem | Diagnostic): void {
  console.error(formatProblem(problem));
}

/** Prints the diagnostics of an `UnreadableShowError`, which nothing prints later, and throws any error on. */
export function printDiagnosticsAndThrow(error: unknown): never {
  if (error instanceof UnreadableShowError) for (const diagnostic of error.diagnostics) printProblem(diagnostic);
  throw error;
}

/** Returns the reason for a failure in words, such as `permission denied`. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? reasonOf(error).split('\n')[0] ?? '';
}

/** Returns, for example, `1 screen` or `2 screens`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
