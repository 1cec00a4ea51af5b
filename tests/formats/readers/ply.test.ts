import fc from 'fast-check';
import { expect, it } from 'vitest';
import { itSurvivesDamage } from './damaged.ts';
import { drawn, drawnCleanly, packed, saying } from './drawn.ts';

const XYZ = 'float x,float y,float z';
const RGB = 'uchar red,uchar green,uchar blue';
const INDICES = 'list uchar int vertex_indices';
const CORNERS = ['0 0 0', '2 0 0', '2 2 0', '0 2 0'];

const declared = ([name, properties, rows]) =>
  `element ${name} ${rows.length}\n${properties.replace(/([^,]+),?/g, 'property $1\n')}`;
const header = (format, elements, comment = '') =>
  `ply\nformat ${format} 1.0\n${comment && `comment ${comment}\n`}${elements.map(declared).join('')}end_header\n`;
const ply = (elements, comment) =>
  `${header('ascii', elements, comment)}${elements.flatMap(([, , rows]) => rows).join('\n')}\n`;
const withEach = (values) => CORNERS.map((corner) => `${corner} ${values}`);

it('reads the same square whatever the types, order and byte order of its properties', async () => {
  const TYPES = { short: 'Int16', ushort: 'UInt16', int32: 'Int32', uint: 'UInt32', float: 'Float', float64: 'Double' };
  const type = fc.constantFrom(...Object.keys(TYPES));
  const order = fc.shuffledSubarray(['x', 'y', 'z', 'quality'], { minLength: 4 });
  const layouts = [order, fc.array(type, { minLength: 6, maxLength: 6 }), fc.constantFrom('LE', 'BE'), fc.boolean()];
  const property = fc.asyncProperty(...layouts, async (names, types, end, facesFirst) => {
    const pack = (index, ...values) => packed(TYPES[types[index]] + end, ...values);
    const vertexOf = (corner) => names.map((name, at) => pack(at, Number(corner.split(' ')['xyz'.indexOf(name)] ?? 7)));
    const elements = [
      ['vertex', names.map((name, at) => `${types[at]} ${name}`).join(), CORNERS.map(vertexOf)],
      ['face', `list ${types[4]} ${types[5]} vertex_index`, [[pack(4, 4), pack(5, 0, 1, 2, 3)]]],
    ];
    if (facesFirst) elements.reverse();
    const start = header(`binary_${end === 'LE' ? 'little' : 'big'}_endian`, elements);
    const bytes = Buffer.concat([Buffer.from(start), ...elements.flatMap(([, , rows]) => rows.flat())]);
    expect(await drawnCleanly('a.ply', bytes)).toMatchObject({ area: 4, box: [0, 0, 0, 2, 2, 0] });
  });
  await fc.assert(property, { seed: 13, numRuns: 60 });
});

it('cuts a concave face of many corners, and strips', async () => {
  const notched = ['2 1 0', '1 1 0', '1 2 0', '0 2 0', '0 0 0', '2 0 0'];
  const face = ply([
    ['vertex', XYZ, notched],
    ['face', INDICES, ['6 0 1 2 3 4 5']],
  ]);
  expect((await drawnCleanly('a.ply', face)).area).toBe(3);
  const strips = ply([
    ['vertex', XYZ, CORNERS],
    ['tristrips', 'list int int vertex_indices', ['8 0 1 3 2 -1 0 1 3']],
  ]);
  expect((await drawnCleanly('a.ply', strips)).surface).toMatchObject({ area: 6, normals: ['0 0 1'] });
});

it('keeps the hard edge of a mesh without normals', async () => {
  const text = ply([
    ['vertex', XYZ, [...CORNERS, '0 0 2']],
    ['face', INDICES, ['3 0 1 3', '3 0 3 4']],
  ]);
  expect((await drawnCleanly('a.ply', text)).surface.normals).toEqual(['0 0 1', '1 0 0']);
});

it.each([
  [RGB, '255 51 0', '1 0.2 0'],
  ['float diffuse_red,float diffuse_green,float diffuse_blue', '1 0.2 0', '1 0.2 0'],
  ['ushort red,ushort green,ushort blue', '65535 13107 0', '1 0.2 0'],
  ['float r,float g,float b', '255 51 0', '1 0.2 0'],
  [`${RGB},uchar alpha`, '255 51 0 0', '1 0.2 0'],
  [`${RGB},uchar alpha`, '255 51 0 51', '1 0.2 0 0.2'],
  [`float nx,float ny,float nz,${RGB}`, '0 0 0 255 51 0', '1 0.2 0'],
])('a cloud with %s of %s has its colour, unlit', async (properties, values, color) => {
  const { surfaces } = await drawnCleanly('a.ply', ply([['vertex', `${XYZ},${properties}`, withEach(values)]]));
  expect(surfaces).toMatchObject([{ dots: 4, lit: false, colors: [color] }]);
});

it('colours faces', async () => {
  const faces = ['face', `${INDICES},${RGB}`, ['3 0 1 2 255 0 0', '3 0 2 3 0 0 255']];
  expect((await drawnCleanly('a.ply', ply([['vertex', XYZ, CORNERS], faces]))).surface.colors).toEqual([
    '0 0 1 1',
    '1 0 0 1',
  ]);
});

const TEXTURED = ply(
  [
    ['vertex', `${XYZ},${RGB}`, withEach('9 9 9')],
    [
      'face',
      `${INDICES},list uchar float texcoord,int texnumber`,
      ['3 0 1 2 6 0 0 1 0 1 1 0', '3 0 2 3 6 0 0 0.5 0 0 0.5 1'],
    ],
  ],
  'TextureFile my wall.png\ncomment TextureFile roof.png',
);

it('textures faces by their corners, as MeshLab writes them, or by their vertices', async () => {
  expect((await drawnCleanly('a.ply', TEXTURED)).surfaces).toMatchObject([
    { pictures: ['my wall.png'], texCoords: [['0 0', '1 0', '1 1']], colors: [] },
    { pictures: ['roof.png'], texCoords: [['0 0', '0 0.5', '0.5 0']] },
  ]);
  const elements = [
    ['vertex', `${XYZ},float s,float t`, withEach('0.5 1')],
    ['face', INDICES, ['3 0 1 2']],
  ];
  const { surface } = await drawnCleanly('a.ply', ply(elements, 'TextureFile a.png'));
  expect(surface).toMatchObject({ pictures: ['a.png'], texCoords: [['0.5 1']] });
});

it('draws edges, and steps over comments among the rows', async () => {
  const text = ply([
    ['vertex', XYZ, CORNERS],
    ['edge', 'int vertex1,int vertex2', ['0 1', '2 3']],
  ]);
  const result = await drawnCleanly('a.ply', text.replace('\n2 2 0', '\ncomment 1 2 3\n# 4\n2 2 0'));
  expect(result).toMatchObject({ points: CORNERS.toSorted(), surfaces: [{ lines: 2 }] });
});

it('warns of a texture without coordinates, and of an unknown list', async () => {
  const elements = [
    ['vertex', XYZ, CORNERS],
    ['face', INDICES, ['3 0 1 2']],
    ['cell', INDICES, ['4 0 1 2 3']],
  ];
  expect((await drawn('a.ply', ply(elements, 'TextureFile a.png'))).warnings).toEqual(
    saying('"cell"', 'no coordinates'),
  );
});

itSurvivesDamage('textured.ply', TEXTURED);
