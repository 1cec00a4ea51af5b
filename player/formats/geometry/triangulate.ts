/** Cuts polygons in space into triangles. They may be concave, and may have holes. */
import earcut from 'earcut';

/** This bounds work that can grow quadratically. A face with more corners is cut as if it were convex. */
export const MAX_CONCAVE_CORNERS = 100_000;

/**
 * Writes the normal of the polygon in `points` (x, y and z for each of `count` corners) to `normal`. It points to the
 * side from which the corners appear anticlockwise, and its length is twice the polygon's area.
 */
export function polygonNormal(points: ArrayLike<number>, count: number, normal: Float64Array): void {
  const [ox, oy, oz] = [points[0] as number, points[1] as number, points[2] as number];
  let [x, y, z] = [0, 0, 0];
  for (let at = 3; at < count * 3 - 3; at += 3) {
    const ux = (points[at] as number) - ox;
    const uy = (points[at + 1] as number) - oy;
    const uz = (points[at + 2] as number) - oz;
    const vx = (points[at + 3] as number) - ox;
    const vy = (points[at + 4] as number) - oy;
    const vz = (points[at + 5] as number) - oz;
    x += uy * vz - uz * vy;
    y += uz * vx - ux * vz;
    z += ux * vy - uy * vx;
  }
  normal[0] = x;
  normal[1] = y;
  normal[2] = z;
}

const normal = new Float64Array(3);

/** Drops the axis along which the polygon faces, in such a way that its outline runs anticlockwise. */
function flatten(points: ArrayLike<number>, count: number): number[] {
  const [x, y, z] = [Math.abs(normal[0] as number), Math.abs(normal[1] as number), Math.abs(normal[2] as number)];
  const facing = x > y && x > z ? 0 : y > z ? 1 : 2;
  const sign = Math.sign(normal[facing] as number);
  const flat: number[] = [];
  for (let at = 0; at < count * 3; at += 3) {
    flat.push(sign * (points[at + ((facing + 1) % 3)] as number), points[at + ((facing + 2) % 3)] as number);
  }
  return flat;
}

/** This is positive if the path through the three corners turns left. */
function turn(flat: readonly number[], a: number, b: number, c: number): number {
  const [x, y] = [flat[a * 2] as number, flat[a * 2 + 1] as number];
  return (
    ((flat[b * 2] as number) - x) * ((flat[c * 2 + 1] as number) - y) -
    ((flat[b * 2 + 1] as number) - y) * ((flat[c * 2] as number) - x)
  );
}

/** A fan from the first corner covers the polygon if none of its triangles faces backwards. */
function fanFits(flat: readonly number[], count: number): boolean {
  for (let corner = 2; corner < count; corner++) if (turn(flat, 0, corner - 1, corner) < 0) return false;
  return true;
}

function fan(count: number): number[] {
  const triangles: number[] = [];
  for (let corner = 2; corner < count; corner++) triangles.push(0, corner - 1, corner);
  return triangles;
}

/**
 * Returns three corner numbers for each triangle, with the winding of the outline. `points` holds x, y and z for each
 * of `count` corners: first the outline, then the holes, which start at the corners in `holes`. A convex polygon
 * becomes a fan from its first corner, as in OpenGL.
 */
export function triangulate(points: ArrayLike<number>, count: number, holes: readonly number[] = []): number[] {
  const outline = holes[0] ?? count;
  if (count === 3 || count > MAX_CONCAVE_CORNERS) return fan(outline);
  polygonNormal(points, outline, normal);
  const flat = flatten(points, count);
  if (!flat.every(Number.isFinite) || (holes.length === 0 && fanFits(flat, count))) return fan(outline);
  const triangles = earcut(flat, holes);
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [triangles[at] as number, triangles[at + 1] as number, triangles[at + 2] as number];
    if (turn(flat, a, b, c) < 0) [triangles[at + 1], triangles[at + 2]] = [c, b];
  }
  return triangles;
}

/**
 * Returns a triangle's entry for `Mesh.innerEdges`, given its corner numbers and the `count` and `holes` of its
 * polygon. An edge is inner unless it joins neighbours on the outline or on a hole.
 */
export function innerEdgesOf(a: number, b: number, c: number, count: number, holes: readonly number[] = []): number {
  const isInner = (from: number, to: number): number => {
    const [low, high] = from < to ? [from, to] : [to, from];
    const next = holes.findIndex((start) => start > low);
    const [start, end] = next < 0 ? [holes.at(-1) ?? 0, count] : [holes[next - 1] ?? 0, holes[next] as number];
    return Number(!(high < end && (high === low + 1 || (low === start && high === end - 1))));
  };
  return isInner(a, b) | (isInner(b, c) << 1) | (isInner(c, a) << 2);
}
