/** Turns the corners of faces into vertices. Corners at one point share a vertex if all their values are equal. */
import type { Faces, Triangles } from '../geometry/faces.ts';
import { intList } from '../geometry/growable-array.ts';
import type { Attribute } from '../model/mesh.ts';

/** These are the normals, colours or texture coordinates of a list of faces. */
export interface FaceValues {
  /** Each entry has this many numbers. */
  readonly size: number;
  readonly values: ArrayLike<number>;
  /** There is an entry for each of these. If `indices` are given, there is an index for each instead. */
  readonly per: 'point' | 'corner' | 'face';
  readonly indices?: ArrayLike<number> | null;
  /** The values are multiplied by this, which normalizes colours that are stored as integers. */
  readonly scale?: number;
}

interface Vertices {
  /** This holds three vertices for each triangle. */
  readonly triangles: Uint32Array;
  /** This holds the point of each vertex. */
  readonly points: Int32Array;
  readonly attributes: (Attribute | null)[];
}

/** The search for an equal vertex gives up after this many at one point, and a new vertex is added. */
const MAX_CHAIN_LENGTH = 32;

/** Returns a function that gives the entry for a place in `triangles.corners`, or −1 if the index is missing. */
export function entryFinder({ per, indices }: FaceValues, faces: Faces, triangles: Triangles): (at: number) => number {
  return (at) => {
    const corner = triangles.corners[at] as number;
    const place = per === 'corner' ? corner : per === 'point' ? faces.corners[corner] : triangles.faces[(at / 3) | 0];
    return (indices ? indices[place as number] : place) ?? -1;
  };
}

function equalEntries({ size, values }: FaceValues, one: number, other: number): boolean {
  if (one === other) return true;
  for (let at = 0; at < size; at++) if (values[one * size + at] !== values[other * size + at]) return false;
  return true;
}

export function shareVertices(faces: Faces, triangles: Triangles, given: readonly (FaceValues | null)[]): Vertices {
  const lists = given.map((list) => list && { list, entryAt: entryFinder(list, faces, triangles), entries: intList() });
  const present = lists.filter((each) => each !== null);
  const varying = present.filter(({ list }) => list.per !== 'point');
  // The vertices at each point form a linked list, from the latest to the first.
  const latest = new Int32Array(Math.floor(faces.points.length / 3)).fill(-1);
  const [earlier, points] = [intList(), intList()];

  function isSame(vertex: number, at: number): boolean {
    for (const { list, entryAt, entries } of varying) {
      if (!equalEntries(list, entries.values[vertex] as number, entryAt(at))) return false;
    }
    return true;
  }

  function vertexAt(at: number): number {
    const point = faces.corners[triangles.corners[at] as number] as number;
    for (let vertex = latest[point] as number, tries = 0; vertex >= 0 && tries < MAX_CHAIN_LENGTH; tries++) {
      if (isSame(vertex, at)) return vertex;
      vertex = earlier.values[vertex] as number;
    }
    earlier.push(latest[point] as number);
    latest[point] = points.length;
    points.push(point);
    for (const { entryAt, entries } of present) entries.push(entryAt(at));
    return points.length - 1;
  }

  const vertices = new Uint32Array(triangles.corners.length);
  for (let at = 0; at < vertices.length; at++) vertices[at] = vertexAt(at);
  return {
    triangles: vertices,
    points: points.values.subarray(0, points.length),
    attributes: lists.map((each) => each && { ...each.list, indices: each.entries.values.subarray(0, points.length) }),
  };
}
