/** Sorts the loops of a cut into solids and their holes, and fills them with triangles. */
import earcut from 'earcut';
import type { Loop, Point } from './loops.ts';

export interface Face {
  /** The outer loop. */
  readonly outline: Loop;
  /** Each three of these make a triangle that runs anticlockwise. */
  readonly corners: readonly Point[];
  /** The area within the outline, holes included. */
  readonly area: number;
}

interface Nested {
  readonly loop: Loop;
  /** This is negative for a loop that runs clockwise. */
  readonly area: number;
  readonly holes: Nested[];
}

/** A loop lies within another if this many of its points do. Two solids that merely overlap fail the test. */
const TESTED_POINTS = 5;

export function signedArea(points: Loop): number {
  const [origin] = points;
  if (!origin) return 0;
  const twice = points.reduce((sum, a, index) => {
    const b = points[(index + 1) % points.length] as Point;
    return sum + (a.u - origin.u) * (b.v - origin.v) - (b.u - origin.u) * (a.v - origin.v);
  }, 0);
  return twice / 2;
}

function surrounds(loop: Loop, { u, v }: Point): boolean {
  let isInside = false;
  for (let index = 0, a = loop.at(-1) as Point; index < loop.length; a = loop[index++] as Point) {
    const b = loop[index] as Point;
    if (a.v > v !== b.v > v && u < a.u + ((v - a.v) / (b.v - a.v)) * (b.u - a.u)) isInside = !isInside;
  }
  return isInside;
}

function holds({ loop: outer }: Nested, { loop }: Nested): boolean {
  for (let tested = 0; tested < TESTED_POINTS; tested++)
    if (!surrounds(outer, loop[Math.floor((tested * loop.length) / TESTED_POINTS)] as Point)) return false;
  return true;
}

/**
 * A loop is a hole in the smallest solid around it, if it runs the other way. One that runs the same way is a solid of its
 * own. So a mesh that is inside out gets the same faces as one that is not.
 */
export function facesOf(loops: readonly Loop[]): Face[] {
  const bySize = loops
    .map((loop): Nested => ({ loop, area: signedArea(loop), holes: [] }))
    .filter(({ area }) => area !== 0)
    .sort((a, b) => Math.abs(b.area) - Math.abs(a.area));
  const solids: Nested[] = [];
  for (const each of bySize) {
    const around = solids.findLast((solid) => solid.area * each.area < 0 && holds(solid, each));
    if (around && !around.holes.some((hole) => holds(hole, each))) around.holes.push(each);
    else solids.push(each);
  }
  return solids.map(({ loop, holes, area }) => {
    const points = [loop, ...holes.map((hole) => hole.loop)].flat();
    const starts = [loop.length];
    for (const hole of holes) starts.push((starts.at(-1) ?? 0) + hole.loop.length);
    const corners = earcut(
      points.flatMap(({ u, v }) => [u, v]),
      starts.slice(0, -1),
    ).map((index) => points[index] as Point);
    for (let at = 0; at < corners.length; at += 3) {
      const triangle = corners.slice(at, at + 3);
      if (signedArea(triangle) < 0) corners.splice(at, 3, ...triangle.reverse());
    }
    return { outline: loop, corners, area: Math.abs(area) };
  });
}
