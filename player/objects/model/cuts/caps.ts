/** Works out the flat faces that close a model where its region cuts it. */
import { Box3, BufferAttribute, BufferGeometry, Matrix3, Ray, Vector3 } from 'three';
import { groupBy } from '../../../../schema/common/lists.ts';
import type { ModelParts } from '../parts/model-parts.ts';
import type { PartNode, Piece } from '../parts/piece.ts';
import { hitsOn } from '../parts/triangle-index.ts';
import { type Face, facesOf, signedArea } from './faces.ts';
import { loopsOf, type Plane, type Point } from './loops.ts';

/** One face of a cut, in the model's coordinates. */
export interface Cap {
  /** The piece whose material it takes, and with which it moves. */
  readonly piece: number;
  /** Each three of these make a triangle that faces out of the region. */
  readonly corners: readonly Vector3[];
  readonly normal: Vector3;
  /** These vertices of the piece lie along the cut, and give the face its colour. */
  readonly vertices: readonly number[];
}

/**
 * A face lies inside the region by up to this fraction of the model's size, or it would be cut away itself. Larger faces
 * lie deeper than smaller ones, so where two parts overlap, the smaller one shows and neither flickers.
 */
const [MIN_INSET, MAX_INSET] = [2e-5, 3e-4];
/** These attributes of a mesh belong to its shape, its skin or its copies, and do not pass to its caps. */
const SHAPE_ATTRIBUTE = /^(position|normal|tangent|skin|copy)/;

/** Groups the pieces that may together enclose a solid: the meshes of one node, or of sibling nodes with one name. */
export function solidsOf({ pieces }: ModelParts): number[][] {
  const firstNamed = new Map<PartNode | null, Map<string, PartNode>>();
  const solidOf = ({ node }: Piece): PartNode => {
    const holder = node.parent ?? node;
    const { name } = holder;
    if (!name) return holder;
    const siblings = firstNamed.get(holder.parent) ?? new Map<string, PartNode>();
    firstNamed.set(holder.parent, siblings.set(name, siblings.get(name) ?? holder));
    return siblings.get(name) ?? holder;
  };
  const withTriangles = pieces.flatMap((piece, index) => (piece.triangles.length > 0 ? index : []));
  return [...groupBy(withTriangles, (index) => solidOf(pieces[index] as Piece)).values()];
}

function inSpace({ u, v }: Pick<Point, 'u' | 'v'>, { axis, value }: Plane): Vector3 {
  return new Vector3()
    .setComponent(axis, value)
    .setComponent((axis + 1) % 3, u)
    .setComponent((axis + 2) % 3, v);
}

/** A tube or a bowl is cut in a loop too, but a ray can leave it on one side of the plane. */
function isEnclosed({ corners }: Face, plane: Plane, pieces: readonly Piece[]): boolean {
  let largest: Point[] = [];
  for (let at = 0; at < corners.length; at += 3)
    if (signedArea(corners.slice(at, at + 3)) > signedArea(largest)) largest = corners.slice(at, at + 3);
  // These uneven weights keep the ray off the edges of a regular mesh.
  const origin = largest.reduce(
    (sum, corner, index) => sum.addScaledVector(inSpace(corner, plane), [0.31, 0.33, 0.36][index] ?? 0),
    new Vector3(),
  );
  const isStopped = (sign: number): boolean => {
    const ray = new Ray(origin, new Vector3().setComponent(plane.axis, sign));
    return pieces.some((piece) => hitsOn(piece, ray.clone().applyMatrix4(piece.matrix().invert())).length > 0);
  };
  return largest.length > 0 && isStopped(1) && isStopped(-1);
}

