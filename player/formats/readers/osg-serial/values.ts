/** Reads each type of property that `classes.ts` names. */

import { ANIMATION_READS } from './animation.ts';
import { arrayLayoutOf, newObject, type OsgObject, type Value } from './objects.ts';
import { PARTICLE_READS } from './particles.ts';
import {
  all,
  array,
  braced,
  constant,
  flag,
  flagged,
  inText,
  labelled,
  labelledNumber,
  listOf,
  numeric,
  type ObjectSource,
  object,
  type Read,
  string,
} from './reads.ts';

const OLD_PRIMITIVES = [
  'DrawArrays',
  'DrawArrayLengths',
  'DrawElementsUByte',
  'DrawElementsUShort',
  'DrawElementsUInt',
];
const FIRST_OLD_PRIMITIVE = 50;

function elementsOf(type: string, wrap = inText, always = false): Read {
  const { scalar, size } = arrayLayoutOf(type) ?? { scalar: 'i32', size: 1 };
  return (source, owner) => {
    const count = source.stream.count();
    return count > 0 || always ? wrap(({ stream }) => stream.numbers(scalar, count * size))(source, owner) : [];
  };
}

export const bracedElementsOf = (type: string): Read => elementsOf(type, braced, true);

const primitive: Read = (source, owner) => {
  const { stream, version } = source;
  if (version >= 112) return source.object();
  const [kind, mode] = [stream.constant(), stream.constant()];
  const type =
    typeof kind === 'number'
      ? (OLD_PRIMITIVES[kind - FIRST_OLD_PRIMITIVE] ?? '')
      : kind.replace('ArraysLength', 'ArrayLengths');
  if (!OLD_PRIMITIVES.includes(type)) stream.fail();
  if (version > 96) stream.number('u32');
  const made = newObject(type, stream.at, {
    Mode: mode,
    First: type.startsWith('DrawArray') ? stream.number('i32') : 0,
  });
  if (type === 'DrawArrays') made.fields.set('Count', stream.number('i32'));
  else made.fields.set('vector', bracedElementsOf(type)(source, owner));
  return made;
};

/**
 * Before version 112, an array's indices and binding follow it. This moves them into the array, as later versions do.
 */
const data = braced((source, owner) => {
  const [values, indices] = [labelled(flagged(array))(source, owner), labelled(flagged(array))(source, owner)];
  const binding = labelled(constant)(source, owner);
  labelled(numeric('i'))(source, owner);
  const stored = values as OsgObject | null;
  return stored && { ...stored, fields: new Map([...stored.fields, ['Binding', binding], ['Indices', indices]]) };
});

const modes = listOf(all(constant, constant), braced, false);
const valued = all(object, labelled(constant));
const attributes = listOf(valued, braced, false);
const faces = (type: string): Read => all(flag, labelled(numeric(type)), labelled(numeric(type)));
const labelledNumbers = (...types: string[]): Read => braced(all(...types.map(labelledNumber)));

const READS: Readonly<Record<string, Read>> = {
  ...ANIMATION_READS,
  ...PARTICLE_READS,
  bool: flag,
  string,
  enum: constant,
  matrix: braced(numeric('16d')),
  object: flagged(inText(object)),
  image: flagged(inText((source) => source.image())),
  face: flagged(braced((source) => source.image())),
  held: braced(object),
  objects: listOf(object),
  someObjects: listOf(object, braced, false),
  objectList: listOf(object, inText, false),
  primitiveList: listOf(primitive, inText, false),
  stringList: listOf(string, inText, false),
  flagList: listOf(flag, inText, false),
  colorMap: listOf(numeric('5f'), inText, false),
  timeList: listOf(numeric('d'), inText, false),
  elements: (source, owner) => elementsOf(owner.type)(source, owner),
  strings: listOf(string),
  positions: listOf(numeric('3d')),
  pairs: listOf(numeric('2f')),
  sphere: labelledNumbers('3d', 'd'),
  box: labelledNumbers('3d', '3d'),
  corners: labelledNumbers('4d', '4d', '4d', '4d'),
  path: flagged(string),
  pagedFiles: (source, owner) =>
    (all(listOf(string), labelled(listOf(numeric('2f'))))(source, owner) as Value[])[0] ?? [],
  switchSets: listOf(labelled(listOf(flag))),
  array,
  someArray: flagged(array),
  data,
  dataList: listOf(labelled(data)),
  textFlag: ({ stream }) => !stream.bytes && stream.flag(),
  text: (source) => (source.stream.flag() ? source.stream.string() : source.array()),
  modes,
  attributes,
  unitModes: listOf(labelled(modes)),
  unitAttributes: listOf(labelled(attributes)),
  uniforms: listOf(valued),
  defines: listOf(all(string, string, labelled(constant))),
  faces: faces('4f'),
  faceNumbers: faces('f'),
  polygonMode: (source, owner) =>
    (all(labelled(flag), labelled(constant), labelled(constant))(source, owner) as Value[])[1] ?? null,
  attachment: all(numeric('2u'), ({ stream }) => stream.number('u8'), numeric('3u')),
  bindings: listOf(all(string, numeric('u'))),
  labelled: labelled(numeric('i')),
  keys: listOf(all(labelled(numeric('d')), labelledNumbers('3d', '4d', '3d')), braced, false),
};

export function readValue(type: string, source: ObjectSource, owner: OsgObject): Value {
  return (READS[type] ?? numeric(type))(source, owner);
}
