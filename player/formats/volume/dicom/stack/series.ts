/** Sorts the slices of a folder into stacks, each of which can be one volume. The user knows these as series. */
import { groupBy } from '../../../../../schema/common/lists.ts';
import { isColor } from '../header/image.ts';
import type { Slice } from '../header/slices.ts';
import { extentOf, gapsOf, placesOf, type Sorted, sortByDepth, usualGapOf } from './depths.ts';

/** Parallel slices may differ this much in their unit vectors, and by this fraction in the size of their pixels. */
const PLANE_TOLERANCE = 0.005;
/** A slice that lies this many usual gaps beyond the end of a stack is not part of it. */
const OUTLIER_GAPS = 20;
/** Slices that fill this much of their range are one scan, even if some are missing. Two interleaved scans fill less. */
const LEAST_FULLNESS = 0.75;
/** A slice is compared with this many of the latest planes of its series, so that the work stays linear. */
const PLANES_TO_TRY = 64;

/** The slices of a stack are parallel and alike, and each has a place of its own. */
export type Stack = readonly Slice[];

function kindOf({ image, area, seriesUid, isLocalizer, position }: Slice): string {
  const isInverted = image.photometric === 'MONOCHROME1';
  return [
    seriesUid,
    area.columns,
    area.rows,
    image.bitsAllocated,
    isColor(image),
    isInverted,
    isLocalizer,
    !position,
  ].join();
}

function isParallel(a: Slice, b: Slice): boolean {
  const numbersOf = ({ orientation, spacing }: Slice): number[] => [
    ...(orientation?.flatMap((vector) => vector.toArray()) ?? []),
    ...(spacing?.map(Math.log) ?? []),
  ];
  const [ours, theirs] = [numbersOf(a), numbersOf(b)];
  const isNear = (number: number, index: number): boolean =>
    Math.abs(number - (theirs[index] as number)) < PLANE_TOLERANCE;
  return ours.length === theirs.length && ours.every(isNear);
}

function splitByPlane(slices: readonly Slice[]): Slice[][] {
  const planes: Slice[][] = [];
  for (const slice of slices) {
    const plane = planes.slice(-PLANES_TO_TRY).findLast(([first]) => isParallel(first as Slice, slice));
    if (plane) plane.push(slice);
    else planes.push([slice]);
  }
  return planes;
}

/** Drops the copies of a file. Some anonymisers give every file the same UID, so more than the UID must agree. */
function withoutCopies(slices: readonly Slice[]): Slice[] {
  const identityOf = (slice: Slice): unknown => {
    const { instanceUid, instanceNumber, frame, position, location, traits } = slice;
    if (!instanceUid || !(position || instanceNumber)) return slice;
    return [instanceUid, instanceNumber, frame, position?.toArray(), location, traits].join();
  };
  // If one copy is cut short, the other is taken.
  const longer = (a: Slice, b: Slice): Slice => (b.image.content.length > a.image.content.length ? b : a);
  return [...groupBy(slices, identityOf).values()].map((copies) => copies.reduce(longer));
}

/** Returns whether most of the shorter of two stacks lies within the other. */
function overlap(a: Sorted, b: Sorted): boolean {
  const start = Math.max(a.depths[0] as number, b.depths[0] as number);
  const end = Math.min(a.depths.at(-1) as number, b.depths.at(-1) as number);
  return end - start >= Math.min(extentOf(a.depths), extentOf(b.depths)) / 2;
}

/** Splits by the first trait that separates scans of the same region. A trait that changes along the stack does not. */
function splitByTrait(slices: readonly Slice[], extent: number, placeCount: number): Slice[][] | null {
  for (const trait of (slices[0] as Slice).traits.keys()) {
    const groups = [...groupBy(slices, ({ traits }) => traits[trait])];
    const parts = groups.sort(([a], [b]) => Number(a) - Number(b) || 0).map(([, part]) => part);
    if (parts.length === 1) continue;
    const [largest, second] = parts
      .toSorted((a, b) => b.length - a.length)
      .slice(0, 2)
      .map(sortByDepth) as [Sorted, Sorted];
    const coversRegion = placesOf(largest).length * 3 >= placeCount && extentOf(largest.depths) >= extent / 2;
    if (coversRegion && overlap(largest, second)) return parts;
  }
  return null;
}

function splitOffOutliers({ slices, depths }: Sorted): Stack[] {
  const limit = OUTLIER_GAPS * usualGapOf(depths);
  const gaps = gapsOf(depths);
  const start = slices.length > 3 && (gaps[0] as number) > limit ? 1 : 0;
  const end = slices.length - (slices.length > 3 && (gaps.at(-1) as number) > limit ? 1 : 0);
  return [slices.slice(start, end), slices.slice(0, start), slices.slice(end)].filter(({ length }) => length > 0);
}

/** `slices` are in the order of their numbers, which decides between those at one place if nothing else does. */
function splitByPlace(slices: readonly Slice[]): Stack[] {
  if (!slices[0]?.position) return [slices];
  const sorted = sortByDepth(slices);
  const places = placesOf(sorted);
  const extent = extentOf(sorted.depths);
  const isFull = (slices.length - 1) * usualGapOf(sorted.depths) >= LEAST_FULLNESS * extent;
  if (places.length === slices.length && isFull) return splitOffOutliers(sorted);
  const parts = splitByTrait(slices, extent, places.length);
  if (parts) return parts.flatMap(splitByPlace);
  // Some converters write one position into every file.
  if (places.length === 1) return [slices.map((slice) => ({ ...slice, position: null }))];
  const order = new Map(slices.map((slice, index) => [slice, index]));
  const repeats: Slice[][] = [];
  for (const place of places) {
    place.sort((a, b) => (order.get(a) as number) - (order.get(b) as number));
    for (const [repeat, slice] of place.entries()) {
      repeats[repeat] ??= [];
      repeats[repeat].push(slice);
    }
  }
  return repeats.flatMap((repeat) => splitOffOutliers(sortByDepth(repeat)));
}

/** Returns the stacks by rank: first by their count of slices, then by the size of a slice, then as they were scanned. */
export function stacksOf(slices: readonly Slice[]): Stack[] {
  const numbered = slices.toSorted((a, b) => a.seriesNumber - b.seriesNumber || a.instanceNumber - b.instanceNumber);
  const pixelsOf = ([first]: Stack): number => (first as Slice).area.columns * (first as Slice).area.rows;
  return [...groupBy(numbered, kindOf).values()]
    .map(withoutCopies)
    .flatMap(splitByPlane)
    .flatMap(splitByPlace)
    .sort((a, b) => b.length - a.length || pixelsOf(b) - pixelsOf(a));
}
