/** Reads the points, polygons and edges of a mesh. */
import type { Faces } from '../../../geometry/faces.ts';
import { intList } from '../../../geometry/growable-array.ts';
import { type FbxRecord, type Numbers, numbersIn } from '../syntax/records.ts';

export interface Topology extends Faces {
  readonly points: Numbers;
  readonly corners: Int32Array;
  readonly sizes: Int32Array;
}

/** The last index of each polygon, or of each run of a line, is stored with its bits inverted. */
export function topologyOf(points: Numbers, indices: Numbers): Topology {
  const corners = new Int32Array(indices.length);
  const sizes = intList();
  for (let corner = 0, first = 0; corner < indices.length; corner++) {
    const index = indices[corner] as number;
    corners[corner] = index !== (index | 0) ? -1 : index < 0 ? ~index : index;
    if (!(index < 0) && corner + 1 < indices.length) continue;
    sizes.push(corner + 1 - first);
    first = corner + 1;
  }
  return { points, corners, sizes: sizes.values.subarray(0, sizes.length) };
}

/** Returns the corner that follows each corner in its polygon. */
export function nextCorners({ corners, sizes }: Topology): Int32Array {
  const next = corners.map((_, corner) => corner + 1);
  let end = 0;
  for (const size of sizes) {
    end += size;
    next[end - 1] = end - size;
  }
  return next;
}

/**
 * Returns the number of the edge that starts at each corner, or −1. The file lists each edge once, by a corner at which
 * it starts. If it has no such list, the edges are numbered in the order of their first use.
 */
export function edgesOfCorners(record: FbxRecord, topology: Topology): Int32Array {
  const { corners, points } = topology;
  const next = nextCorners(topology);
  const listed = numbersIn(record, 'Edges');
  // Each edge is kept with the lower of its two points, by the higher one.
  const edgesAt = new Map<number, Map<number, number>>();
  let count = 0;

  function edgeAt(corner: number, number: number): number {
    const [from = -1, to = -1] = [corners[corner], corners[next[corner] as number]];
    if (Math.min(from, to) < 0 || Math.max(from, to) * 3 >= points.length) return -1;
    const edges = edgesAt.get(Math.min(from, to)) ?? new Map<number, number>();
    if (number >= 0 && !edges.has(Math.max(from, to))) {
      edgesAt.set(Math.min(from, to), edges.set(Math.max(from, to), number));
      count++;
    }
    return edges.get(Math.max(from, to)) ?? -1;
  }

  for (const [number, corner] of listed.entries()) edgeAt(corner, number);
  return corners.map((_, corner) => edgeAt(corner, listed.length > 0 ? -1 : count));
}
