/** Looks up the fields of a block. Fields may come in any order, and if one occurs twice, the later value is used. */
import type { Color, Vec3 } from '../../../../../schema/show/show.ts';
import type { Vec4 } from '../../../model/state.ts';
import { type Block, type Item, isBlock } from './blocks.ts';

/** No field's value has more items than this. */
const MAX_VALUE_LENGTH = 5;

/** Returns the items that follow each occurrence of any of these field names. */
export function occurrencesOf({ items }: Block, ...names: string[]): Item[][] {
  const found: Item[][] = [];
  for (const [index, item] of items.entries()) {
    if (typeof item === 'string' && names.includes(item))
      found.push(items.slice(index + 1, index + 1 + MAX_VALUE_LENGTH));
  }
  return found;
}

export function finiteNumbers(item: Item | undefined, count: number): number[] | null {
  const numbers = Array.isArray(item) ? item.slice(0, count) : [];
  return numbers.length === count && numbers.every(Number.isFinite) ? numbers : null;
}

export function numbersOf(block: Block, name: string, count: number): number[] | null {
  return occurrencesOf(block, name).reduce<number[] | null>((last, [item]) => finiteNumbers(item, count) ?? last, null);
}

export function numberOf(block: Block, name: string): number | undefined {
  return numbersOf(block, name, 1)?.[0];
}

export function vec3Of(block: Block, name: string): Vec3 | null {
  return numbersOf(block, name, 3) as Vec3 | null;
}

export function vec4Of(block: Block, name: string): Vec4 | null {
  return numbersOf(block, name, 4) as Vec4 | null;
}

/** Reads an RGBA colour. If there are only three numbers, alpha is 1. */
export function colorFrom(item: Item | undefined): Color | null {
  const rgb = finiteNumbers(item, 3);
  return (finiteNumbers(item, 4) ?? (rgb && [...rgb, 1])) as Color | null;
}

export function choiceOf<Word extends string>(block: Block, name: string, words: readonly Word[]): Word | undefined {
  return occurrencesOf(block, name)
    .map(([item]) => item as Word)
    .findLast((word) => words.includes(word));
}

export function flagOf(block: Block, name: string): boolean | undefined {
  const word = choiceOf(block, name, ['TRUE', 'FALSE', 'ON', 'OFF']);
  if (word) return word === 'TRUE' || word === 'ON';
  const number = numberOf(block, name);
  return number === undefined ? undefined : number !== 0;
}

export function textOf(block: Block, name: string): string | undefined {
  const item = occurrencesOf(block, name).at(-1)?.[0];
  return typeof item === 'object' && 'text' in item ? item.text : undefined;
}

export function blocksIn({ items }: Block): Block[] {
  return items.filter(isBlock);
}

export function blockOf(block: Block, ...types: string[]): Block | undefined {
  return blocksIn(block).findLast(({ type }) => types.includes(type));
}

/** Returns all the numbers directly inside a block's braces. */
export function listIn(block: Block | undefined): number[] {
  if (block?.values) return Array.from(block.values);
  const rows = block?.items.filter((item) => Array.isArray(item)) ?? [];
  return (rows.length === 1 && rows[0]) || rows.flat();
}

/** Returns a block's numbers as rows of `size` numbers. */
export function rowsIn(block: Block | undefined, size: number): number[][] {
  const list = listIn(block);
  return Array.from({ length: Math.floor(list.length / size) }, (_, row) => list.slice(row * size, (row + 1) * size));
}

/** Returns the same numbers as `listIn`, but does not copy `block.values`. */
export function valuesIn(block: Block): ArrayLike<number> {
  return block.values ?? listIn(block);
}

/** Returns the strings and bare words directly inside a block's braces. */
export function textsIn(block: Block | undefined): string[] {
  return (block?.items ?? []).flatMap((item) => (typeof item === 'string' ? item : 'text' in item ? item.text : []));
}
