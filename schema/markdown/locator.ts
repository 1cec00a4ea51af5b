import type { FilePosition } from '../diagnostics/diagnostic.ts';
import { joinLines, linesOf, positionIn, type SourceText } from '../text/source-text.ts';

/**
 * markdown-it tells only the line on which a block starts. This finds the column of what the block holds, by searching
 * onwards from the last thing that it found.
 */
export class Locator {
  readonly #source: SourceText;
  readonly #lineStarts = [0];
  #offset = 0;

  constructor(source: SourceText) {
    // With a mark for each line, a position is found without counting lines.
    this.#source = joinLines(linesOf(source));
    for (const { index } of source.text.matchAll(/\n/g)) this.#lineStarts.push(index + 1);
  }

  /** Moves on to a line of the text, counted from 0, and returns the position of its first word or sign. */
  goToLine(line: number): FilePosition {
    const start = this.#lineStarts[line] ?? this.#offset;
    this.#offset = Math.max(this.#offset, start);
    const indent = this.#source.text.slice(start, this.#lineStarts[line + 1]).search(/\S/);
    return positionIn(this.#source, start + Math.max(indent, 0));
  }

  /** Returns the position of the next `typed` that follows `lead`. If there is none, it is that of the last find. */
  find(typed: string, lead = ''): FilePosition {
    const found = this.#source.text.indexOf(lead + typed, this.#offset);
    if (found < 0) return positionIn(this.#source, this.#offset);
    this.#offset = found + lead.length + typed.length;
    return positionIn(this.#source, found + lead.length);
  }
}
