/** A file's tags as typed, repaired but not yet held against the language. */
import type { SourcePosition } from '../diagnostics/diagnostic.ts';

export interface XmlElement {
  readonly name: string;
  /** Of the `<`. */
  readonly at: SourcePosition;
  /** Just after the end tag, or where the missing one belongs. */
  readonly end: SourcePosition;
  /** From `at` to `end`. */
  readonly sourceCharacters: number;
  /** Of repeated ones, only the last. */
  readonly attributes: readonly XmlAttribute[];
  readonly children: readonly XmlElement[];
  /** All of its own text, with entities resolved and every space kept. */
  readonly text: string;
  /** Of the first character of the text that is no space; null when there is none. */
  readonly textAt: SourcePosition | null;
}

export interface XmlAttribute {
  readonly name: string;
  readonly at: SourcePosition;
  readonly value: string;
  /** Inside the quotes. */
  readonly valueAt: SourcePosition;
}

/** What it takes to tell where a missing end tag belongs, and a stray `<` from a tag. Names are plain names. */
export interface Grammar {
  readonly isTag: (name: string) => boolean;
  readonly canContain: (parent: string, child: string) => boolean;
  readonly holdsText: (name: string) => boolean;
}
