import { Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { geode, read } from './samples.ts';

async function meshOf(drawable: string) {
  const { root, notes } = await read(geode(drawable));
  return { ...root.children[0].mesh, codes: notes.map(({ problem }) => problem.code) };
}

/** Vertex n lies at x = n. */
const ROW = `VertexArray Vec3Array 6 { ${[0, 1, 2, 3, 4, 5].map((x) => `${x} 0 ${x % 2}`).join(' ')} }`;
/** The red component of colour n is n. */
const REDS = `{ ${[0, 1, 2, 3, 4, 5].map((red) => `${red} 0 0 1`).join(' ')} }`;

const firsts = (attribute, indices) => [...indices].map((vertex) => attribute.values[vertex * attribute.size]).join('');

describe('primitives', () => {
  it.each([
    ['POINTS', 'points', '012345'],
    ['LINES', 'lines', '012345'],
    ['LINE_STRIP', 'lines', '0112233445'],
    ['LINE_LOOP', 'lines', '011223344550'],
    ['TRIANGLES', 'triangles', '012345'],
    ['TRIANGLE_STRIP', 'triangles', '012213234435'],
    ['TRIANGLE_FAN', 'triangles', '012023034045'],
    ['QUADS', 'triangles', '013123'],
    ['QUAD_STRIP', 'triangles', '203013425235'],
    ['POLYGON', 'triangles', '120230340450'],
  ])('%s keeps its winding, and puts the vertex that flat shading uses last', async (mode, list, expected) => {
    const mesh = await meshOf(`Geometry { PrimitiveSets 1 { DrawArrays ${mode} 0 6 } ${ROW} }`);
    expect(firsts(mesh.positions, mesh[list])).toBe(expected);
  });

  it('reads lengths, elements and a count of instances', async () => {
    const sets = 'DrawArrayLengths LINE_STRIP 1 2 { 2 3 } DrawElementsUInt TRIANGLES 3 1 { 5 0 3 }';
    const mesh = await meshOf(`Geometry { Primitives 2 { ${sets} } ${ROW} }`);
    expect([firsts(mesh.positions, mesh.lines), firsts(mesh.positions, mesh.triangles)]).toEqual(['123445', '503']);
  });

  it('leaves out only the primitives that name a missing vertex', async () => {
    const sets = 'DrawElementsUByte TRIANGLES 6 { 0 1 99 1 2 3 } DrawArrays TRIANGLES 3 2000000000';
    const mesh = await meshOf(`Geometry { PrimitiveSets 2 { ${sets} } ${ROW} }`);
    expect(firsts(mesh.positions, mesh.triangles)).toBe('123345');
    expect(mesh.codes).toEqual(['model-damaged']);
  });
});

describe('attributes', () => {
  const sets = 'PrimitiveSets 2 { DrawArrays TRIANGLES 0 6 DrawArrayLengths TRIANGLE_FAN 0 2 { 3 3 } }';

  it.each([
    ['PER_VERTEX', '', '012345012345'],
    ['PER_PRIMITIVE', '', '000111222333'],
    ['PER_PRIMITIVE_SET', '', '000000111111'],
    ['PER_PRIMITIVE', 'ColorIndices UByteArray 4 { 5 4 3 2 }', '555444333222'],
  ])('binds %s %s', async (binding, indices, expected) => {
    const mesh = await meshOf(
      `Geometry { ${sets} ${ROW} ColorBinding ${binding} ColorArray Vec4Array 6 ${REDS} ${indices} }`,
    );
    expect(firsts(mesh.colors, mesh.triangles)).toBe(expected);
  });

  it('keeps an overall colour as one, scales bytes, and ignores an unbound array', async () => {
    const colors = 'ColorArray Vec4ubArray 1 { 255 0 255 0 }';
    expect(await meshOf(`Geometry { ${sets} ${ROW} ColorBinding OVERALL ${colors} }`)).toMatchObject({
      color: [1, 0, 1, 0],
      colors: null,
    });
    expect(await meshOf(`Geometry { ${sets} ${ROW} ${colors} }`)).toMatchObject({ color: null, colors: null });
  });

  it('reads untyped, indexed and shared arrays', async () => {
    const mesh = await meshOf(`Geometry { UniqueID g PrimitiveSets 1 { DrawArrays TRIANGLES 0 3 }
      VertexArray 3 { 7 0 0  8 0 0  9 0 9 } VertexIndices UniqueID order IntArray 3 { 2 0 1 }
      TexCoordArray 1 Vec2Array 3 { 1 0  2 0  3 0 } TexCoordIndices 1 Use order }`);
    expect(firsts(mesh.positions, mesh.triangles)).toBe('978');
    expect(mesh.texCoords[0]).toBeNull();
    expect(firsts(mesh.texCoords[1], mesh.triangles)).toBe('312');
  });

  it('keeps millimetres a hundred thousand kilometres from the origin', async () => {
    const mesh = await meshOf(`Geometry { PrimitiveSets 1 { DrawArrays LINES 0 2 }
      VertexArray Vec3dArray 2 { 100000000.001 0 0  100000000.003 0 0 } }`);
    expect(mesh.origin[0]).toBeCloseTo(100000000.002, 6);
    expect(mesh.positions.values[3]).toBeCloseTo(0.001, 6);
  });
});

describe('GeoSet', () => {
  const coords = ROW.replace('VertexArray Vec3Array', 'Coords');

  it('reads counts of primitives, and index lists', async () => {
    const mesh = await meshOf(`GeoSet { triangles 1 ${coords} CoordIndex ushort 3 { 4 2 1 }
      Color_Binding PER_VERTEX Colors 6 ${REDS} ColIndex UseCIndex }`);
    expect([firsts(mesh.positions, mesh.triangles), firsts(mesh.colors, mesh.triangles)]).toEqual(['421', '421']);
  });

  it('gives each triangle of a flat strip one colour', async () => {
    const mesh = await meshOf(`GeoSet { flat_tstrips 1 { 4 } ${coords} Color_Binding PER_VERTEX Colors ${REDS} }`);
    expect([firsts(mesh.positions, mesh.triangles), firsts(mesh.colors, mesh.triangles)]).toEqual(['012213', '000111']);
  });

  it('reads an interleaved array', async () => {
    const mesh = await meshOf(
      'GeoSet { lines 1 InterleavedArray IA_C4UB_V3F 2 { 255 0 0 255 1 0 0  0 0 0 255 2 0 9 } }',
    );
    expect([firsts(mesh.positions, mesh.lines), firsts(mesh.colors, mesh.lines)]).toEqual(['12', '10']);
  });
});

describe('shapes', () => {
  it.each([
    ['Sphere { Center 1 0 0 Radius 2 }', [-1, -2, -2, 3, 2, 2]],
    ['Box { HalfLengths 1 2 3 Rotation 0 0 0.7071068 0.7071068 }', [-2, -1, -3, 2, 1, 3]],
    ['Cone { Radius 1 Height 4 }', [-1, -1, -1, 1, 1, 3]],
    ['Cylinder { Radius 1 Height 4 }', [-1, -1, -2, 1, 1, 2]],
    ['Capsule { Radius 1 Height 4 }', [-1, -1, -3, 1, 1, 3]],
    ['HeightField { XInterval 2 SkirtHeight 1 NumColumnsAndRows 2 2 Heights { 0 1 2 3 } }', [0, 0, -1, 2, 1, 3]],
    ['CompositeShape { Shape Sphere { Radius 9 } Box { } Sphere { Center 2 0 0 } }', [-0.5, -1, -1, 3, 1, 1]],
  ])('%s fills its box, facing outwards', async (shape, expected) => {
    const { box, positions, normals, triangles } = await meshOf(`ShapeDrawable { ${shape} }`);
    expect([...box.min, ...box.max]).toEqual(expected.map((value) => expect.closeTo(value, 5)));
    for (let corner = 0; corner < triangles.length; corner += 3) {
      const [a, b, c] = [0, 1, 2].map((i) => new Vector3().fromArray(positions.values, triangles[corner + i] * 3));
      const normal = new Vector3().fromArray(normals.values, triangles[corner] * 3);
      if (!shape.startsWith('HeightField')) expect(b.sub(a).cross(c.sub(a)).dot(normal)).toBeGreaterThan(-1e-6);
    }
  });
});
