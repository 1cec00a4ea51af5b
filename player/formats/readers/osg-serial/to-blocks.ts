/**
 * Converts the objects of `.osgt`, `.osgb` and `.ive` files to `.osg` blocks, so that one reader interprets all four.
 */
import { PRIMITIVE_MODES } from '../../geometry/primitives.ts';
import { CUBE_FACES } from '../osg/state/textures.ts';
import type { Block, Item } from '../osg/syntax/blocks.ts';
import { isObject, type Numbers, type OsgObject, type Value } from './objects.ts';
import { FIELD_NAMES, GL_NAMES, HOLDS_GL_NAME, LIST_NAMES, NESTED_PROPERTIES, OSG_ENUM_NAMES } from './osg-names.ts';

const [ON, OVERRIDE, PROTECTED, INHERIT] = [1, 2, 4, 8];
const CUBE_PROPERTIES = ['PosX', 'NegX', 'PosY', 'NegY', 'PosZ', 'NegZ'];
const TEXT_PROPERTIES = /^(Name|BinName|FileName|DatabasePath|Font|Text|Target|TextureFileName)$/;

const listOf = (value: Value | undefined): readonly Value[] => (Array.isArray(value) ? value : []);
const numbersOf = (value: Value | undefined): number[] => [value ?? []].flat(4).map(Number);

function block(type: string, { line, column }: OsgObject, items: Item[], more: Partial<Block> = {}): Block {
  return { type, line, column, counted: false, items, ...more };
}

function wordOf(object: OsgObject, name: string): string {
  const value = object.fields.get(name);
  if (typeof value !== 'number') return String(value).replace(/^GL_|_RENDERBIN_DETAILS$/g, '');
  return (OSG_ENUM_NAMES[`${object.type}.${name}`] ?? OSG_ENUM_NAMES[name])?.[value] ?? GL_NAMES.get(value) ?? '';
}

function fieldNameOf(type: string, name: string): string {
  const lower = name.replace(/^./, (first) => first.toLowerCase());
  const listed = FIELD_NAMES.get(`${type}.${name}`) ?? FIELD_NAMES.get(name) ?? lower;
  // The shapes keep the capitals of `Center` and `Radius`, but the particles do not.
  return listed === name && type.startsWith('osgParticle::') ? lower : listed;
}

/** Returns a mode's value as `.osg` writes it, such as `ON` or `OVERRIDE|OFF`. */
function switchOf(value: Value | undefined): string {
  const has = (bit: number, word: string): boolean =>
    typeof value === 'number' ? (value & bit) !== 0 : String(value).includes(word);
  if (has(INHERIT, 'INHERIT')) return 'INHERIT';
  return `${has(OVERRIDE, 'OVERRIDE') ? 'OVERRIDE|' : ''}${has(PROTECTED, 'PROTECTED') ? 'PROTECTED|' : ''}${has(ON, 'ON') ? 'ON' : 'OFF'}`;
}

function listBlock(type: string, array: OsgObject): Block {
  const values = array.fields.get('vector');
  return block(type, array, [], {
    counted: true,
    values: typeof values === 'object' && values && 'length' in values ? (values as Numbers) : [],
  });
}

/** Converts a vertex array with its indices and binding. `name` is `Vertex`, `Normal` and so on. */
function arrayItems(name: string, array: Value | undefined, unit: number[] = []): Item[] {
  if (!isObject(array)) return [];
  const indices = array.fields.get('Indices');
  const binding = wordOf(array, 'Binding').replace('BIND_', '');
  return [
    ...[`${name}Array`, unit, listBlock(array.type, array)],
    ...(isObject(indices) ? [`${name}Indices`, unit, listBlock(indices.type, indices)] : []),
    ...[`${name}Binding`, /^(OFF|OVERALL|PER_\w+)$/.test(binding) ? binding : 'PER_VERTEX'],
  ];
}

function primitiveItems(set: OsgObject): Item[] {
  const mode = set.fields.get('Mode') ?? 0;
  const range = ['First', 'Count'].map((name) => Number(set.fields.get(name) ?? 0));
  const word = typeof mode === 'number' ? (PRIMITIVE_MODES[mode] ?? `${mode}`) : wordOf(set, 'Mode');
  return [set.type, word, range, listBlock('', set)];
}

function materialItems(name: string, value: Value): Item[] {
  const [both, front, back] = listOf(value);
  const field = name === 'Shininess' ? 'shininess' : `${name.toLowerCase()}Color`;
  return [field, 'FRONT', numbersOf(front), field, 'BACK', numbersOf(both ? front : back)];
}

/** Returns the `.osg` fields that combine several properties of the other formats. */
function gatheredItems(object: OsgObject): Item[] {
  const { type, fields } = object;
  const numbers = (defaults: Record<string, number>): number[] =>
    Object.entries(defaults).map(([name, usual]) => Number(fields.get(name) ?? usual));
  const flags = (defaults: Record<string, number>): string[] => numbers(defaults).map((on) => (on ? 'TRUE' : 'FALSE'));
  if (type === 'Sequence') {
    return [
      'interval',
      wordOf(object, 'LoopMode'),
      numbers({ Begin: 0, End: -1 }),
      'duration',
      numbers({ Speed: 0, NumRepeats: -1 }),
    ];
  }
  if (type === 'TessellationHints') {
    return [
      ...['createFaces', ...flags({ CreateFrontFace: 1, CreateBackFace: 0 })],
      ...['createParts', ...flags({ CreateTop: 1, CreateBody: 1, CreateBottom: 1 })],
    ];
  }
  const sphere = numbersOf(fields.get('UserCenter'));
  return /USER_DEFINED/.test(wordOf(object, 'CenterMode'))
    ? ['Center', sphere.slice(0, 3), 'Radius', sphere.slice(3)]
    : [];
}

