/**
 * Chooses the crease angle for a mesh whose file says nothing about its edges. The hard edges of a made thing run on
 * until they meet others. On a rough scan or a coarse figure, steep edges are scattered and mostly end after one step,
 * and keeping them would make the surface look faceted.
 */
import { DEFAULT_SMOOTHING } from './crease-normals.ts';
import { polygonNormal } from './triangulate.ts';

const radiansOf = (degrees: number): number => (degrees * Math.PI) / 180;
const ANGLES = [DEFAULT_SMOOTHING.creaseRadians, radiansOf(60), radiansOf(85)];
/** This parts only the two sides of a sheet, whose normals would cancel each other out. */
const WIDEST_ANGLE = radiansOf(150);
const FLAT_COSINE = Math.cos(radiansOf(0.5));
const MAX_SAMPLES = 2000;
const MAX_TRIANGLES_AT_A_POINT = 64;
/** Of the points on steep edges, at most this fraction may have only one, for those edges to count as hard. */
const MAX_DEAD_ENDS = 0.1;
/** A mesh of this many triangles is rough if most points are on steep edges, and hardly an edge is flat. */
const ROUGH = { triangles: 2000, steepPoints: 0.3, flatEdges: 0.03 };

/** This is a triangle at a point, with the two neighbours of the point and the triangle's unit normal. */
interface Wedge {
  readonly next: number;
  readonly previous: number;
  readonly normal: Float64Array;
}

/** Returns the triangles around each of the points. */
function wedgesAround(points: readonly number[], positions: Float32Array, triangles: Int32Array): Wedge[][] {
  const fans = points.map((): Wedge[] => []);
  const fanOfPoint = new Uint16Array(positions.length / 3);
  for (const [index, point] of points.entries()) fanOfPoint[point] = index + 1;
  const own = new Float64Array(9);
  for (let at = 0; at < triangles.length; at++) {
    const number = fanOfPoint[triangles[at] as number] as number;
    const fan = number > 0 ? fans[number - 1] : undefined;
    if (!fan || fan.length > MAX_TRIANGLES_AT_A_POINT) continue;
    const cornerAt = (step: number): number => triangles[at - (at % 3) + ((at + step) % 3)] as number;
    for (let item = 0; item < 9; item++) own[item] = positions[cornerAt((item / 3) | 0) * 3 + (item % 3)] as number;
    const normal = new Float64Array(3);
    polygonNormal(own, 3, normal);
    const length = Math.hypot(...normal);
    fan.push({ next: cornerAt(1), previous: cornerAt(2), normal: normal.map((value) => value / length) });
  }
  return fans;
}

/** Returns the cosine of the bend at each edge of a point. It is NaN at a border, and beside a triangle without area. */
function bendsOf(fan: readonly Wedge[]): number[] {
  return fan.map(({ next, normal }) => {
    const other = fan.find(({ previous }) => previous === next)?.normal;
    return other ? normal.reduce((sum, value, axis) => sum + value * (other[axis] as number), 0) : Number.NaN;
  });
}

/**
 * Returns the angle in radians. `evenness` holds for each point the least cosine between its smooth normal and a
 * triangle there. The choice is made from a sample of the uneven points.
 */
export function chooseCreaseAngle(positions: Float32Array, triangles: Int32Array, evenness: Float32Array): number {
  for (const angle of ANGLES) {
    const least = Math.cos(angle / 2);
    let uneven = 0;
    for (let point = 0; point < evenness.length; point++) if ((evenness[point] as number) < least) uneven++;
    if (uneven === 0) return angle;
    const step = Math.ceil(uneven / MAX_SAMPLES);
    const sample: number[] = [];
    for (let point = 0, seen = 0; point < evenness.length; point++) {
      if ((evenness[point] as number) < least && seen++ % step === 0) sample.push(point);
    }

    const counts = { steepPoints: 0, deadEnds: 0, edges: 0, flatEdges: 0 };
    for (const bends of wedgesAround(sample, positions, triangles).map(bendsOf)) {
      const steep = bends.filter((cosine) => cosine < Math.cos(angle)).length;
      const open = bends.some(Number.isNaN);
      if (steep > 0) counts.steepPoints++;
      if (steep === 1 && !open) counts.deadEnds++;
      counts.edges += bends.length;
      counts.flatEdges += bends.filter((cosine) => cosine > FLAT_COSINE).length;
    }
    const isRough =
      triangles.length > 3 * ROUGH.triangles &&
      counts.steepPoints * step > ROUGH.steepPoints * evenness.length &&
      counts.flatEdges < ROUGH.flatEdges * counts.edges;
    if (counts.steepPoints > 0 && counts.deadEnds <= MAX_DEAD_ENDS * counts.steepPoints && !isRough) return angle;
  }
  return WIDEST_ANGLE;
}
