/** A text that remembers where it was typed, so that a fault inside it can be reported at its own line and column. */
import type { FilePosition, SourcePosition } from '../diagnostics/diagnostic.ts';

/** From this index of the text on, its characters follow one another in the file as they do in the text. */
export interface Mark extends SourcePosition {
  readonly offset: number;
}

export interface SourceText {
  readonly text: string;
  /** The marks are in order, and the first has the offset 0. */
  readonly marks: readonly Mark[];
  /** The file that holds the text, unless that is the show itself. */
  readonly file?: string;
}

const TAB_COLUMNS = 4;

function movedMark({ offset, line, column }: Mark, by: number): Mark {
  return { offset: offset + by, line, column };
}

/** Returns the whole of a file as a text. */
export function wholeText(text: string, file?: string): SourceText {
  return { text, marks: [{ offset: 0, line: 1, column: 1 }], ...(file !== undefined && { file }) };
}

export function positionIn({ text, marks, file }: SourceText, offset: number): FilePosition {
  let [low, high] = [0, marks.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((marks[middle]?.offset ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  const mark = marks[low] ?? { offset: 0, line: 1, column: 1 };
  const lines = text.slice(mark.offset, Math.max(offset, 0)).split('\n');
  const column = (lines.length > 1 ? 1 : mark.column) + (lines.at(-1)?.length ?? 0);
  return { line: mark.line + lines.length - 1, column, ...(file !== undefined && { file }) };
}

/** Splits a text into its lines, each of which knows its own place. */
export function linesOf(source: SourceText): SourceText[] {
  const { marks } = source;
  let [start, next] = [0, 0];
  let place: SourcePosition = { line: 1, column: 1 };
  return source.text.split('\n').map((text) => {
    const own: Mark[] = [{ offset: 0, ...place }];
    for (let mark = marks[next]; mark && mark.offset <= start + text.length; mark = marks[++next]) {
      own.push(movedMark(mark, -start));
    }
    start += text.length + 1;
    place = { line: (own.at(-1)?.line ?? 0) + 1, column: 1 };
    return { ...source, text, marks: own };
  });
}

export function joinLines(lines: readonly SourceText[]): SourceText {
  let start = 0;
  const marks = lines.flatMap((line) => {
    const moved = line.marks.map((mark) => movedMark(mark, start));
    start += line.text.length + 1;
    return moved;
  });
  return { ...lines[0], text: lines.map(({ text }) => text).join('\n'), marks };
}

/** Removes the characters from index `start` up to `end`. */
export function withoutRange(source: SourceText, start: number, end: number): SourceText {
  const { line, column } = positionIn(source, end);
  const earlier = source.marks.filter(({ offset }) => offset < start);
  const later = source.marks.flatMap((mark) => (mark.offset > end ? movedMark(mark, start - end) : []));
  const text = source.text.slice(0, start) + source.text.slice(end);
  return { ...source, text, marks: [...earlier, { offset: start, line, column }, ...later] };
}

/** Measures the white space at the start of a line, up to `most` columns. */
function indentOf(text: string, most = Infinity): { columns: number; characters: number } {
  let [columns, characters] = [0, 0];
  for (; columns < most && /[ \t]/.test(text[characters] ?? ''); characters++) {
    columns += text[characters] === '\t' ? TAB_COLUMNS - (columns % TAB_COLUMNS) : 1;
  }
  return { columns, characters };
}

/** Removes the indent that a tag's lines have in common. Words directly after the start tag have none to count. */
export function withoutIndent(source: SourceText): SourceText {
  const [first = source, ...rest] = linesOf(source);
  let common = rest.reduce(
    (least, { text }) => (text.trim() ? Math.min(least, indentOf(text).columns) : least),
    Infinity,
  );
  // Below such words, a shallow indent and one that goes past them both nest a list, as they would in a Markdown file.
  if (first.text.trim() !== '') common = common < TAB_COLUMNS ? 0 : Math.min(common, positionIn(first, 0).column - 1);
  return joinLines([
    withoutRange(first, 0, indentOf(first.text).characters),
    ...rest.map((line) => withoutRange(line, 0, indentOf(line.text, common).characters)),
  ]);
}
