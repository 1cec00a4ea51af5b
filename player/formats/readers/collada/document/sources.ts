/** Reads the values of a `<source>` through its accessor. */
import { cached, childOf, childrenOf, type Element, type Maybe, textOf } from './elements.ts';
import { elementWithId, follow, splitUrl } from './links.ts';
import { countOf, numbersOf } from './numbers.ts';

export interface Source {
  /** Each entry has this many numbers. It is 0 if the file does not say. */
  readonly size: number;
  readonly values: Float64Array;
}

const ARRAYS = ['float_array', 'int_array', 'Name_array', 'IDREF_array', 'SIDREF_array', 'token_array'];
const numbersOfArray = cached(numbersOf);
const accessorOf = (source: Element): Element | undefined => childOf(source, 'technique_common', 'accessor');

function arrayOf(source: Element): Element | undefined {
  const accessor = accessorOf(source);
  const own = source.children.filter(({ tag }) => ARRAYS.includes(tag));
  if (!accessor) return own[0];
  const [, id] = splitUrl(accessor.attributes.source ?? '', accessor);
  if (own.length === 0) return follow(accessor, 'source', ...ARRAYS);
  return own.find(({ attributes }) => attributes.id === id) ?? elementWithId(id, accessor, ARRAYS) ?? own[0];
}

function widthOf({ attributes }: Element): number {
  const [, rows = 1, columns = 1] = /([1-4])(?:x([1-4]))?$/.exec(attributes.type ?? '') ?? [];
  return Number(rows) * Number(columns);
}

/** Returns how the entries lie in an array of this length. `places` are the offsets of an entry's values. */
function layoutOf(
  accessor: Element,
  length: number,
): { offset: number; stride: number; count: number; places: number[] } {
  const params = childrenOf(accessor, 'param');
  const isNamed = params.flatMap((param) => Array<boolean>(widthOf(param)).fill(Boolean(param.attributes.name)));
  const stride = Math.min(Math.max(1, countOf(accessor, 'stride') ?? 1, isNamed.length), Math.max(1, length));
  const named = isNamed.flatMap((is, place) => (is ? [place] : []));
  // A parameter without a name is to be skipped, but some exporters name none. Others give a matrix as one `float`.
  const isWhole = named.length === 0 || (stride === 16 && isNamed.length === 1);
  const places = isWhole ? Array.from({ length: Math.min(stride, 32) }, (_, place) => place) : named;
  const offset = countOf(accessor, 'offset') ?? 0;
  const available = Math.max(0, Math.floor((length - offset - (places.at(-1) as number) - 1) / stride) + 1);
  return { offset, stride, places, count: Math.min(countOf(accessor, 'count') || available, available) };
}

export const sourceOf = cached((source): Source => {
  const [array, accessor] = [arrayOf(source), accessorOf(source)];
  const all = array ? numbersOfArray(array) : new Float64Array();
  if (!accessor) return { size: 0, values: all };
  const { offset, stride, count, places } = layoutOf(accessor, all.length);
  const size = places.length;
  if (size === stride) return { size, values: all.subarray(offset, offset + count * size) };
  source.document.builder.reserve(count * size);
  const values = new Float64Array(count * size);
  for (let at = 0; at < values.length; at++) {
    values[at] = all[offset + Math.floor(at / size) * stride + (places[at % size] as number)] as number;
  }
  return { size, values };
});

/** Returns a source's values with exactly `size` numbers in each entry. Missing numbers are 0. */
export function valuesOf(source: Element, size: number): Float64Array {
  const given = sourceOf(source);
  if (given.size === size || given.size === 0) return given.values;
  const length = (given.values.length / given.size) * size;
  source.document.builder.reserve(length);
  return new Float64Array(length).map((_, at) =>
    at % size < given.size ? (given.values[Math.floor(at / size) * given.size + (at % size)] as number) : 0,
  );
}

export const wordsOf = cached((source): string[] => {
  const all = textOf(arrayOf(source)).match(/\S+/g) ?? [];
  const accessor = accessorOf(source);
  if (!accessor) return all;
  const { offset, stride, count, places } = layoutOf(accessor, all.length);
  return Array.from({ length: count }, (_, entry) => all[offset + entry * stride + (places[0] as number)] as string);
});

export function inputOf(parent: Maybe, semantic: string): Element | undefined {
  return childrenOf(parent, 'input').find(({ attributes }) => attributes.semantic === semantic);
}

/** Returns the source of the input with this semantic, if there is one. */
export function inputSourceOf(parent: Maybe, semantic: string): Element | undefined {
  return follow(inputOf(parent, semantic), 'source', 'source');
}
