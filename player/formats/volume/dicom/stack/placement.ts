/** Fits an even grid to a stack, and says where each slice lies in it. */
import { Vector3 } from 'three';
import type { Problem } from '../../../../../schema/diagnostics/diagnostic.ts';
import type { Triple, VoxelGrid } from '../../description.ts';
import { normalOf, type Slice } from '../header/slices.ts';
import { extentOf, fitsSlots, gapsOf, isEven, orientationOf, placesOf, sortByDepth, usualGapOf } from './depths.ts';
import { NOTES } from './notes.ts';
import type { Stack } from './series.ts';

/** Filling gaps makes a stack at most this many times as long, unless it stays below `SHORT_STACK` slices. */
const MOST_GROWTH = 4;
const SHORT_STACK = 128;

export interface Placement {
  readonly size: Triple;
  readonly grid: VoxelGrid;
  /** These are in the order of the grid. */
  readonly slices: readonly Slice[];
  /** This is the index of each slice in the grid. It has a fraction if the slice lies between two of the grid's. */
  readonly slots: readonly number[];
  readonly notes: readonly Problem[];
}

function slotsOf(depths: readonly number[]): number[] {
  if (isEven(depths)) return [...depths.keys()];
  const usualGap = usualGapOf(depths);
  const mostSteps = Math.max(MOST_GROWTH * depths.length, SHORT_STACK);
  // If slices are merely missing, those that are there stay as they are.
  const slots = [0];
  for (const gap of gapsOf(depths)) slots.push((slots.at(-1) as number) + Math.max(1, Math.round(gap / usualGap)));
  if ((slots.at(-1) as number) <= mostSteps && fitsSlots(depths, slots)) return slots;
  const extent = extentOf(depths);
  const steps = Math.min(mostSteps, Math.max(depths.length - 1, Math.round(extent / usualGap)));
  return depths.map((depth) => ((depth - (depths[0] as number)) / extent) * steps);
}

/** Returns the farthest that a slice lies to the side of the line from the first slice to the last. */
function driftOf(slices: readonly Slice[], slots: readonly number[], step: Vector3): number {
  const first = slices[0] as Slice;
  const normal = normalOf(orientationOf(first));
  return slices.reduce((most, { position }, index) => {
    if (!position || !first.position) return most;
    const offset = position
      .clone()
      .sub(first.position)
      .addScaledVector(step, -(slots[index] as number));
    return Math.max(most, offset.projectOnPlane(normal).length());
  }, 0);
}

export function placementOf(stack: Stack): Placement {
  const sorted = sortByDepth(stack);
  const isMeasured =
    stack.length > 1 &&
    stack.every(({ position, location }) => position || location !== null) &&
    placesOf(sorted).length === stack.length;
  const slices = isMeasured ? sorted.slices : stack;
  const slots = isMeasured ? slotsOf(sorted.depths) : [...stack.keys()];
  const [first, last] = [slices[0] as Slice, slices.at(-1) as Slice];
  const { area, spacing, interval } = first;
  const [across, down] = orientationOf(first);
  const [width, height] = spacing ?? [1, first.aspect];
  const steps = slots.at(-1) as number;
  // Without the size of a pixel, a distance between slices would be out of proportion, so voxels are cubes.
  const distance = spacing ? (isMeasured ? extentOf(sorted.depths) / steps : (interval ?? width)) : 1;
  // The step from slice to slice is not along the normal if the gantry was tilted.
  const step =
    isMeasured && spacing && first.position && last.position
      ? last.position.clone().sub(first.position).divideScalar(steps)
      : normalOf([across, down]).multiplyScalar(distance);
  const isSideKnown = slices.length === 1 || (first.position && !first.isSideGuessed);
  const drift = spacing ? driftOf(slices, slots, step) : 0;
  const notes = [
    !first.orientation && NOTES.noOrientation,
    first.orientation && !isSideKnown && NOTES.noDirection,
    !spacing && NOTES.noSpacing,
    spacing && slices.length > 1 && !isMeasured && !interval && NOTES.noInterval,
    isMeasured && !isEven(sorted.depths) && NOTES.uneven(gapsOf(sorted.depths), steps + 1),
    drift > Math.max(width, height) && NOTES.drift(drift),
    first.isWholeMosaic ? NOTES.mosaic : slices.length === 1 && NOTES.oneSlice,
  ];
  return {
    size: [area.columns, area.rows, steps + 1],
    grid: {
      origin: (first.position ?? new Vector3()).toArray(),
      steps: [
        across.clone().multiplyScalar(width).toArray(),
        down.clone().multiplyScalar(height).toArray(),
        step.toArray(),
      ],
      inMillimetres: spacing !== null,
    },
    slices,
    slots,
    notes: notes.filter((note): note is Problem => Boolean(note)),
  };
}
