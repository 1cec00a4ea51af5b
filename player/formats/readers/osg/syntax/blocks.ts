/**
 * Parses an `.osg` file into a tree of blocks, one for each pair of braces. Each `Use` is replaced by the block it
 * names.
 */
import type { SourcePosition } from '../../../../../schema/diagnostics/diagnostic.ts';
import type { PictureSource } from '../../../model/description.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import type { GlImage } from '../../../picture/gl-pixels.ts';
import { Tokenizer } from './tokenizer.ts';

/** An item is a bare word, a quoted string, a run of consecutive numbers, or a nested block. */
export type Item = string | { readonly text: string } | number[] | Block;

export interface Block extends SourcePosition {
  /** This is the last word before the opening brace, which names a class, an array type or a field. */
  readonly type: string;
  /**
   * This is true if a number stands between that word and the brace, which makes the block a list rather than an
   * object.
   */
  readonly counted: boolean;
  readonly items: Item[];
  /**
   * Only blocks converted from the other formats have these. `values` replaces `items` for a long list of numbers,
   * `content` is an embedded picture, and `stored` is that picture's raw pixels, which may have several slices.
   */
  readonly values?: ArrayLike<number>;
  readonly content?: PictureSource['content'];
  readonly stored?: StoredImage;
}

export interface StoredImage extends GlImage {
  readonly depth: number;
}

export const ARRAY_TYPE = /^(?:U?Vec([234])(u?[a-z])?|U?(?:Byte|Short|Int)|Float|Double)Array$/;

/** The values of these fields are strings even if they have no quotes. */
const TEXT_FIELDS = new Set(['name', 'file', 'description', 'binName', 'font', 'text', 'DatabasePath', 'textFileName']);
const MAX_ITEMS = 10_000_000;
/** For an array not much longer than this, the JavaScript engine crashes the whole page instead of throwing. */
const MAX_NUMBERS_IN_A_ROW = 60_000_000;

export function isBlock(item: Item | undefined): item is Block {
  return typeof item === 'object' && 'items' in item;
}

export function parseBlocks(bytes: Uint8Array, builder: ModelBuilder): Block {
  const tokens = new Tokenizer(bytes);
  const file: Block = { type: '', counted: false, items: [], line: 1, column: 1 };
  const open: { block: Block; id: string | null }[] = [];
  /** This maps each `UniqueID` to its block. A block is registered only when it closes, so it cannot contain itself. */
  const shared = new Map<string, Block>();
  let current: (typeof open)[number] = { block: file, id: null };
  let word = { type: '', line: 1, column: 1 };
  let numbers: number[] | null = null;
  let itemCount = 0;
  /** A `UniqueID` names the array that follows it, or else the block that it is in. */
  let pendingId: string | null = null;
  let arrayId: string | null = null;
  let textFollows = false;

  for (let token = tokens.next(); token !== 'end'; token = tokens.next(textFollows)) {
    textFollows = false;
    if (token === 'number' && numbers) {
      if (numbers.push(tokens.number) <= MAX_NUMBERS_IN_A_ROW) continue;
      throw builder.tooLarge(`has a list of more than ${MAX_NUMBERS_IN_A_ROW / 1e6} million numbers`);
    }
    if (++itemCount > MAX_ITEMS) throw builder.tooLarge(`has more than ${MAX_ITEMS / 1e6} million fields`);
    if (token === 'word' && ARRAY_TYPE.test(tokens.text)) arrayId = pendingId;
    else current.id = pendingId ?? current.id;
    pendingId = null;

    const { items } = current.block;
    const counted = numbers !== null;
    numbers = null;
    if (token === 'number') {
      numbers = [tokens.number];
      items.push(numbers);
    } else if (token === 'string') {
      items.push({ text: tokens.text });
    } else if (token === 'open') {
      builder.checkNesting(open.push(current));
      current = { block: { ...word, counted, items: [] }, id: arrayId };
      items.push(current.block);
      word = { ...word, type: '' };
      arrayId = null;
    } else if (token === 'close') {
      if (current.id !== null) shared.set(current.id, current.block);
      if (open.length === 0) builder.warnDamaged(tokens, 'A } closes nothing.');
      current = open.pop() ?? { block: file, id: null };
      word = { ...word, type: '' };
    } else if (tokens.text === 'UniqueID') {
      if (tokens.next(true) === 'string') pendingId = tokens.text;
    } else if (tokens.text === 'Use') {
      const at = { line: tokens.line, column: tokens.column };
      const block = tokens.next(true) === 'string' && shared.get(tokens.text);
      if (block) items.push(block);
      else builder.warnDamaged(at, `Use names ${tokens.text}, which no earlier UniqueID gives.`);
    } else {
      items.push(tokens.text);
      word = { type: tokens.text, line: tokens.line, column: tokens.column };
      textFollows = TEXT_FIELDS.has(tokens.text);
    }
  }
  if (open.length > 0) builder.warnDamaged(current.block, `The file ends inside ${current.block.type || 'a block'}.`);
  return file;
}
