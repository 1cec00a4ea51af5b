/** Reads the ranges of numbers, vectors and colours in which `osgParticle` gives most of its values. */
import type { Range } from '../../../geometry/particles.ts';
import type { Block } from '../syntax/blocks.ts';
import { numbersOf } from '../syntax/fields.ts';

export function rangeOf(block: Block | undefined, name: string, usual: Range): Range {
  return (block && (numbersOf(block, name, 2) as Range | null)) ?? usual;
}

export function vectorRangeOf<Vector extends readonly number[]>(
  block: Block | undefined,
  name: string,
  usual: Range<Vector>,
): Range<Vector> {
  const size = usual[0].length;
  const numbers = block && numbersOf(block, name, 2 * size);
  return numbers ? ([numbers.slice(0, size), numbers.slice(size)] as unknown as Range<Vector>) : usual;
}
