/** Reads each type of value that `classes.ts` names. */
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { BinaryReader } from '../osg-serial/binary-reader.ts';
import { attachPixels } from '../osg-serial/images.ts';
import { arrayLayoutOf, newObject, type OsgObject, type Scalar, type Value } from '../osg-serial/objects.ts';

/** A file numbers each kind of shared object separately. */
type Kind =
  'node' | 'drawable' | 'shape' | 'stateSet' | 'attribute' | 'uniform' | 'shader' | 'locator' | 'layer' | 'property';

export interface ObjectSource {
  readonly bytes: BinaryReader;
  readonly version: number;
  readonly builder: ModelBuilder;
  /** Reads an object that is stored in place, without an id, and so cannot be shared. */
  inline(): OsgObject | null;
  shared(kind: Kind): OsgObject | null;
}

type Read = (source: ObjectSource, owner: OsgObject) => Value;

const SCALARS: Readonly<Record<string, Scalar>> = { f: 'f32', d: 'f64', i: 'i32', u: 'u32' };
const ARRAY_TYPES =
  'Int UByte UShort UInt Vec4ub Float Vec2 Vec3 Vec4 Vec2s Vec3s Vec4s Vec2b Vec3b Vec4b Vec2d Vec3d Vec4d'.split(' ');
const BINDINGS = ['OFF', 'OVERALL', 'PER_PRIMITIVE', 'PER_PRIMITIVE_SET', 'PER_VERTEX'];
const USER_DATA_KINDS = new Map<number, Kind>([
  [0x2, 'node'],
  [0x5, 'stateSet'],
  [0x100, 'attribute'],
  [0x1000, 'drawable'],
]);
const [BY_NAME, AS_PIXELS] = [0, 1];
const IMAGE_SEQUENCE = 0x32;
const VOLUME_TECHNIQUES = new Map([
  [0x300009, 'osgVolume::RayTracedTechnique'],
  [0x30001c, 'osgVolume::FixedFunctionTechnique'],
]);
/** This maps OpenGL's number for a uniform's type to its storage before version 16. Any other type is one integer. */
const OLD_UNIFORMS = new Map([
  [0x1406, '1f'],
  [0x8b50, '2f'],
  [0x8b51, '3f'],
  [0x8b52, '4f'],
  [0x8b53, '2i'],
  [0x8b54, '3i'],
  [0x8b55, '4i'],
  [0x8b5b, '9f'],
  [0x8b5c, '16f'],
]);

function numeric(type: string): Read {
  const [count, scalar = 'f32'] = [Number.parseInt(type, 10), SCALARS[type.slice(-1)]];
  return ({ bytes }) => (count ? Array.from({ length: count }, () => bytes.number(scalar)) : bytes.number(scalar));
}

const byte: Read = ({ bytes }) => bytes.number('u8');
const flag: Read = ({ bytes }) => bytes.number('u8') !== 0;
const string: Read = ({ bytes }) => bytes.string();
const inline: Read = (source) => source.inline();
const shared =
  (kind: Kind): Read =>
  (source) =>
    source.shared(kind);
const all =
  (...parts: Read[]): Read =>
  (source, owner) =>
    parts.map((part) => part(source, owner));
const flagged =
  (read: Read): Read =>
  (source, owner) =>
    flag(source, owner) ? read(source, owner) : null;
const listOf =
  (read: Read): Read =>
  (source, owner) =>
    source.bytes.list(source.bytes.count(), () => read(source, owner));

function elementsOf(type: string): Read {
  const { scalar, size } = arrayLayoutOf(type) ?? { scalar: 'i32', size: 1 };
  return ({ bytes }) => bytes.numbers(scalar, bytes.count() * size);
}

const arrayOf =
  (type: string): Read =>
  (source, owner) =>
    newObject(type, source.bytes.at, { vector: elementsOf(type)(source, owner) });

const array: Read = (source, owner) => {
  const type = ARRAY_TYPES[source.bytes.number('u8')];
  if (!type) source.bytes.fail();
  return arrayOf(`${type}Array`)(source, owner);
};

/**
 * Makes a reader for an optional vertex array and its optional indices. If `bound` is set, a binding precedes the
 * array.
 */
function dataOf(bound: boolean, read = array): Read {
  return (source, owner) => {
    const present = flag(source, owner);
    const binding = present && bound ? (BINDINGS[source.bytes.number('u8')] ?? 'OFF') : 'PER_VERTEX';
    const values = present ? (read(source, owner) as OsgObject) : null;
    const indices = flagged(array)(source, owner);
    values?.fields.set('Binding', binding).set('Indices', indices);
    return values;
  };
}

