import fc from 'fast-check';
import { Triangle, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { buildPolygonMeshes } from '../../../player/formats/common/polygon-mesh.ts';
import { FILE_START, ModelBuilder } from '../../../player/formats/model/model-builder.ts';

function build(polygons) {
  const builder = new ModelBuilder({ url: 'm', path: 'm' }, 0);
  const meshes = buildPolygonMeshes(polygons, builder, FILE_START);
  return { meshes, mesh: meshes.get(0), warnings: builder.notes.map(({ problem }) => problem.message) };
}

const vectorAt = ({ values }, vertex) => new Vector3().fromArray(values, vertex * 3);
const trianglesOf = ({ positions, triangles }) =>
  Array.from(
    { length: triangles.length / 3 },
    (_, at) =>
      new Triangle(...[...triangles.subarray(at * 3, at * 3 + 3)].map((vertex) => vectorAt(positions, vertex))),
  );
const areaOf = (mesh) => trianglesOf(mesh).reduce((sum, triangle) => sum + triangle.getArea(), 0);
const normalsOf = ({ normals }) =>
  new Set(
    Array.from({ length: normals.values.length / 3 }, (_, vertex) =>
      vectorAt(normals, vertex)
        .toArray()
        .map((value) => Math.round(value * 100) + 0)
        .join(),
    ),
  );
const count = (length) => Array.from({ length }, (_, index) => index);
const flat = (...points) => points.flatMap(([x, y]) => [x, y, 0]);

const CUBE = {
  points: count(8).flatMap((at) => [at >> 2, (at >> 1) & 1, at & 1]),
  corners: [0, 1, 3, 2, 4, 6, 7, 5, 0, 4, 5, 1, 2, 3, 7, 6, 0, 2, 6, 4, 1, 5, 7, 3],
  sizes: [4, 4, 4, 4, 4, 4],
};
const SQUARE = { points: flat([0, 0], [1, 0], [1, 1], [0, 1]), corners: count(4), sizes: [4] };

describe('cutting faces', () => {
  it('covers any star-shaped polygon exactly, in any plane, and keeps its winding', () => {
    const radii = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 4, maxLength: 30 });
    const angle = fc.double({ min: 0, max: 7, noNaN: true });
    const property = fc.property(radii, angle, angle, (lengths, tilt, turn) => {
      const placed = (vector) =>
        vector.applyAxisAngle(new Vector3(1, 0, 0), tilt).applyAxisAngle(new Vector3(0, 1, 0), turn);
      const step = (2 * Math.PI) / lengths.length;
      const points = lengths.flatMap((radius, at) =>
        placed(new Vector3(Math.cos(at * step), Math.sin(at * step), 0).multiplyScalar(radius)).toArray(),
      );
      const { mesh } = build({ points, corners: count(lengths.length), sizes: [lengths.length] });
      const area = lengths.reduce((sum, radius, at) => sum + (radius * lengths.at(at - 1) * Math.sin(step)) / 2, 0);
      expect(areaOf(mesh)).toBeCloseTo(area, 3);
      for (const triangle of trianglesOf(mesh).filter((each) => each.getArea() > 1e-3)) {
        expect(triangle.getNormal(new Vector3()).dot(placed(new Vector3(0, 0, 1)))).toBeGreaterThan(0.99);
      }
    });
    fc.assert(property, { seed: 13, numRuns: 200 });
  });

  it('leaves holes open, and draws their edges in wireframe', () => {
    const hole = (x, y) => flat([x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1]);
    const points = [...flat([0, 0], [5, 0], [5, 3], [0, 3]), ...hole(1, 0.5), ...hole(3, 1.25)];
    const { meshes, mesh } = build({
      points,
      corners: [...count(12), 0, 1, 2],
      sizes: [4, -4, -4, 3],
      materials: [0, 7],
    });
    expect(areaOf(mesh)).toBe(13);
    expect(areaOf(meshes.get(7))).toBe(7.5);
    const outlineLength = trianglesOf(mesh).flatMap(({ a, b, c }, at) =>
      [a.distanceTo(b), b.distanceTo(c), c.distanceTo(a)].filter((_, side) => !(mesh.innerEdges[at] & (1 << side))),
    );
    expect(outlineLength.reduce((sum, length) => sum + length)).toBe(24);
  });

  it('leaves out a face with a missing or infinite point, with a warning', () => {
    const points = [...SQUARE.points, Infinity, 0, 0];
    const { mesh, warnings } = build({ points, corners: [0, 1, 2, 0, 2, 9, 0, 2, 4, 0, -1, 2], sizes: null });
    expect(areaOf(mesh)).toBe(0.5);
    expect(warnings).toEqual(['Faces with missing or invalid vertices are left out.']);
  });
});

