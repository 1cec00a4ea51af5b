/** Cuts meshes with a plane, and joins the lines of the cut into loops. */
import type { Matrix4 } from 'three';

export interface CutMesh {
  readonly positions: Float32Array;
  readonly triangles: ArrayLike<number>;
  /** This takes `positions` to the coordinates in which the plane is given. */
  readonly matrix: Matrix4;
}

/** The plane on which the coordinate `axis` has this `value`. Its own coordinates are the two axes that follow. */
export interface Plane {
  readonly axis: number;
  readonly value: number;
}

export interface Point {
  readonly u: number;
  readonly v: number;
  /** The index of the mesh that was cut here, and of a vertex next to the cut. */
  readonly mesh: number;
  readonly vertex: number;
}

/** Seen from the positive side of the plane, a loop runs anticlockwise around a solid and clockwise around a hole. */
export type Loop = readonly Point[];

interface Segment {
  readonly from: Point;
  readonly to: Point;
  readonly fromKey: number;
  readonly toKey: number;
}

/** Points of a cut count as one if they round to the same of this many steps across the model. */
const STEPS = 2 ** 20;
/** Ends that are this near, as a fraction of the model's size, are joined. Meshes from CAD programs often have cracks. */
const MAX_CRACK = 0.004;
/** Joining ends takes quadratic time. Meshes with more open lines than this are not closed in any useful sense. */
const MAX_OPEN_LINES = 2000;

function segmentsOf({ positions, triangles, matrix }: CutMesh, mesh: number, plane: Plane, size: number): Segment[] {
  const { elements } = matrix;
  const along = (axis: number): ((vertex: number) => number) => {
    const [x = 0, y = 0, z = 0, w = 0] = [0, 4, 8, 12].map((column) => elements[column + (axis % 3)]);
    return (vertex) =>
      x * (positions[3 * vertex] as number) +
      y * (positions[3 * vertex + 1] as number) +
      z * (positions[3 * vertex + 2] as number) +
      w;
  };
  const [heightOf, uOf, vOf] = [along(plane.axis), along(plane.axis + 1), along(plane.axis + 2)];
  const heights = new Float64Array(positions.length / 3).map((_, vertex) => heightOf(vertex) - plane.value);
  const crossing = (below: number, above: number): Point => {
    const share = (heights[below] as number) / ((heights[below] as number) - (heights[above] as number));
    const between = (of: (vertex: number) => number): number => of(below) + (of(above) - of(below)) * share;
    return { u: between(uOf), v: between(vOf), mesh, vertex: share < 0.5 ? below : above };
  };
  const [u0, v0] = [uOf(0) || 0, vOf(0) || 0];
  const keyOf = ({ u, v }: Point): number =>
    Math.round(((u - u0) / size) * STEPS) * 8 * STEPS + Math.round(((v - v0) / size) * STEPS);
  const isMirrored = matrix.determinant() < 0;
  const segments: Segment[] = [];
  for (let at = 0; at + 2 < triangles.length; at += 3) {
    let down: Point | undefined;
    let up: Point | undefined;
    for (let side = 0; side < 3; side++) {
      const a = triangles[at + side] as number;
      const b = triangles[at + ((side + 1) % 3)] as number;
      if ((heights[a] as number) >= 0 && (heights[b] as number) < 0) down = crossing(b, a);
      else if ((heights[a] as number) < 0 && (heights[b] as number) >= 0) up = crossing(a, b);
    }
    if (!down || !up) continue;
    const [from, to] = isMirrored ? [up, down] : [down, up];
    const [fromKey, toKey] = [keyOf(from), keyOf(to)];
    if (fromKey !== toKey && Number.isFinite(fromKey + toKey)) segments.push({ from, to, fromKey, toKey });
  }
  return segments;
}

/**
 * Two solids that touch have a face each way where they meet, and those cancel out. A mesh that has every face twice,
 * once each way, keeps one of each instead.
 */
