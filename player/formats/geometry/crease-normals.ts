/** Computes normals for faces that have none, so that curved surfaces are smooth and hard edges stay hard. */
import type { Faces, Triangles } from './faces.ts';
import { floatList } from './growable-array.ts';

/**
 * Faces that share a point are smoothed together if they meet at less than `creaseRadians` (0 makes every face flat).
 * With `groups`, which holds a bit mask for each face as in 3ds Max, they must also have a bit in common.
 */
export interface Smoothing {
  readonly creaseRadians: number;
  readonly groups?: ArrayLike<number> | null;
}

/** This suits a file that says nothing about its edges. A tube of ten sides or more is round, and a chamfer is sharp. */
export const DEFAULT_SMOOTHING: Smoothing = { creaseRadians: (40 * Math.PI) / 180 };

/** This bounds work that grows quadratically. Where more triangles meet at a crease, each keeps its face's normal. */
const MAX_TRIANGLES_AT_A_POINT = 512;

type Cut = Pick<Triangles, 'corners' | 'faces'>;

/** Returns the unit normal of each face, and the angle at each corner of each triangle. */
function measure({ points, corners }: Faces, triangles: Cut): { normals: Float32Array; angles: Float32Array } {
  const normals = new Float32Array(((triangles.faces.at(-1) ?? 0) + 1) * 3);
  const angles = new Float32Array(triangles.corners.length);
  let [x, y, z] = [0, 0, 0];
  for (let at = 0; at < angles.length; at += 3) {
    const a = (corners[triangles.corners[at] as number] as number) * 3;
    const b = (corners[triangles.corners[at + 1] as number] as number) * 3;
    const c = (corners[triangles.corners[at + 2] as number] as number) * 3;
    const ux = (points[b] as number) - (points[a] as number);
    const uy = (points[b + 1] as number) - (points[a + 1] as number);
    const uz = (points[b + 2] as number) - (points[a + 2] as number);
    const vx = (points[c] as number) - (points[a] as number);
    const vy = (points[c + 1] as number) - (points[a + 1] as number);
    const vz = (points[c + 2] as number) - (points[a + 2] as number);
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    const area = Math.sqrt(nx * nx + ny * ny + nz * nz);
    if (area > 0) {
      const along = ux * vx + uy * vy + uz * vz;
      angles[at] = Math.atan2(area, along);
      angles[at + 1] = Math.atan2(area, ux * ux + uy * uy + uz * uz - along);
      angles[at + 2] = Math.PI - (angles[at] as number) - (angles[at + 1] as number);
    }
    x += nx;
    y += ny;
    z += nz;
    const face = triangles.faces[at / 3] as number;
    if (triangles.faces[at / 3 + 1] === face) continue;
    const length = Math.sqrt(x * x + y * y + z * z) || 1;
    normals[face * 3] = x / length;
    normals[face * 3 + 1] = y / length;
    normals[face * 3 + 2] = z / length;
    x = y = z = 0;
  }
  return { normals, angles };
}

/**
 * Returns unit normals, and the index of one for each of the faces' corners. A face counts by
 * its angle at the point, so the result does not depend on how the faces were cut into triangles.
 */
export function creaseNormals(
  faces: Faces,
  triangles: Cut,
  { creaseRadians, groups = null }: Smoothing,
): { values: Float32Array | Float64Array; indices: Int32Array } {
  const { normals, angles } = measure(faces, triangles);
  const indices = new Int32Array(faces.corners.length);
  const faceAt = (at: number): number => triangles.faces[(at / 3) | 0] as number;
  if (!(creaseRadians > 0)) {
    for (let at = 0; at < angles.length; at++) indices[triangles.corners[at] as number] = faceAt(at);
    return { values: normals, indices };
  }
  // The triangles' corners at each point form a linked list. A link holds an index plus 1, so that 0 ends the list.
  const latest = new Uint32Array(Math.floor(faces.points.length / 3));
  const earlier = new Uint32Array(angles.length);
  for (let at = 0; at < angles.length; at++) {
    const point = faces.corners[triangles.corners[at] as number] as number;
    earlier[at] = latest[point] as number;
    latest[point] = at + 1;
  }

  const values = floatList();
  const least = creaseRadians >= Math.PI ? -2 : Math.cos(creaseRadians);
  const leastToMean = creaseRadians >= Math.PI ? -2 : Math.cos(creaseRadians / 2);
  const dot = (face: number, x: number, y: number, z: number): number =>
    (normals[face * 3] as number) * x + (normals[face * 3 + 1] as number) * y + (normals[face * 3 + 2] as number) * z;
  const joins = (face: number, other: number): boolean =>
    face === other ||
    ((!groups || ((groups[face] as number) & (groups[other] as number)) !== 0) &&
      dot(face, normals[other * 3] as number, normals[other * 3 + 1] as number, normals[other * 3 + 2] as number) >
        least);

  /** Adds the mean normal of the listed corners that join `face`, or of all if that is −1, and returns its index. */
  function addMean(list: number, face: number): number {
    let [x, y, z] = [0, 0, 0];
    for (let link = list; link > 0; link = earlier[link - 1] as number) {
      const other = faceAt(link - 1);
      if (face >= 0 && !joins(face, other)) continue;
      const angle = angles[link - 1] as number;
      x += (normals[other * 3] as number) * angle;
      y += (normals[other * 3 + 1] as number) * angle;
      z += (normals[other * 3 + 2] as number) * angle;
    }
    const length = Math.sqrt(x * x + y * y + z * z);
    // The two sides of a sheet cancel each other out.
    if (!(length > 1e-6)) return addFlat(face < 0 ? faceAt(list - 1) : face);
    return add(x / length, y / length, z / length);
  }

  function add(x: number, y: number, z: number): number {
    values.push(x);
    values.push(y);
    values.push(z);
    return values.length / 3 - 1;
  }

  const addFlat = (face: number): number =>
    add(normals[face * 3] as number, normals[face * 3 + 1] as number, normals[face * 3 + 2] as number);

  for (let point = 0; point < latest.length; point++) {
    const list = latest[point] as number;
    if (list === 0) continue;
    // Most points lie on no crease: every face there is within half the angle of the mean, so they all share it.
    const mean = addMean(list, -1);
    const x = values.values[mean * 3] as number;
    const y = values.values[mean * 3 + 1] as number;
    const z = values.values[mean * 3 + 2] as number;
    let [smooth, count, sharedGroups] = [true, 0, -1];
    for (let link = list; link > 0; link = earlier[link - 1] as number, count++) {
      const face = faceAt(link - 1);
      smooth &&= dot(face, x, y, z) > leastToMean || angles[link - 1] === 0;
      if (groups) sharedGroups &= groups[face] as number;
    }
    for (let link = list; link > 0; link = earlier[link - 1] as number) {
      const corner = triangles.corners[link - 1] as number;
      if (smooth && sharedGroups !== 0) indices[corner] = mean;
      else if (count > MAX_TRIANGLES_AT_A_POINT) indices[corner] = addFlat(faceAt(link - 1));
      else indices[corner] = addMean(list, faceAt(link - 1));
    }
  }
  return { values: values.values.subarray(0, values.length), indices };
}
