/** Reads a model that a test has made, and tells what it would draw. */
import { Box3, Matrix4, Triangle, Vector3 } from 'three';
import { expect } from 'vitest';
import { deform, deformableCopy, isDeformed } from '../../../player/formats/animation/deform.ts';
import { Poser } from '../../../player/formats/animation/pose.ts';
import { nodesUnder } from '../../../player/formats/model/names.ts';
import { readSample } from '../samples.ts';

export const rounded = (values) => [...values].map((value) => Math.round(value * 100) / 100 + 0);
const distinct = (rows) => [...new Set(rows.map((row) => rounded(row).join(' ')))].sort();
const rowsOf = (list) =>
  Array.from({ length: list ? list.values.length / list.size : 0 }, (_, at) =>
    list.values.slice(at * list.size, (at + 1) * list.size),
  );

/** Lists each use of a node, with its matrix and the names above it. */
function usesOf(node, poser, seconds, above = { matrix: new Matrix4(), path: [], shown: true, state: null }) {
  const own = node.kind === 'transform' && (poser.matrixAt(node.id, seconds) ?? new Matrix4().fromArray(node.matrix));
  const use = {
    node,
    matrix: own ? above.matrix.clone().multiply(own) : above.matrix,
    path: node.name ? [...above.path, node.name] : above.path,
    shown: above.shown && node.mask !== 0,
    state: above.state?.settings.material?.override ? above.state : (node.state ?? above.state),
  };
  const below = (child, index) =>
    usesOf(child, poser, seconds, { ...use, shown: use.shown && (node.kind !== 'switch' || node.shown[index]) });
  return [use, ...node.children.flatMap(below)];
}

function surfaceOf({ node: { mesh: stored }, matrix, path, state }, pose, model) {
  const mesh = isDeformed(stored) ? deformableCopy(stored) : stored;
  if (mesh !== stored) deform(stored, { ...pose, matrix }, mesh);
  const points = rowsOf(mesh.positions).map((row) =>
    new Vector3(...row).add(new Vector3(...mesh.origin)).applyMatrix4(matrix),
  );
  const triangles = rowsOf({ size: 3, values: mesh.triangles }).map(
    (corners) => new Triangle(...[...corners].map((corner) => points[corner])),
  );
  const material = state?.settings.material?.value.front;
  return {
    mesh,
    state,
    points,
    triangles,
    path: path.join('/'),
    area: rounded([triangles.reduce((sum, triangle) => sum + triangle.getArea(), 0)])[0],
    /** These are the different normals, before any transform. */
    normals: distinct(rowsOf(mesh.normals)),
    colors: distinct(mesh.color ? [mesh.color] : rowsOf(mesh.colors)),
    texCoords: mesh.texCoords.map((set) => distinct(rowsOf(set))),
    lines: mesh.lines.length / 2,
    dots: mesh.points.length,
    lit: state?.settings.lighting?.value ?? true,
    ...Object.fromEntries(['diffuse', 'specular', 'emission'].map((key) => [key, material && rounded(material[key])])),
    pictures: (state?.units ?? []).map((unit) => model.pictures[unit.texture.value.picture].file),
  };
}

/** Returns what a model draws at one moment of a clip, in the show's axes, where Z is up. */
export function drawnAt(model, seconds = 0, clips = model.clips.slice(0, 1)) {
  const poser = new Poser(clips);
  const uses = usesOf(model.root, poser, seconds);
  const pose = {
    jointMatrix: (id) => uses.find(({ node }) => node.id === id)?.matrix,
    weightOf: ({ id, weight }) => poser.weightAt(id, seconds) ?? weight,
  };
  const surfaces = uses.filter(({ node, shown }) => shown && node.mesh).map((use) => surfaceOf(use, pose, model));
  const points = surfaces.flatMap((surface) => surface.points);
  const { min, max } = new Box3().setFromPoints(points);
  return {
    model,
    surfaces,
    /** This is the first surface. */
    surface: surfaces[0],
    points: distinct(points),
    box: rounded([...min, ...max]),
    area: rounded([surfaces.reduce((sum, { area }) => sum + area, 0)])[0],
    names: nodesUnder(model.root).flatMap(({ name }) => name || []),
    warnings: model.notes.map(({ problem }) => problem.message),
  };
}

export const drawn = async (name, content, more = {}) => drawnAt(await readSample(name, { ...more, [name]: content }));

/** This is `drawn` for a file that must give no warning. */
export async function drawnCleanly(name, content, more = {}) {
  const result = await drawn(name, content, more);
  expect(result.warnings).toEqual([]);
  return result;
}

/** Matches a list of warnings, each by some of its words. */
export const saying = (...words) => words.map((each) => expect.stringContaining(each));

/** Packs numbers by a method of `Buffer`, such as `UInt16LE`. */
export function packed(type, ...values) {
  const size = type.startsWith('Float') ? 4 : type.startsWith('Double') ? 8 : /\d+/.exec(type)[0] / 8;
  const bytes = Buffer.alloc(size * values.length);
  for (const [index, value] of values.entries()) bytes[`write${type}`](value, index * size);
  return bytes;
}
