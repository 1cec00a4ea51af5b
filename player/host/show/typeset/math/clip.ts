/**
 * MathJax makes the middle of a long bracket or arrow by stretching a glyph too far and clipping its ends. A drawing
 * has no clipping, so the outline itself is cut here.
 */
import { numbersIn, type Point, polygonData } from '../common/path-data.ts';
import { type Matrix, transformed } from './matrix.ts';

export type Box = readonly [x: number, y: number, width: number, height: number];

const STEPS_PER_CURVE = 8;
const NUMBERS_PER_COMMAND: Readonly<Record<string, number>> = { M: 2, L: 2, H: 1, V: 1, T: 2, Q: 4, S: 4, C: 6 };

/** Returns the path data of what lies within `box` of a glyph that has been moved by `transform`. */
export function clippedGlyph(data: string, transform: Matrix, [x, y, width, height]: Box): string {
  return contoursOf(data)
    .map((contour) => contour.map((point) => transformed(transform, point)))
    .map((contour) => cut(cut(contour, 0, x, 1), 0, x + width, -1))
    .map((contour) => cut(cut(contour, 1, y, 1), 1, y + height, -1))
    .map(polygonData)
    .join('');
}

/** Keeps the part of a polygon that lies on one side of `limit` along an axis. */
function cut(polygon: readonly Point[], axis: 0 | 1, limit: number, side: 1 | -1): Point[] {
  const isKept = (point: Point): boolean => (point[axis] - limit) * side >= 0;
  return polygon.flatMap((point, index) => {
    const before = polygon.at(index - 1) ?? point;
    const crosses = isKept(before) !== isKept(point);
    const crossing = crosses ? [between(before, point, (limit - before[axis]) / (point[axis] - before[axis]))] : [];
    return isKept(point) ? [...crossing, point] : crossing;
  });
}

/** Turns a glyph's outline into polygons. The font uses only absolute commands, and no arcs. */
function contoursOf(data: string): Point[][] {
  const contours: Point[][] = [];
  let current: Point = [0, 0];
  let lastControl: Point = current;
  for (const [command, values] of segmentsOf(data)) {
    const controls = controlPoints(command, values, current, between(lastControl, current, 2));
    if (command === 'M') contours.push([]);
    const steps = controls.length > 1 ? STEPS_PER_CURVE : 1;
    for (let step = 1; step <= steps; step++) contours.at(-1)?.push(pointOnCurve([current, ...controls], step / steps));
    current = controls.at(-1) ?? current;
    lastControl = controls.at(-2) ?? current;
  }
  return contours;
}

/** Yields each segment with a command of its own, where the data lets several share one. */
function* segmentsOf(data: string): Generator<[command: string, values: number[]]> {
  for (const [, command = '', text = ''] of data.matchAll(/([MLHVTQSC])([^A-Z]*)/g)) {
    const values = numbersIn(text);
    const count = NUMBERS_PER_COMMAND[command] ?? 2;
    for (let at = 0; at < values.length; at += count) {
      yield [command === 'M' && at > 0 ? 'L' : command, values.slice(at, at + count)];
    }
  }
}

/** Returns a segment's control points, and then its end. */
function controlPoints(command: string, values: readonly number[], start: Point, mirroredControl: Point): Point[] {
  if (command === 'H') return [[values[0] ?? 0, start[1]]];
  if (command === 'V') return [[start[0], values[0] ?? 0]];
  const points = values.flatMap((x, index): Point[] => (index % 2 === 0 ? [[x, values[index + 1] ?? 0]] : []));
  return command === 'S' || command === 'T' ? [mirroredControl, ...points] : points;
}

function pointOnCurve(points: readonly Point[], share: number): Point {
  if (points.length < 2) return points[0] ?? [0, 0];
  const inner = points.slice(1).map((point, index) => between(points[index] ?? point, point, share));
  return pointOnCurve(inner, share);
}

function between([x, y]: Point, [toX, toY]: Point, share: number): Point {
  return [x + (toX - x) * share, y + (toY - y) * share];
}
