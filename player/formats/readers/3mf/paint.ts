/**
 * Decodes the filaments that were painted on a mesh in a slicer. A triangle's code is a tree of ever smaller triangles,
 * written as hexadecimal digits that are read from the last to the first.
 */
import { intList } from '../../geometry/growable-array.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { ObjectResource } from './model-part.ts';

/**
 * These are the pieces of a triangle that has one, two or three sides halved, in the order of the code. 0 to 2 are its
 * corners, and 3 to 5 the middles of the sides that start at those corners.
 */
const PIECES: readonly (readonly (readonly [number, number, number])[])[] = [
  [],
  [
    [4, 2, 0],
    [0, 1, 4],
  ],
  [
    [1, 2, 5],
    [3, 1, 5],
    [0, 3, 5],
  ],
  [
    [3, 4, 5],
    [4, 2, 5],
    [3, 1, 4],
    [0, 3, 5],
  ],
];
/** Halving a side more often than this goes beyond the precision of its ends. */
const MAX_DEPTH = 64;

/**
 * Cuts the triangles from `first` up to `end` along the edges of their paint. New points are added to the object's.
 * Returns the corners of the pieces, and the filament of each, which is 0 where there is no paint.
 */
export function splitByPaint(
  { points, corners: whole, paint, at }: ObjectResource,
  first: number,
  end: number,
  builder: ModelBuilder,
): { corners: Int32Array; filaments: Int32Array } {
  const [corners, filaments] = [intList(), intList()];
  let [code, left, damaged] = ['', 0, false];

  function nextDigit(): number {
    const digit = Number.parseInt(code[--left] ?? '', 16);
    damaged ||= Number.isNaN(digit);
    return digit || 0;
  }

  function middleOf(one: number, other: number): number {
    const coordinate = (index: number): number => (index < points.length ? (points.values[index] ?? NaN) : NaN);
    for (let axis = 0; axis < 3; axis++) points.push((coordinate(one * 3 + axis) + coordinate(other * 3 + axis)) / 2);
    return points.length / 3 - 1;
  }

  function add(triangle: Iterable<number>, filament: number): void {
    for (const corner of triangle) corners.push(corner);
    filaments.push(filament);
  }

  function split(triangle: readonly number[], depth: number): void {
    // The low two bits count the halved sides. The high two give the corner to start from, or else the filament.
    const digit = nextDigit();
    const [sides, high] = [digit & 3, digit >> 2];
    damaged ||= depth > MAX_DEPTH;
    if (sides === 0 || depth > MAX_DEPTH) {
      let filament = high;
      for (let more = high === 3 ? 15 : 0; more === 15; filament += more) more = nextDigit();
      add(triangle, filament);
      return;
    }
    builder.checkBudget(corners.length * 3);
    const known = [0, 1, 2].map((corner) => triangle[(corner + high) % 3] as number);
    const pointAt = (place: number): number => {
      known[place] ??= middleOf(known[place - 3] as number, known[(place - 2) % 3] as number);
      return known[place];
    };
    for (const piece of PIECES[sides] ?? []) split(piece.map(pointAt), depth + 1);
  }

  for (let triangle = first; triangle < end; triangle++) {
    const own = whole.values.subarray(triangle * 3, triangle * 3 + 3);
    code = paint.get(triangle) ?? '';
    left = code.length;
    if (code) split([...own], 0);
    else add(own, 0);
  }
  if (damaged) builder.warnDamaged(at, 'Some painted colours cannot be read, and are left out.');
  return {
    corners: corners.values.subarray(0, corners.length),
    filaments: filaments.values.subarray(0, filaments.length),
  };
}
