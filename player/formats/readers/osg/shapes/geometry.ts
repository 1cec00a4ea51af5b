/** Reads the `Geometry` class, in the syntax of any version of OpenSceneGraph. */

import { PRIMITIVE_MODES, type PrimitiveMode } from '../../../geometry/primitives.ts';
import type { Run } from '../../../model/assemble.ts';
import type { Attribute, Binding, Geometry } from '../../../model/mesh.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import { TEXTURE_UNITS } from '../../../model/state.ts';
import { ARRAY_TYPE, type Block, type Item, isBlock } from '../syntax/blocks.ts';
import { blockOf, choiceOf, occurrencesOf, valuesIn } from '../syntax/fields.ts';

export const BINDINGS: Binding[] = ['OVERALL', 'PER_PRIMITIVE_SET', 'PER_PRIMITIVE', 'PER_VERTEX'];

const ATTRIBUTE_LOCATIONS = 16;

/**
 * These factors normalize an integer colour or normal to the range −1 to 1. The key is the suffix after `Vec3` or
 * `Vec4`.
 */
const INTEGER_SCALES: Record<string, number> = { ub: 1 / 255, b: 1 / 127, us: 1 / 65535, s: 1 / 32767 };

/** Returns the array that follows a field's name. It is written `Vec3Array 8 {…}`, or only `8 {…}` in older files. */
function arrayAfter(name: string, items: readonly Item[] = []): Block | undefined {
  const block = items.find((item) => !Array.isArray(item) && !(typeof item === 'string' && ARRAY_TYPE.test(item)));
  return isBlock(block) && (block.type === name || ARRAY_TYPE.test(block.type)) ? block : undefined;
}

function arrayOf(block: Block, name: string, unit?: number): Block | undefined {
  const isFor = ([first]: Item[]): boolean => unit === undefined || (Array.isArray(first) && first[0] === unit);
  return arrayAfter(name, occurrencesOf(block, name).findLast(isFor));
}

function attributeOf(block: Block, name: string, usualSize: number, unit?: number): (Attribute & Scaled) | null {
  const array = arrayOf(block, `${name}Array`, unit);
  if (!array) return null;
  const [typed, size = 1, letters = ''] = ARRAY_TYPE.exec(array.type) ?? [];
  const indices = arrayOf(block, `${name}Indices`, unit);
  return {
    size: typed ? Number(size) : usualSize,
    values: valuesIn(array),
    indices: indices && valuesIn(indices),
    integerScale: INTEGER_SCALES[array.type === 'UVec4bArray' ? 'ub' : letters] ?? 1,
  };
}

interface Scaled {
  readonly integerScale: number;
}

function boundAttributeOf(block: Block, name: string, usualSize: number): Attribute | null {
  const binding = choiceOf(block, `${name}Binding`, BINDINGS);
  const attribute = attributeOf(block, name, usualSize);
  return binding && attribute ? { ...attribute, binding, scale: attribute.integerScale } : null;
}

/**
 * Makes one run for each length. The first starts at vertex `start`, and each of the others where the previous one
 * ends.
 */
export function consecutiveRuns(mode: PrimitiveMode, set: number, start: number, lengths: readonly number[]): Run[] {
  let first = start;
  return lengths.map((count) => {
    first += count;
    return { mode, set, first: first - count, count };
  });
}

function readRuns(list: Block, builder: ModelBuilder): Run[] {
  const sets: Run[][] = [];
  for (const [index, kind] of list.items.entries()) {
    if (typeof kind !== 'string' || !kind.startsWith('Draw')) continue;
    const [word, numbers, block] = list.items.slice(index + 1, index + 4);
    const mode = PRIMITIVE_MODES.find((known) => known === word);
    const [first = 0, count = 0] = Array.isArray(numbers) ? numbers : [];
    const values = isBlock(block) ? valuesIn(block) : [];
    const set = sets.length;
    if (mode && kind === 'DrawArrays') sets.push([{ mode, set, first, count }]);
    else if (mode && kind === 'DrawArrayLengths') sets.push(consecutiveRuns(mode, set, first, Array.from(values)));
    else if (mode && kind.startsWith('DrawElements')) {
      sets.push([{ mode, set, first: 0, count: values.length, elements: values }]);
    } else {
      builder.warnUnsupported(
        list,
        `Primitives of the kind ${kind} ${typeof word === 'string' ? word : ''} are left out.`,
      );
      sets.push([]);
    }
  }
  return sets.flat();
}

export function readGeometry(block: Block, builder: ModelBuilder): Geometry {
  const primitives = blockOf(block, 'PrimitiveSets', 'Primitives');
  const texCoords = Array.from({ length: TEXTURE_UNITS }, (_, unit) => attributeOf(block, 'TexCoord', 2, unit));
  const extras = Array.from(
    { length: occurrencesOf(block, 'VertexAttribArray').length && ATTRIBUTE_LOCATIONS },
    (_, location) => attributeOf(block, 'VertexAttrib', 4, location),
  );
  return {
    extras,
    runs: primitives ? readRuns(primitives, builder) : [],
    positions: attributeOf(block, 'Vertex', 3) ?? { size: 3, values: [] },
    normals: boundAttributeOf(block, 'Normal', 3),
    colors: boundAttributeOf(block, 'Color', 4),
    texCoords: texCoords.slice(0, texCoords.findLastIndex(Boolean) + 1),
  };
}
