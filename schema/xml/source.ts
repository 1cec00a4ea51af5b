import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import { MAX_VALUE_CHARACTERS } from '../diagnostics/limits.ts';
import { counted, type Report, Unreadable } from '../diagnostics/report.ts';

export interface Source {
  readonly text: string;
  /** Converts an offset to a line and column. Columns count UTF-16 units, as editors do. */
  readonly at: (offset: number) => SourcePosition;
  readonly report: Report;
}

export function sourceOf(text: string, report: Report, file?: string): Source {
  const starts = lineStarts(text);
  const at = (offset: number): SourcePosition => {
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) + 1, ...(file !== undefined && { file }) };
  };
  return { text, at, report };
}

function lineStarts(text: string): Uint32Array {
  let count = 1;
  for (let index = 0; index < text.length; index++) if (text.charCodeAt(index) === 10) count++;
  const starts = new Uint32Array(count);
  for (let line = 1; line < count; line++) starts[line] = text.indexOf('\n', starts[line - 1]) + 1;
  return starts;
}

/** Returns what a sticky pattern matches at `offset`, or an empty string. */
export function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.test(text) ? text.slice(offset, pattern.lastIndex) : '';
}

export function checkValueLength(source: Source, start: number, end: number): void {
  if (end - start <= MAX_VALUE_CHARACTERS) return;
  throw new Unreadable(
    'value-too-long',
    source.at(start),
    `A text or value is too long: the limit is ${counted(MAX_VALUE_CHARACTERS)} characters`,
    'Split the text, or keep the data in a file of its own.',
  );
}
