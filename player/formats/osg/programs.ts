/** `Program`, `Shader` and `Uniform`. */
import type { ModelBuilder } from '../model/model-builder.ts';
import type { State } from '../model/state.ts';
import type { Block } from './blocks.ts';
import { blockOf, blocksIn, listIn, occurrencesOf, textOf, textsIn } from './fields.ts';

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
  // One without shaders turns the program above it off.
  return { program: shaders.length > 0 ? program : null };
}

/** The values are an array, or in older files follow the type's name. */
export function readUniform(block: Block): [name: string, values: readonly number[]] {
  const array = blocksIn(block).find(({ type }) => /Array$|^Matrix/.test(type));
  const values = array ? listIn(array) : (block.items.findLast((item) => Array.isArray(item)) ?? []);
  return [textOf(block, 'name') ?? '', values];
}