function withoutDoubles(segments: readonly Segment[]): Segment[] {
  const pairs = new Map<string, { segment: Segment; count: number }>();
  for (const segment of segments) {
    const { fromKey, toKey } = segment;
    const key = `${Math.min(fromKey, toKey)} ${Math.max(fromKey, toKey)}`;
    const pair = pairs.get(key) ?? { segment, count: 0 };
    pair.count += pair.segment.fromKey === fromKey ? 1 : -1;
    pairs.set(key, pair);
  }
  const single = [...pairs.values()].filter(({ count }) => count !== 0);
  return (single.length > 0 ? single : [...pairs.values()]).map(({ segment }) => segment);
}

/** Follows the segments from end to end. A closed line has its first point again at its end. */
function linesOf(segments: readonly Segment[]): { points: Point[]; isClosed: boolean }[] {
  const byEnd = new Map<number, Segment[]>();
  for (const segment of segments)
    for (const key of [segment.fromKey, segment.toKey]) byEnd.set(key, [...(byEnd.get(key) ?? []), segment]);
  const unused = new Set(segments);
  /** A segment that runs the wrong way is taken too, since some files mix the two windings. */
  const follow = (start: number, stop: number, forwards: boolean): { points: Point[]; end: number } => {
    const points: Point[] = [];
    let key = start;
    while (key !== stop) {
      const choices = byEnd.get(key)?.filter((each) => unused.has(each)) ?? [];
      const next = choices.find((each) => (forwards ? each.fromKey : each.toKey) === key) ?? choices[0];
      if (!next) break;
      unused.delete(next);
      points.push(next.fromKey === key ? next.to : next.from);
      key = next.fromKey === key ? next.toKey : next.fromKey;
    }
    return { points, end: key };
  };
  const lines = [];
  for (const first of unused) {
    unused.delete(first);
    const after = follow(first.toKey, first.fromKey, true);
    const isClosed = after.end === first.fromKey;
    const before = isClosed ? [] : follow(first.fromKey, after.end, false).points.reverse();
    lines.push({ points: [...before, first.from, first.to, ...after.points], isClosed });
  }
  return lines;
}

/** Joins open lines whose ends nearly meet, and returns the loops that this makes. */
function joined(open: Point[][], maxGap: number): Loop[] {
  const gap = (a?: Point, b?: Point): number => (a && b ? Math.hypot(a.u - b.u, a.v - b.v) : Infinity);
  const loops: Loop[] = [];
  for (let line = open.pop(); line; line = open.pop()) {
    for (;;) {
      const end: Point | undefined = line.at(-1);
      let best: { distance: number; index: number; isReversed: boolean } = {
        distance: line.length > 2 ? gap(end, line[0]) : Infinity,
        index: -1,
        isReversed: false,
      };
      for (const [index, other] of open.entries()) {
        const [forwards, backwards] = [gap(end, other[0]), gap(end, other.at(-1))];
        const distance = Math.min(forwards, backwards);
        if (distance < best.distance) best = { distance, index, isReversed: backwards < forwards };
      }
      if (best.distance <= maxGap && best.index < 0) loops.push(line);
      if (best.distance > maxGap || best.index < 0) break;
      const [next = []] = open.splice(best.index, 1);
      line = line.concat(best.isReversed ? next.reverse() : next);
    }
  }
  return loops;
}

/** Returns the loops in which the plane cuts the meshes of one solid. `size` is the length of the model's diagonal. */
export function loopsOf(meshes: readonly CutMesh[], plane: Plane, size: number): Loop[] {
  const lines = meshes.flatMap((mesh, index) => linesOf(withoutDoubles(segmentsOf(mesh, index, plane, size))));
  const open = lines.flatMap(({ points, isClosed }) => (isClosed ? [] : [points]));
  const closed = lines.flatMap(({ points, isClosed }) => (isClosed ? [points.slice(1)] : []));
  return [...closed, ...(open.length > MAX_OPEN_LINES ? [] : joined(open, MAX_CRACK * size))];
}
