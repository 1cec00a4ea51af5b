/**
 * Supplies the normals that an indexed mesh lacks. It smooths the whole mesh, which is quick, and then splits only the
 * vertices that lie on hard edges.
 */
import { chooseCreaseAngle } from './crease-angle.ts';
import { creaseNormals } from './crease-normals.ts';
import { floatList, intList } from './growable-array.ts';
import { smoothNormals } from './normals.ts';

export interface Joins {
  /** This maps each vertex to the first of those that are smoothed with it, such as across a texture's seam. */
  readonly places: Int32Array | null;
  /** A vertex that has a 1 here is in a smoothing group, and is never split. */
  readonly alwaysSmooth: Uint8Array | null;
}

/** This is more than any cosine, so a vertex that has it as its evenness is never split. */
const EVEN = 2;
/** The search for a copy of a vertex with an equal normal gives up after this many. */
const MAX_CHAIN_LENGTH = 32;

/** Returns whether the normal that starts at `at` has a direction. */
export function isUsableNormal(normals: ArrayLike<number>, at: number): boolean {
  const x = normals[at] as number;
  const y = normals[at + 1] as number;
  const z = normals[at + 2] as number;
  const length = x * x + y * y + z * z;
  return length > 1e-20 && length < Infinity;
}

export function countUsableNormals(normals: ArrayLike<number>): number {
  let count = 0;
  for (let at = 0; at < normals.length; at += 3) if (isUsableNormal(normals, at)) count++;
  return count;
}

/** Returns unit normals, and for each vertex the least cosine between its normal and a triangle there. */
function smooth(positions: Float32Array, triangles: Int32Array): { normals: Float32Array; evenness: Float32Array } {
  const normals = smoothNormals(positions, triangles);
  const evenness = new Float32Array(positions.length / 3).fill(EVEN);
  const at = (index: number): number => positions[index] as number;
  for (let corner = 0; corner < triangles.length; corner += 3) {
    const a = (triangles[corner] as number) * 3;
    const b = (triangles[corner + 1] as number) * 3;
    const c = (triangles[corner + 2] as number) * 3;
    const ux = at(b) - at(a);
    const uy = at(b + 1) - at(a + 1);
    const uz = at(b + 2) - at(a + 2);
    const vx = at(c) - at(a);
    const vy = at(c + 1) - at(a + 1);
    const vz = at(c + 2) - at(a + 2);
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    const scale = 1 / Math.sqrt(x * x + y * y + z * z);
    for (let side = 0; side < 3; side++) {
      const vertex = triangles[corner + side] as number;
      const from = vertex * 3;
      const along =
        x * (normals[from] as number) + y * (normals[from + 1] as number) + z * (normals[from + 2] as number);
      if (along * scale < (evenness[vertex] as number)) evenness[vertex] = along * scale;
    }
  }
  return { normals, evenness };
}

/** Returns the angle below which the faces of a mesh without normals should be smoothed together. */
export function creaseAngleOf(positions: Float32Array, triangles: Int32Array): number {
  return chooseCreaseAngle(positions, triangles, smooth(positions, triangles).evenness);
}

interface Completed {
  readonly normals: Float32Array;
  /** Vertices were added after the mesh's own. This holds the vertex that each is a copy of. */
  readonly copies: Int32Array;
}

/** `joined` is `triangles` with each vertex replaced by its place. */
function splitAtCreases(
  positions: Float32Array,
  triangles: Int32Array,
  joined: Int32Array,
  { normals, evenness }: ReturnType<typeof smooth>,
): Completed {
  const creaseRadians = chooseCreaseAngle(positions, joined, evenness);
  const least = Math.cos(creaseRadians / 2);
  const isUneven = (corner: number): boolean => (evenness[joined[corner] as number] as number) < least;
  const [near, faces, copies, added] = [intList(), intList(), intList(), floatList()];
  for (let corner = 0; corner < joined.length; corner += 3) {
    if (!(isUneven(corner) || isUneven(corner + 1) || isUneven(corner + 2))) continue;
    for (let side = 0; side < 3; side++) near.push(corner + side);
    faces.push(faces.length);
  }
  if (near.length === 0) return { normals, copies: new Int32Array() };

  const corners = near.values.subarray(0, near.length);
  const own = { corners: corners.map((_, at) => at), faces: faces.values.subarray(0, faces.length) };
  const polygons = { points: positions, corners: corners.map((corner) => joined[corner] as number), sizes: null };
  const { values, indices } = creaseNormals(polygons, own, { creaseRadians });

  // Each vertex and its copies form a linked list. `entries` holds the start of each one's normal in `values`.
  const count = evenness.length;
  const [entries, next] = [new Int32Array(count + corners.length).fill(-1), new Int32Array(count + corners.length)];
  const differ = (one: number, other: number): boolean =>
    values[one] !== values[other] || values[one + 1] !== values[other + 1] || values[one + 2] !== values[other + 2];
  for (let at = 0; at < corners.length; at++) {
    const corner = corners[at] as number;
    if (!isUneven(corner)) continue;
    const [first, entry] = [triangles[corner] as number, (indices[at] as number) * 3];
    if (entries[first] === -1) {
      entries[first] = entry;
      for (let axis = 0; axis < 3; axis++) normals[first * 3 + axis] = values[entry + axis] as number;
    }
    let vertex = first;
    for (let tries = 0; differ(entries[vertex] as number, entry); tries++) {
      vertex = next[vertex] as number;
      if (vertex !== 0 && tries < MAX_CHAIN_LENGTH) continue;
      vertex = count + copies.length;
      copies.push(first);
      entries[vertex] = entry;
      next[vertex] = next[first] as number;
      next[first] = vertex;
      for (let axis = 0; axis < 3; axis++) added.push(values[entry + axis] as number);
      break;
    }
    triangles[corner] = vertex;
  }
  const all = new Float32Array(normals.length + added.length);
  all.set(normals);
  all.set(added.values.subarray(0, added.length), normals.length);
  return { normals: all, copies: copies.values.slice(0, copies.length) };
}

/** Keeps those of the `given` normals that have a direction. `triangles` is changed to use the vertices that are added. */
export function completeNormals(
  positions: Float32Array,
  triangles: Int32Array,
  given: Float32Array | null,
  joinsOf: () => Joins = () => ({ places: null, alwaysSmooth: null }),
): Completed {
  if (given && countUsableNormals(given) === given.length / 3) return { normals: given, copies: new Int32Array() };
  const { places, alwaysSmooth } = joinsOf();
  const joined = places ? triangles.map((vertex) => places[vertex] as number) : triangles;
  const smoothed = smooth(positions, joined);
  const { normals, evenness } = smoothed;
  for (let vertex = 0; vertex < evenness.length && (given || places || alwaysSmooth); vertex++) {
    const isGiven = given !== null && isUsableNormal(given, vertex * 3);
    if (isGiven || alwaysSmooth?.[vertex]) evenness[vertex] = EVEN;
    const from = (isGiven || !places ? vertex : (places[vertex] as number)) * 3;
    for (let axis = 0; axis < 3; axis++)
      normals[vertex * 3 + axis] = (isGiven ? given : normals)[from + axis] as number;
  }
  return splitAtCreases(positions, triangles, joined, smoothed);
}