function capsOfSolid(solid: readonly number[], parts: ModelParts, plane: Plane, sign: number, size: number): Cap[] {
  const pieces = solid.map((index) => parts.pieces[index] as Piece);
  const meshes = pieces.map((piece) => ({
    triangles: piece.triangles,
    positions: piece.positions(),
    matrix: piece.matrix(),
  }));
  const faces = facesOf(loopsOf(meshes, plane, size)).filter((face) => isEnclosed(face, plane, pieces));
  return faces.map(({ outline, corners, area }) => {
    const [most = []] = [...groupBy(outline, ({ mesh }) => mesh).values()].sort((a, b) => b.length - a.length);
    const inset = { ...plane, value: plane.value - sign * MAX_INSET * Math.min(size, Math.sqrt(area)) };
    return {
      piece: solid[most[0]?.mesh ?? 0] ?? 0,
      corners: (sign > 0 ? corners : corners.toReversed()).map((corner) => inSpace(corner, inset)),
      normal: new Vector3().setComponent(plane.axis, sign),
      vertices: most.map(({ vertex }) => vertex),
    };
  });
}

/** `box` is the model's bounding box. If the model is `animated`, its pieces may have left the boxes that they have at rest. */
export function capsOf(
  solids: readonly (readonly number[])[],
  parts: ModelParts,
  region: Box3,
  box: Box3,
  animated: boolean,
): Cap[] {
  const size = box.min.distanceTo(box.max);
  const sides = [0, 1, 2].flatMap((axis) => [
    { axis, sign: -1, value: region.min.getComponent(axis) + MIN_INSET * size },
    { axis, sign: 1, value: region.max.getComponent(axis) - MIN_INSET * size },
  ]);
  const cutting = sides.filter(({ axis, sign }) =>
    sign < 0
      ? region.min.getComponent(axis) > box.min.getComponent(axis)
      : region.max.getComponent(axis) < box.max.getComponent(axis),
  );
  return solids.flatMap((solid) => {
    const { min, max } = solid.reduce((all, index) => all.union(parts.boxOf(index)), new Box3());
    return cutting
      .filter(({ axis, value }) => animated || (min.getComponent(axis) < value && value < max.getComponent(axis)))
      .flatMap(({ sign, ...plane }) => capsOfSolid(solid, parts, plane, sign, size));
  });
}

/**
 * Builds one piece's caps in the piece's own coordinates. It has the attributes of `source`, the piece's geometry, with
 * one value for each cap, so that the piece's own materials draw it in a flat colour.
 */
export function capGeometry(caps: readonly Cap[], piece: Piece, source: BufferGeometry): BufferGeometry {
  const matrix = piece.matrix();
  const [toOwn, normalToOwn] = [matrix.clone().invert(), new Matrix3().setFromMatrix4(matrix).transpose()];
  const isMirrored = matrix.determinant() < 0;
  const geometry = new BufferGeometry();
  const set = (name: string, size: number, valuesOf: (cap: Cap) => number[]): void => {
    geometry.setAttribute(name, new BufferAttribute(new Float32Array(caps.flatMap(valuesOf)), size));
  };
  const setFlat = (name: string, size: number, oneOf: (cap: Cap) => number[]): void =>
    set(name, size, (cap) => Array<number[]>(cap.corners.length).fill(oneOf(cap)).flat());
  set('position', 3, ({ corners }) =>
    (isMirrored ? corners.toReversed() : corners).flatMap((corner) => corner.clone().applyMatrix4(toOwn).toArray()),
  );
  setFlat('normal', 3, ({ normal }) => normal.clone().applyMatrix3(normalToOwn).normalize().toArray());
  if (source.hasAttribute('tangent'))
    setFlat('tangent', 4, ({ normal: { x, y, z } }) => [...new Vector3(z, x, y).transformDirection(toOwn), 1]);
  for (const [name, attribute] of Object.entries(source.attributes)) {
    if (SHAPE_ATTRIBUTE.test(name)) continue;
    setFlat(name, attribute.itemSize, ({ vertices }) => {
      // Colours are averaged. The mean of texture coordinates could lie anywhere in the picture, so one vertex gives those.
      const chosen = name === 'color' ? vertices : [vertices[vertices.length >> 1] ?? 0];
      const meanOf = (item: number): number =>
        chosen.reduce((sum, vertex) => sum + attribute.getComponent(vertex, item), 0) / chosen.length;
      return Array.from({ length: attribute.itemSize }, (_, item) => meanOf(item));
    });
  }
  return geometry;
}
