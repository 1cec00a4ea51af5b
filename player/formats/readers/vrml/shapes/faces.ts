/** Builds the meshes of `IndexedFaceSet`, and of the other nodes that come down to a list of faces. */
import { Box3, Vector3 } from 'three';
import { buildPolygonMeshes } from '../../../common/polygon-mesh.ts';
import type { FaceValues } from '../../../common/vertices.ts';
import { intList } from '../../../geometry/growable-array.ts';
import type { Mesh } from '../../../model/description.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import { flagOf, type Numbers, nodeOf, numberOf, numbersOf, type VrmlNode } from '../syntax/tree.ts';

/** The lists have the meaning of the fields of an `IndexedFaceSet`, so each face in `coordIndex` ends with −1. */
export interface FaceSet {
  readonly points: Numbers;
  readonly coordIndex: ArrayLike<number>;
  /** These are used if the node has no `TextureCoordinate`. */
  readonly texCoords?: Numbers;
  readonly texCoordIndex?: ArrayLike<number>;
}

/** This says which of a geometry's attributes its appearance uses. */
export interface Needs {
  readonly colors: boolean;
  readonly texCoords: boolean;
}

/** Splits a list of indices at each −1. Returns the number in each run, and the place in the list of each of them. */
export function runsOf(indices: ArrayLike<number>, reversed = false): { sizes: Int32Array; places: Int32Array } {
  const [sizes, places] = [intList(), intList()];
  for (let end = 0, start = 0; end <= indices.length; end++) {
    if (end < indices.length && !((indices[end] as number) < 0)) continue;
    if (end > start) sizes.push(end - start);
    // A reversed face keeps its first corner, so that it is cut along the same diagonals.
    for (let corner = 0; corner < end - start; corner++)
      places.push(reversed && corner ? end - corner : start + corner);
    start = end + 1;
  }
  return { sizes: sizes.values.subarray(0, sizes.length), places: places.values.subarray(0, places.length) };
}

export function colorsOf(node: VrmlNode): { size: number; values: Numbers } | null {
  const colors = nodeOf(node, 'color');
  const values = numbersOf(colors, 'color');
  return values.length > 0 ? { size: colors?.type === 'ColorRGBA' ? 4 : 3, values } : null;
}

/** Keeps only the points that are used. Many small shapes may share one long list, and must not each go through it. */
function usedPoints(points: Numbers, corners: Int32Array): { points: Numbers; corners: Int32Array } {
  if (corners.length * 3 >= points.length) return { points, corners };
  const numbers = new Map<number, number>();
  const used: number[] = [];
  const renumbered = corners.map((point) => {
    if (!numbers.has(point)) {
      numbers.set(point, numbers.size);
      for (let axis = 0; axis < 3; axis++) used.push(points[point * 3 + axis] ?? Number.NaN);
    }
    return numbers.get(point) as number;
  });
  return { points: used, corners: renumbered };
}

/** By default, S runs from 0 to 1 along the longest side of the bounding box, and T at that scale along the next. */
function projectedTexCoords(points: Numbers): FaceValues {
  const box = new Box3().setFromArray(points);
  const size = box.getSize(new Vector3()).toArray();
  const axes = [0, 1, 2].sort((a, b) => (size[b] as number) - (size[a] as number));
  const longest = Math.max(...size) || 1;
  const values = new Float32Array(Math.floor(points.length / 3) * 2).map((_, at) => {
    const axis = axes[at % 2] as number;
    return ((points[(at >> 1) * 3 + axis] as number) - box.min.getComponent(axis)) / longest;
  });
  return { size: 2, values, per: 'point' };
}

/** The node gives the winding, the crease angle, and any normals, colours and texture coordinates. */
export function faceMesh(node: VrmlNode, faces: FaceSet, needs: Needs, builder: ModelBuilder): Mesh | null {
  builder.reserve(faces.coordIndex.length);
  const { sizes, places } = runsOf(faces.coordIndex, !flagOf(node, 'ccw'));
  const atCorners = (indices: ArrayLike<number>): Int32Array => places.map((place) => indices[place] ?? -1);
  const pointIndices = atCorners(faces.coordIndex);
  const used = usedPoints(faces.points, pointIndices);

  function bound(size: number, values: Numbers, indices: ArrayLike<number>, perVertex: boolean): FaceValues | null {
    if (values.length === 0) return null;
    if (!perVertex) return { size, values, per: 'face', indices: indices.length > 0 ? indices : null };
    return { size, values, per: 'corner', indices: indices.length > 0 ? atCorners(indices) : pointIndices };
  }

  const colors = needs.colors ? colorsOf(node) : null;
  const vectors = numbersOf(nodeOf(node, 'normal'), 'vector');
  const texPoints = numbersOf(nodeOf(node, 'texCoord'), 'point', faces.texCoords);
  const texCoordIndex = faces.texCoordIndex ?? numbersOf(node, 'texCoordIndex');
  const polygons = {
    ...used,
    sizes,
    smoothing: { creaseRadians: numberOf(node, 'creaseAngle', 0) },
    normals: bound(3, vectors, numbersOf(node, 'normalIndex'), flagOf(node, 'normalPerVertex')),
    colors: colors && bound(colors.size, colors.values, numbersOf(node, 'colorIndex'), flagOf(node, 'colorPerVertex')),
    texCoords: needs.texCoords ? [bound(2, texPoints, texCoordIndex, true) ?? projectedTexCoords(used.points)] : [],
  };
  return buildPolygonMeshes(polygons, builder, node).get(0) ?? null;
}
