/** Turns runs of primitives into index lists over the vertices that they use. */

import { CORNERS_PER_PRIMITIVE, decomposeRun, type PrimitiveMode, type PrimitiveSink } from '../geometry/primitives.ts';
import type { Indices } from './description.ts';
import type { ModelBuilder } from './model-builder.ts';

/** What one `glDrawArrays` or `glDrawElements` would draw. */
export interface Run {
  readonly mode: PrimitiveMode;
  /** The primitive set that it belongs to. */
  readonly set: number;
  readonly first: number;
  readonly count: number;
  /** If given, `first` and `count` are a range of these. */
  readonly elements?: ArrayLike<number>;
}

export interface Assembly {
  /** For each vertex of the mesh: the file's vertex, and (if vertices are not shared) its primitive and set. */
  readonly slots: Uint32Array;
  readonly primitives: Uint32Array;
  readonly sets: Uint32Array;
  readonly triangles: Indices;
  readonly innerEdges: Uint8Array;
  readonly lines: Indices;
  readonly points: Indices;
  /** Whether any primitive named a vertex that is not there. */
  readonly incomplete: boolean;
}

const MISSING = -1;

function capacities(runs: readonly Run[]): { corners: number; triangles: number; lines: number; points: number } {
  const most = { corners: 0, triangles: 0, lines: 0, points: 0 };
  for (const { mode, count } of runs) {
    most.corners += count;
    if (mode === 'POINTS') most.points += count;
    else if (mode.startsWith('LINE')) most.lines += count;
    else most.triangles += mode === 'TRIANGLES' ? Math.floor(count / 3) : count;
  }
  return most;
}

/** With `shareVertices` off, each corner is a vertex of its own, so that it can take its primitive's values. */
export function assemble(
  given: readonly Run[],
  slotCount: number,
  shareVertices: boolean,
  builder: ModelBuilder,
): Assembly {
  const runs = given.map((run) => {
    const available = run.first >= 0 ? (run.elements?.length ?? slotCount) - run.first : 0;
    return { ...run, count: Math.max(0, Math.floor(Math.min(run.count, available))) || 0 };
  });
  let incomplete = runs.some((run, index) => run.count !== given[index]?.count);
  const most = capacities(runs);
  // The table of vertices is all zeros, which costs little until it is written to.
  builder.reserve(most.corners + most.triangles * 3 + most.lines * 2 + most.points + slotCount / 64);

  const vertexOfSlot = new Uint32Array(shareVertices ? slotCount : 0);
  const slots = new Uint32Array(shareVertices ? Math.min(slotCount, most.corners) : most.corners);
  const primitives = new Uint32Array(shareVertices ? 0 : most.corners);
  const sets = new Uint32Array(primitives.length);
  const IndexArray = slots.length < 0xffff ? Uint16Array : Uint32Array;
  const triangles = new IndexArray(most.triangles * 3);
  const innerEdges = new Uint8Array(most.triangles);
  const lines = new IndexArray(most.lines * 2);
  const points = new IndexArray(most.points);
  const used = { vertices: 0, triangles: 0, lines: 0, points: 0 };

  /** The mesh's vertex at each place of the current run. */
  const corners = new Int32Array(runs.reduce((longest, run) => Math.max(longest, run.count), 0));
  const at = (place: number): number => corners[place] as number;
  const sink: PrimitiveSink = {
    point(a) {
      if (at(a) !== MISSING) points[used.points++] = at(a);
    },
    line(a, b) {
      if (at(a) === MISSING || at(b) === MISSING) return;
      lines[used.lines++] = at(a);
      lines[used.lines++] = at(b);
    },
    triangle(a, b, c, inner) {
      if (at(a) === MISSING || at(b) === MISSING || at(c) === MISSING) return;
      innerEdges[used.triangles / 3] = inner;
      triangles[used.triangles++] = at(a);
      triangles[used.triangles++] = at(b);
      triangles[used.triangles++] = at(c);
    },
  };

  let firstPrimitive = 0;
  for (const { mode, set, first, count, elements } of runs) {
    const cornersEach = CORNERS_PER_PRIMITIVE[mode];
    for (let place = 0; place < count; place++) {
      const slot = elements ? (elements[first + place] as number) : first + place;
      if (!(Number.isInteger(slot) && slot >= 0 && slot < slotCount)) {
        corners[place] = MISSING;
        incomplete = true;
      } else if (shareVertices && vertexOfSlot[slot]) {
        corners[place] = (vertexOfSlot[slot] as number) - 1;
      } else {
        const vertex = used.vertices++;
        corners[place] = vertex;
        slots[vertex] = slot;
        if (shareVertices) {
          vertexOfSlot[slot] = vertex + 1;
        } else {
          primitives[vertex] = firstPrimitive + (cornersEach ? Math.floor(place / cornersEach) : 0);
          sets[vertex] = set;
        }
      }
    }
    decomposeRun(mode, count, sink);
    firstPrimitive += cornersEach ? Math.floor(count / cornersEach) : 1;
  }

  return {
    slots: slots.subarray(0, used.vertices),
    primitives,
    sets,
    triangles: triangles.slice(0, used.triangles),
    innerEdges: innerEdges.slice(0, used.triangles / 3),
    lines: lines.slice(0, used.lines),
    points: points.slice(0, used.points),
    incomplete,
  };
}
