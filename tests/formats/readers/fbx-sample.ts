/** Writes small FBX files, as text or binary, from one tree. A record is its name, its values and its children. */
import { deflateSync } from 'node:zlib';
import { packed } from './drawn.ts';

const TICKS_PER_SECOND = 46_186_158_000;

export const properties = (values) => [
  'Properties70',
  [],
  Object.entries(values).map(([name, value]) => ['P', [name, '', '', '', ...[value].flat()]]),
];
export const list = (name, values) => [name, [values]];
export const object = (kind, id, name, subtype, children = []) => [kind, [id, `${kind}::${name}`, subtype], children];
export const layer = (kind, mapping, ...lists) => [
  `LayerElement${kind}`,
  [0],
  [
    ['MappingInformationType', [mapping]],
    ['ReferenceInformationType', [lists.length > 1 ? 'IndexToDirect' : 'Direct']],
    ...lists,
  ],
];

/** This square faces the viewer, from −1 to 1. */
export const SQUARE = [
  list('Vertices', [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0]),
  list('PolygonVertexIndex', [0, 1, 2, -4]),
];

/** Returns the objects and links of a take in which one number of a property goes through evenly spaced values. */
export function take(name, id, [target, property, component], values, { seconds = 1, flags = 4 } = {}) {
  const times = values.map((_, key) => (key * seconds * TICKS_PER_SECOND) / (values.length - 1));
  const keys = [
    list('KeyTime', times),
    list('KeyValueFloat', values),
    list('KeyAttrFlags', [flags]),
    list('KeyAttrRefCount', [values.length]),
  ];
  return {
    objects: [
      object('AnimationStack', id, name, ''),
      object('AnimationLayer', id + 1, '', ''),
      object('AnimationCurveNode', id + 2, '', ''),
      object('AnimationCurve', id + 3, '', '', keys),
    ],
    links: [
      [id + 1, id],
      [id + 2, id + 1],
      [id + 2, target, property],
      [id + 3, id + 2, `d|${component}`],
    ],
  };
}

/** The tree always has a model (1) with a geometry (2) and a material (3). Each of `additions` has more objects and links. */
export function scene(
  { creator = '', settings = {}, model = {}, geometry = SQUARE, material = { DiffuseColor: [1, 0, 0] } } = {},
  ...additions
) {
  const links = [[1, 0], [2, 1], [3, 1], ...additions.flatMap((each) => each.links)];
  const objects = [
    object('Model', 1, 'part', 'Mesh', [properties(model)]),
    object('Geometry', 2, '', 'Mesh', geometry),
    object('Material', 3, 'paint', '', [properties(material)]),
    ...additions.flatMap((each) => each.objects),
  ];
  return [
    ['FBXHeaderExtension', [], [['Creator', [creator]]]],
    ['GlobalSettings', [], [properties(settings)]],
    ['Objects', [], objects],
    ['Connections', [], links.map((link) => ['C', [link.length > 2 ? 'OP' : 'OO', ...link]])],
  ];
}

export function fbxText(records) {
  const textOf = (value) => (Array.isArray(value) ? `*${value.length} {\na: ${value}\n}` : JSON.stringify(value));
  const recordOf = ([name, values, children]) =>
    `${name}: ${values.map(textOf).join(', ')}${children ? ` {\n${children.map(recordOf).join('')}}` : ''}\n`;
  return `; FBX 7.4.0 project file\n${records.map(recordOf).join('')}`;
}

/** From version 7500, offsets have 64 bits. Every list is compressed. */
export function fbxBinary(records, version) {
  const offsets = (...values) =>
    packed('UInt32LE', ...values.flatMap((value) => (version >= 7500 ? [value, 0] : value)));
  const END = Buffer.concat([offsets(0, 0, 0), Buffer.of(0)]);
  function bytesOf(value) {
    if (typeof value === 'number') return [Buffer.from('D'), packed('DoubleLE', value)];
    if (Array.isArray(value)) {
      const data = deflateSync(packed('DoubleLE', ...value));
      return [Buffer.from('d'), packed('UInt32LE', value.length, 1, data.length), data];
    }
    const text = Buffer.from(value.split('::').reverse().join('\0\x01'));
    return [Buffer.from('S'), packed('UInt32LE', text.length), text];
  }
  function listOf(all, start) {
    let bytes = Buffer.alloc(0);
    for (const [name, values, children] of all) {
      const own = Buffer.concat(values.flatMap(bytesOf));
      const below = start + bytes.length + END.length + name.length + own.length;
      const inner = children ? listOf(children, below) : Buffer.alloc(0);
      const head = offsets(below + inner.length, values.length, own.length);
      bytes = Buffer.concat([bytes, head, Buffer.of(name.length), Buffer.from(name), own, inner]);
    }
    return Buffer.concat([bytes, END]);
  }
  return Buffer.concat([Buffer.from('Kaydara FBX Binary  \0\x1a\0'), packed('UInt32LE', version), listOf(records, 27)]);
}

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** A joint holds the square's right edge, and takes it 2 units further right in one second. */
export const SKINNED_SCENE = scene(
  {},
  {
    objects: [
      object('Model', 4, 'arm', 'LimbNode'),
      object('Deformer', 5, '', 'Skin'),
      object('Deformer', 6, '', 'Cluster', [
        list('Indexes', [1, 2]),
        list('Weights', [1, 1]),
        list('Transform', IDENTITY),
      ]),
    ],
    links: [
      [4, 0],
      [5, 2],
      [6, 5],
      [4, 6],
    ],
  },
  take('reach', 10, [4, 'Lcl Translation', 'X'], [0, 2]),
);