describe('normals', () => {
  it('keeps the edges of a cube hard', () => {
    const { mesh } = build(CUBE);
    expect(normalsOf(mesh)).toEqual(new Set(['100,0,0', '-100,0,0', '0,100,0', '0,-100,0', '0,0,100', '0,0,-100']));
    expect(mesh.positions.values).toHaveLength(24 * 3);
  });

  it('makes a tube round, however its sides are cut', () => {
    const points = count(12).flatMap((at) =>
      [0, 1].flatMap((z) => [Math.cos((at * Math.PI) / 6), Math.sin((at * Math.PI) / 6), z]),
    );
    const corners = count(12).flatMap((at) => [0, 2, 3, 0, 3, 1].map((corner) => (at * 2 + corner) % 24));
    const { mesh } = build({ points, corners, sizes: null });
    expect(mesh.positions.values).toHaveLength(24 * 3);
    for (const vertex of count(24)) {
      expect(vectorAt(mesh.normals, vertex).distanceTo(vectorAt(mesh.positions, vertex).setZ(0))).toBeLessThan(1e-5);
    }
  });

  it('smooths only the faces that share a smoothing group', () => {
    const { mesh } = build({ ...CUBE, smoothing: { creaseRadians: Math.PI, groups: [0, 1, 0, 3, 4, 0] } });
    expect(normalsOf(mesh)).toEqual(
      new Set(['71,71,0', '100,0,0', '-100,0,0', '0,100,0', '0,-100,0', '0,0,100', '0,0,-100']),
    );
  });

  it("replaces those that are zero or missing, and keeps the file's others", () => {
    const normals = { size: 3, per: 'corner', values: [0, 0, 0, 0, 0.6, 0.8], indices: [0, 1, -1, 5] };
    const { mesh, warnings } = build({ ...SQUARE, normals });
    expect(normalsOf(mesh)).toEqual(new Set(['0,0,100', '0,60,80']));
    expect(warnings).toEqual([]);
  });
});

it('gives each face its own colour, and shares the vertices whose values are equal', () => {
  const colors = (second) => ({ size: 3, per: 'face', values: [255, 0, 0, ...second], scale: 1 / 255 });
  const square = { ...SQUARE, corners: [0, 1, 2, 0, 2, 3], sizes: null };
  const { mesh } = build({ ...square, colors: colors([0, 0, 255]) });
  expect([...mesh.triangles].map((vertex) => mesh.colors.values[vertex * 4 + 2])).toEqual([0, 0, 0, 1, 1, 1]);
  expect(build({ ...square, colors: colors([255, 0, 0]) }).mesh.positions.values).toHaveLength(12);
});

it.each([
  ['a closed solid', CUBE, false],
  ['an open box', { ...CUBE, sizes: [4, 4, 4, 4, 4] }, true],
  ['an inside-out solid', { ...CUBE, corners: CUBE.corners.toReversed() }, true],
  [
    'a sheet whose normals oppose its winding',
    { ...SQUARE, normals: { size: 3, per: 'face', values: [0, 0, -1] } },
    false,
  ],
])('decides whether %s is lit on both sides', (_, polygons, twoSided) => {
  expect(build(polygons).mesh.twoSided).toBe(twoSided);
});
