/** A file's tags as they were typed, repaired but not yet checked against the language. */

import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import type { Mark } from '../text/source-text.ts';

export interface XmlElement {
  readonly name: string;
  /** The position of the `<`. */
  readonly at: SourcePosition;
  /** The position just after the end tag, or where a missing end tag belongs. */
  readonly end: SourcePosition;
  /** The number of characters from `at` to `end`. */
  readonly sourceCharacters: number;
  /** If an attribute is repeated, only the last is listed. */
  readonly attributes: readonly XmlAttribute[];
  readonly children: readonly XmlElement[];
  /** All of the element's own text, with entities resolved and every space kept. */
  readonly text: string;
  /** The position of the first character of the text that is not a space, or null if there is none. */
  readonly textAt: SourcePosition | null;
  /** The index in `text` of each `&nl;`. */
  readonly breaks: readonly number[];
  /** Where each stretch of `text` was typed. Only an element that holds source text has these. */
  readonly marks: readonly Mark[];
  /** The length of the parent's text before this element. */
  readonly offsetInParent: number;
}

export interface XmlAttribute {
  readonly name: string;
  readonly at: SourcePosition;
  readonly value: string;
  /** The position just inside the opening quote. */
  readonly valueAt: SourcePosition;
}

/**
 * What the parser must know of the language to place a missing end tag, and to tell a stray `<` from a tag. The names
 * are in the form that `plainName` gives.
 */
export interface Grammar {
  readonly isTag: (name: string) => boolean;
  readonly canContain: (parent: string, child: string) => boolean;
  readonly holdsText: (name: string) => boolean;
  /** Whether a tag holds another language, such as Markdown. A tag inside it is then part of its text. */
  readonly holdsSource: (name: string) => boolean;
}
