/** Text with styles and structure, as plain data. Markdown and the tags `<b>`, `<i>` and so on both become this. */
import type { FilePosition } from '../diagnostics/diagnostic.ts';
import type { Color, FileName } from './types.ts';

export interface WordStyle {
  readonly bold?: true;
  readonly italic?: true;
  readonly struck?: true;
  readonly code?: true;
  readonly shift?: 'sub' | 'sup';
  readonly color?: Color;
  /** An `http`, `https` or `mailto` address. */
  readonly link?: string;
}

/** A part of a text that has a style. Spans are in order, and do not overlap. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly style: WordStyle;
}

/** The words of a title, bullet or paragraph, with those of the tags inside it. */
export interface StyledText {
  readonly text: string;
  readonly spans: readonly Span[];
  /** The indices at which the author asked for a new line, as opposed to merely starting one in the file. */
  readonly breaks: readonly number[];
}

export interface Formula {
  readonly kind: 'math';
  readonly tex: string;
  /** Where each line of `tex` starts. */
  readonly starts: readonly FilePosition[];
}

export interface InlinePicture {
  readonly kind: 'picture';
  readonly file: FileName;
  readonly alt: string;
  /** This is Markdown's title, which follows the file's name in quotes. */
  readonly caption: string;
  /** This is true if its line holds only pictures. It is then large, instead of as high as the words. */
  readonly alone: boolean;
}

export type Inline =
  | { readonly kind: 'words'; readonly text: string; readonly style: WordStyle }
  | { readonly kind: 'break' }
  | Formula
  | InlinePicture;

export interface List {
  readonly kind: 'list';
  /** The number of the first item, or null if the items have dots. */
  readonly start: number | null;
  /** The highest number in the list, which decides the indent, even of a part that is revealed by itself. */
  readonly last: number;
  readonly items: readonly { readonly at: FilePosition; readonly blocks: readonly Block[] }[];
}

export interface Code {
  readonly kind: 'code';
  readonly text: string;
  readonly language: string;
  /** The ranges of lines to stress, counted from 1. */
  readonly stressed: readonly (readonly [first: number, last: number])[];
  /** The position of the language's name. The code starts on the next line. */
  readonly at: FilePosition;
}

export interface Table {
  readonly kind: 'table';
  readonly alignments: readonly ('left' | 'center' | 'right' | null)[];
  /** The first row is the head. */
  readonly rows: readonly (readonly (readonly Inline[])[])[];
}

export type Block =
  | { readonly kind: 'paragraph'; readonly inlines: readonly Inline[] }
  | { readonly kind: 'heading'; readonly level: number; readonly inlines: readonly Inline[] }
  | { readonly kind: 'quote'; readonly blocks: readonly Block[] }
  | { readonly kind: 'rule' }
  | Formula
  | List
  | Code
  | Table;

/** Lists the blocks, each followed by those inside it. */
export function allBlocks(blocks: readonly Block[]): Block[] {
  return blocks.flatMap((block) => {
    if (block.kind === 'quote') return [block, ...allBlocks(block.blocks)];
    return block.kind === 'list' ? [block, ...block.items.flatMap((item) => allBlocks(item.blocks))] : [block];
  });
}

export function allInlines(blocks: readonly Block[]): Inline[] {
  return allBlocks(blocks).flatMap((block) => {
    if (block.kind === 'table') return block.rows.flat(2);
    return 'inlines' in block ? block.inlines : [];
  });
}

export function plainInlines(inlines: readonly Inline[]): string {
  const plain = (inline: Inline): string => {
    if (inline.kind === 'words') return inline.text;
    if (inline.kind === 'picture') return inline.alt;
    return inline.kind === 'math' ? inline.tex : '\n';
  };
  return inlines.map(plain).join('');
}

/** Returns the words without their styles, with a line for each paragraph, item or row. */
export function plainText(blocks: readonly Block[]): string {
  return allBlocks(blocks)
    .flatMap((block) => {
      if (block.kind === 'table') return block.rows.map((row) => row.map(plainInlines).join(', '));
      if (block.kind === 'code') return block.text;
      if (block.kind === 'math') return block.tex;
      return 'inlines' in block ? plainInlines(block.inlines) : [];
    })
    .join('\n');
}

/** Cuts a text at the edges of its spans. The pieces between the spans have an empty style. */
export function spansThroughout(length: number, spans: readonly Span[] = []): Span[] {
  let start = 0;
  const all = spans.flatMap((span) => {
    const before = { start, end: span.start, style: {} };
    start = span.end;
    return [before, span];
  });
  return [...all, { start, end: length, style: {} }].filter((span) => span.end > span.start);
}