function imageAs(mode: number, source: ObjectSource, owner: OsgObject): Value {
  const { bytes } = source;
  if (mode === AS_PIXELS) return flagged(inline)(source, owner);
  const image = newObject('Image', bytes.at, { FileName: bytes.string() });
  const file = mode === BY_NAME ? null : bytes.take(bytes.count());
  if (file?.length) image.content = new Uint8Array(file);
  return image.fields.get('FileName') ? image : null;
}

const image: Read = (source, owner) => {
  const { bytes, version } = source;
  if (version >= 29 && bytes.number('i32') === IMAGE_SEQUENCE)
    bytes.fail('An ImageSequence is not read; the rest of the file is left out.');
  return imageAs(bytes.number('u8'), source, owner);
};

const pixels: Read = ({ bytes, builder }, owner) => {
  const [width = 0, height = 0, depth = 1, , format = 0, type = 0, packing = 1] = bytes.numbers('i32', 8);
  bytes.take(4 * bytes.count());
  if (bytes.number('u8'))
    attachPixels(owner, { width, height, depth, format, type, packing, bytes: bytes.take(bytes.count()) }, builder);
  return null;
};

const childFlags: Read = (source, owner) => (owner.fields.get('Children') as Value[]).map(() => flag(source, owner));
const modes = listOf(numeric('2i'));
const attributes = listOf(all(shared('attribute'), numeric('i')));

const READS: Readonly<Record<string, Read>> = {
  byte,
  bool: flag,
  string,
  strings: listOf(string),
  source: all(string),
  floats: listOf(numeric('f')),
  pairs: listOf(numeric('2f')),
  positions: listOf(numeric('3f')),
  keys: listOf(numeric('11f')),
  center: (source, owner) => [numeric('3f')(source, owner), owner.fields.get('Radius') ?? -1],
  plane: (source, owner) => numeric(source.version <= 18 ? '4f' : '4d')(source, owner),
  faces: all(flag, numeric('4f'), numeric('4f')),
  faceNumbers: all(flag, numeric('f'), numeric('f')),
  someSphere: flagged(numeric('4f')),
  someBox: flagged(numeric('6f')),
  someInline: flagged(inline),
  someStateSet: flagged(shared('stateSet')),
  someShape: flagged(shared('shape')),
  pathInline: (source) => (source.bytes.number('i32') ? source.inline() : null),
  inlines: listOf(inline),
  nodes: listOf(shared('node')),
  drawables: listOf(shared('drawable')),
  shaders: listOf(shared('shader')),
  userData: flagged((source) => {
    const id = source.bytes.number('i32');
    const kind = USER_DATA_KINDS.get(id);
    if (id >= 0 && !kind)
      source.bytes.fail(`User data of the class 0x${id.toString(16)} is not read; the rest of the file is left out.`);
    return kind ? source.shared(kind) : null;
  }),
  childFlags,
  switchSets: listOf(childFlags),
  elements: (source, owner) => elementsOf(owner.type)(source, owner),
  array,
  floatArray: arrayOf('FloatArray'),
  data: dataOf(false),
  boundData: dataOf(true),
  oldNormals: dataOf(true, arrayOf('Vec3Array')),
  dataList: listOf(dataOf(false)),
  attributeList: listOf((source, owner) => source.bytes.take(2) && dataOf(false)(source, owner)),
  text: (source, owner) =>
    (flag(source, owner) ? string : arrayOf(source.version >= 18 ? 'UIntArray' : 'UByteArray'))(source, owner),
  modes,
  attributes,
  unitModes: listOf(modes),
  unitAttributes: listOf(attributes),
  uniforms: listOf(all(shared('uniform'), numeric('i'))),
  oldUniform: (source, owner) =>
    newObject('FloatArray', owner, {
      vector: numeric(OLD_UNIFORMS.get(Number(owner.fields.get('Type'))) ?? '1i')(source, owner),
    }),
  bindings: listOf(all(string, numeric('u'))),
  image,
  face: (source, owner) =>
    source.version >= 29 ? image(source, owner) : imageAs(Number(owner.fields.get('Mode')), source, owner),
  pixels,
  locator: shared('locator'),
  layer: shared('layer'),
  layers: listOf((source, owner) => (flag(source, owner) ? source.shared('layer') : string(source, owner))),
  layerImage: (source, owner) => imageAs(source.bytes.number('u8'), source, owner),
  property: shared('property'),
  properties: listOf(shared('property')),
  technique: flagged(({ bytes }) => {
    const type = VOLUME_TECHNIQUES.get(bytes.number('i32'));
    return type ? newObject(type, bytes.at) : null;
  }),
  transferFunction: (source, owner) => {
    if (source.bytes.number('u32') !== 1) return null;
    source.bytes.number('u32');
    return newObject('TransferFunction1D', owner, { ColorMap: listOf(numeric('5f'))(source, owner) });
  },
};

export function readValue(type: string, source: ObjectSource, owner: OsgObject): Value {
  return (READS[type] ?? numeric(type))(source, owner);
}
