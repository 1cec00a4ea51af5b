/**
 * Turns runs of OpenGL primitives into index lists of triangles, lines and points, keeping only the vertices in use.
 */

import { CORNERS_PER_PRIMITIVE, decomposeRun, type PrimitiveMode, type PrimitiveSink } from '../geometry/primitives.ts';
import type { Indices } from './description.ts';
import type { ModelBuilder } from './model-builder.ts';

/** A run is what one call of `glDrawArrays` or `glDrawElements` would draw. */
export interface Run {
  readonly mode: PrimitiveMode;
  /** This is the index of the primitive set to which the run belongs. */
  readonly set: number;
  readonly first: number;
  readonly count: number;
  /** If these indices are given, `first` and `count` select a range of them rather than of the vertices. */
  readonly elements?: ArrayLike<number>;
}

export interface Assembly {
  /**
   * `slots` maps each vertex of the mesh to a vertex of the file. If vertices are not shared, `primitives` and `sets`
   * also map it to its primitive and its primitive set.
   */
  readonly slots: Uint32Array;
  readonly primitives: Uint32Array;
  readonly sets: Uint32Array;
  readonly triangles: Indices;
  readonly innerEdges: Uint8Array;
  readonly lines: Indices;
  readonly points: Indices;
  /** This is true if some primitive refers to a vertex that does not exist. */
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

/**
 * `slotCount` is the number of vertices in the file's arrays. If `shareVertices` is false, each corner becomes a vertex
 * of its own, so that it can take per-primitive values.
 */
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
  // `vertexOfSlot` is charged at a 64th of its length, since zeroed memory costs little until it is written to.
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

  /** This holds the mesh's vertex for each corner of the current run. */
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
