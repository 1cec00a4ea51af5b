/** Reads the `Program`, `Shader` and `Uniform` classes. */
import type { ModelBuilder } from '../../../model/model-builder.ts';
import type { State } from '../../../model/state.ts';
import type { Block } from '../syntax/blocks.ts';
import { blockOf, blocksIn, listIn, occurrencesOf, textOf, textsIn } from '../syntax/fields.ts';

export function readProgram(block: Block, builder: ModelBuilder): Partial<State> {
  const shaders = blocksIn(block)
    .filter(({ type }) => type === 'Shader')
    .map((shader) => ({
      stage: String(occurrencesOf(shader, 'type').at(-1)?.[0]),
      code: textsIn(blockOf(shader, 'code')).join('\n'),
    }));
  const codeOf = (wanted: string): string[] => shaders.flatMap(({ stage, code }) => (stage === wanted ? code : []));
  const bindings = occurrencesOf(block, 'AttribBindingLocation').flatMap(([name, location]) =>
    typeof name === 'string' && Array.isArray(location) ? [[name, location[0] ?? 0] as const] : [],
  );
  const program = {
    vertex: codeOf('VERTEX'),
    fragment: codeOf('FRAGMENT'),
    others: shaders.map(({ stage }) => stage).filter((stage) => stage !== 'VERTEX' && stage !== 'FRAGMENT'),
    attributes: Object.fromEntries(bindings),
    at: builder.locationOf(block),
  };
  // A program without shaders turns off the program that it would inherit.
  return { program: shaders.length > 0 ? program : null };
}

/** A uniform's values are in an array or, in older files, follow the name of its type. */
export function readUniform(block: Block): [name: string, values: readonly number[]] {
  const array = blocksIn(block).find(({ type }) => /Array$|^Matrix/.test(type));
  const values = array ? listIn(array) : (block.items.findLast((item) => Array.isArray(item)) ?? []);
  return [textOf(block, 'name') ?? '', values];
}