export function blocksOf(top: OsgObject | null): Block {
  const made = new Map<OsgObject, Block>();

  function blockOf(object: OsgObject): Block {
    const known = made.get(object);
    if (known) return known;
    const items = [
      ...gatheredItems(object),
      ...[...object.fields].flatMap(([name, value]) => itemsOf(object, name, value)),
    ];
    const fresh = block(object.type, object, items, { content: object.content, stored: object.stored });
    made.set(object, fresh);
    return fresh;
  }

  const blocks = (values: readonly (Value | undefined)[]): Block[] => values.filter(isObject).map(blockOf);

  function stateItems(list: Value): Item[] {
    return listOf(list).flatMap((entry): Item[] => {
      const [what, how] = listOf(entry);
      if (isObject(what)) return [`flags:${switchOf(how)}`, blockOf(what)];
      return what === null ? [] : [/^\d|^0x/.test(String(what)) ? [Number(what)] : String(what), switchOf(how)];
    });
  }

  function listItems(object: OsgObject, type: string, value: Value): Item[] {
    const strings = listOf(value).filter((each) => typeof each === 'string');
    const items = strings.length > 0 ? strings.map((text) => ({ text })) : [numbersOf(value)];
    return object.type === 'TexMat' ? items : [block(type, object, items, { counted: true })];
  }

  function itemsOf(object: OsgObject, name: string, value: Value): Item[] {
    const { type } = object;
    const [, array, isList] = /^(Vertex|Normal|Color|TexCoord|VertexAttrib)(?:Array|Data)(List)?$/.exec(name) ?? [];
    if (array && (isList || Array.isArray(value)))
      return listOf(value).flatMap((each, unit) => arrayItems(array, each, [unit]));
    if (array) return arrayItems(array, value);
    if (type === 'Material' && Array.isArray(value)) return materialItems(name, value);
    if (Object.hasOwn(LIST_NAMES, name)) return listItems(object, LIST_NAMES[name] as string, value);
    const face = CUBE_FACES[CUBE_PROPERTIES.indexOf(name)];
    if (face) return isObject(value) ? [face, { text: String(value.fields.get('FileName')) }, blockOf(value)] : [];
    if (NESTED_PROPERTIES.has(name)) return blocks(isObject(value) ? [value] : listOf(value));
    switch (name) {
      case 'Shape':
        return type === 'CompositeShape' ? [] : blocks([value]);
      case 'InfluenceMap':
        return listOf(value).flatMap((entry) => [
          { text: String(listOf(entry)[0]) },
          block('osgAnimation::VertexInfluence', object, [numbersOf(listOf(entry)[1])], { counted: true }),
        ]);
      case 'UpdateCallback':
        return isObject(value) && type !== 'StateSet' ? [block('UpdateCallbacks', value, blocks([value]))] : [];
      case 'PrimitiveSetList':
        return [
          block('PrimitiveSets', object, listOf(value).filter(isObject).flatMap(primitiveItems), { counted: true }),
        ];
      case 'ModeList':
      case 'AttributeList':
      case 'UniformList':
        return stateItems(value);
      case 'TextureModeList':
      case 'TextureAttributeList':
        return listOf(value).flatMap((list, unit) => [[unit], block('textureUnit', object, stateItems(list))]);
      case 'Values':
        return listOf(value).flatMap((set) => listItems(object, 'ValueList', set));
      case 'AttribBinding':
        return listOf(value).flatMap((entry) => [
          'AttribBindingLocation',
          String(listOf(entry)[0]),
          numbersOf(listOf(entry)[1]),
        ]);
      case 'RenderBinMode':
        return ['renderBinMode', wordOf(object, name).replace('_', '|')];
    }
    if (isObject(value)) {
      const listType = { Heights: 'Heights', Text: 'text', Elements: value.type }[name];
      return listType ? [listBlock(listType, value)] : [];
    }
    const field = fieldNameOf(type, name);
    if (TEXT_PROPERTIES.test(name)) return value === null ? [] : [field, { text: String(value) }];
    if (typeof value === 'boolean') return [field, value ? 'TRUE' : 'FALSE'];
    const isWord =
      typeof value === 'string' ||
      HOLDS_GL_NAME.test(name) ||
      `${type}.${name}` in OSG_ENUM_NAMES ||
      name in OSG_ENUM_NAMES;
    if (!isWord) return [field, numbersOf(value)];
    return [
      field,
      ...(type === 'PolygonMode' ? ['FRONT'] : []),
      wordOf(object, name).replace('MIRRORED_REPEAT', 'MIRROR'),
    ];
  }

  return { type: '', line: 1, column: 1, counted: false, items: blocks([top]) };
}
