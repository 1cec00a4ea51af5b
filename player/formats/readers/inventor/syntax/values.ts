/** Parses a field's value of any type, from the text or the binary encoding. */
import { readImage } from './image.ts';
import { type BinaryScanner, ParseError, type TextScanner } from './scanners.ts';
import type { Field, IvNode } from './tree.ts';

/** One value of a field type consists of `size` elements of the kind `of`. */
interface Layout {
  readonly of: 'float' | 'double' | 'integer' | 'bool' | 'string' | 'enum' | 'flags' | 'node' | 'image';
  readonly size: number;
}

const LAYOUTS = new Map<string, Layout>(
  (
    [
      ['Float', 'float', 1],
      ['Vec2f', 'float', 2],
      ['Vec3f Color', 'float', 3],
      ['Vec4f Rotation Plane ColorRGBA', 'float', 4],
      ['Matrix', 'float', 16],
      ['Double Time', 'double', 1],
      ['Vec2d', 'double', 2],
      ['Vec3d', 'double', 3],
      ['Int32 UInt32 Long ULong Short UShort', 'integer', 1],
      ['Vec2i32 Vec2s', 'integer', 2],
      ['Vec3i32 Vec3s', 'integer', 3],
      ['Vec4i32', 'integer', 4],
      ['Trigger', 'integer', 0],
      ['Bool', 'bool', 1],
      ['String Name', 'string', 1],
      ['Enum', 'enum', 1],
      ['BitMask', 'flags', 1],
      ['Node Engine Path', 'node', 1],
      ['Image', 'image', 1],
    ] as const
  ).flatMap(([types, of, size]) => types.split(' ').map((type): [string, Layout] => [type, { of, size }])),
);

function layoutOf(type: string): Layout & { many: boolean } {
  const [, count, name = ''] = /^(?:So)?([SM])F(\w+)$/.exec(type) ?? [];
  const layout = LAYOUTS.get(name);
  if (!layout)
    throw new ParseError(`The field type ${type.slice(0, 40)} is not known. The rest of the file is left out.`);
  return { ...layout, many: count === 'M' };
}

function fieldOf({ of }: Layout, numbers: number[], words: string[], nodes: (IvNode | null)[]): Field {
  if (of === 'node') return { nodes: nodes.filter((node) => node !== null) };
  return of === 'string' || of === 'enum' || of === 'flags' ? { words } : { numbers };
}

export function textValue(type: string, scanner: TextScanner, readNode: () => IvNode | null): Field {
  const layout = layoutOf(type);
  const { of, size } = layout;
  if (of === 'image') return { image: readImage(scanner.number.bind(scanner), scanner.left, () => null) };
  const { at } = scanner;
  const [numbers, words, nodes]: [number[], string[], (IvNode | null)[]] = [[], [], []];
  function one(): void {
    if (of === 'node') nodes.push(readNode());
    else if (of === 'string') words.push(scanner.string());
    else if (of === 'bool') numbers.push(Number(/^(TRUE|1)$/i.test(scanner.word())));
    else if (of !== 'enum' && of !== 'flags') for (let i = 0; i < size; i++) numbers.push(scanner.number());
    else if (!scanner.take('(')) words.push(scanner.word());
    else while (!scanner.take(')')) if (!scanner.take('|')) words.push(scanner.word());
  }
  if (size > 0 && scanner.take('[')) while (!scanner.take(']')) one();
  else one();
  return { ...fieldOf(layout, numbers, words, nodes), at };
}

export function binaryValue(
  type: string,
  scanner: BinaryScanner,
  version: number,
  readNode: () => IvNode | null,
): Field {
  const layout = layoutOf(type);
  const { of, size, many } = layout;
  if (of === 'image') {
    const packed = (length: number): Uint8Array | null => (version >= 2.1 ? scanner.bytes(length) : null);
    return { image: readImage(() => scanner.integer(), scanner.left, packed) };
  }
  const [numbers, words, nodes]: [number[], string[], (IvNode | null)[]] = [[], [], []];
  for (let left = (many ? scanner.count(4 * size) : 1) * size; left > 0; left--) {
    if (of === 'node') nodes.push(readNode());
    else if (of === 'string' || of === 'enum') words.push(scanner.string());
    else if (of === 'flags') for (let flag = scanner.string(); flag; flag = scanner.string()) words.push(flag);
    else numbers.push(of === 'bool' ? scanner.integer() : scanner[of]());
  }
  return fieldOf(layout, numbers, words, nodes);
}
