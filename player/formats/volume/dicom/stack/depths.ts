/** Measures where parallel slices lie along their normal. */
import { Vector3 } from 'three';
import { normalOf, type Orientation, type Slice } from '../header/slices.ts';

/** A slice is in its slot if it is this near, as a fraction of the step. Scanners round positions, often to 0.1 mm. */
const SLOT_TOLERANCE = 0.2;
/** Two slices are at one place if they are this near, as a fraction of a pixel. */
const PLACE_TOLERANCE = 0.02;

const AXIAL: Orientation = [new Vector3(1, 0, 0), new Vector3(0, 1, 0)];

/** A slice without an orientation is taken as axial. */
export const orientationOf = (slice: Slice): Orientation => slice.orientation ?? AXIAL;

/** Slices that are sorted along their normal, with the distance of each along it. */
export interface Sorted {
  readonly slices: readonly Slice[];
  readonly depths: readonly number[];
}

/** The slices must have positions, or else locations. Those at the same depth keep their order. */
export function sortByDepth(slices: readonly Slice[]): Sorted {
  const normal = normalOf(orientationOf(slices[0] as Slice));
  const pairs = slices.map((slice) => ({ slice, depth: slice.position?.dot(normal) ?? slice.location ?? 0 }));
  pairs.sort((a, b) => a.depth - b.depth);
  return { slices: pairs.map(({ slice }) => slice), depths: pairs.map(({ depth }) => depth) };
}

/** Returns the slices at each place, from the lowest place up. */
export function placesOf({ slices, depths }: Sorted): Slice[][] {
  const tolerance = PLACE_TOLERANCE * Math.min(...(slices[0]?.spacing ?? [1]));
  const places: Slice[][] = [];
  for (const [index, slice] of slices.entries()) {
    if (index === 0 || (depths[index] as number) - (depths[index - 1] as number) > tolerance) places.push([]);
    places.at(-1)?.push(slice);
  }
  return places;
}

export const extentOf = (depths: readonly number[]): number => (depths.at(-1) as number) - (depths[0] as number);

export const gapsOf = (depths: readonly number[]): number[] =>
  depths.slice(1).map((depth, index) => depth - (depths[index] as number));

/** Returns a small gap that is not a rarity, which is the lower quartile of the gaps. */
export function usualGapOf(depths: readonly number[]): number {
  const gaps = gapsOf(depths).sort((a, b) => a - b);
  return gaps[Math.floor(gaps.length / 4)] ?? 0;
}

/** Returns whether the depths lie in the given slots of an even grid that runs from the first to the last. */
export function fitsSlots(depths: readonly number[], slots: readonly number[]): boolean {
  const step = extentOf(depths) / (slots.at(-1) as number);
  const offsetOf = (depth: number): number => (depth - (depths[0] as number)) / step;
  return depths.every((depth, index) => Math.abs(offsetOf(depth) - (slots[index] as number)) <= SLOT_TOLERANCE);
}

export const isEven = (depths: readonly number[]): boolean =>
  depths.length < 2 || fitsSlots(depths, [...depths.keys()]);
