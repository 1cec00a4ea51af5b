/** Works out an object's values from its own and from how far its changes have got. */
import type {
  AxisAngle,
  Box,
  Change,
  ChangedValues,
  Direction,
  Placement,
  Rectangle,
  Vec3,
} from '../../../schema/show/show.ts';
import { axisAngleOf } from '../../camera/placement-from-view.ts';
import { quaternionOf } from '../../camera/space.ts';

/** What cannot be interpolated, such as a list of names, has a weight for each value instead. They add up to 1. */
export type Weighted<T> = ReadonlyMap<T, number>;

type Pair = readonly [number, number];
type Names = readonly string[];

/** Everything that can change on any kind of object. */
export interface Values {
  readonly position: Vec3;
  /** The width and height of the place that the object fits itself into, in heights of the slide. */
  readonly size: Pair;
  /** This is the `size` that `scale="1"` gives. */
  readonly unit: Pair;
  /** This multiplies the scale along each axis, for an object whose own scales differ or are negative. */
  readonly stretch: Vec3;
  /** This rises from 0 to 1 as the object leaves the place that the layout has kept for it. */
  readonly moved: number;
  /** Null stands for the object's own place. A text wraps differently in each. */
  readonly boxes: Weighted<Rectangle | null>;
  readonly rotate: AxisAngle;
  readonly opacity: number;
  readonly crop: Rectangle;
  readonly region: Box;
  readonly from: Direction;
  readonly explode: number;
  readonly alpha: number;
  readonly cutoff: number;
  readonly window: Pair;
  readonly parts: Weighted<Names>;
  readonly hide: Weighted<Names>;
  readonly focus: Weighted<Names>;
  readonly highlight: Weighted<Names>;
}

/** Returns the position and size that a `box` gives to the object. */
export type BoxPlacer = (box: Rectangle) => Pick<Values, 'position' | 'size'>;

export const only = <T>(value: T): Weighted<T> => new Map([[value, 1]]);
const NO_NAMES = only<Names>([]);

/** Returns an object's own values. `unit` is its size at the scale of 1, and `size` is the one that it has. */
export function ownValues(placement: Placement, place: Pick<Values, 'position' | 'size' | 'unit'>): Values {
  return {
    ...place,
    stretch: [1, 1, 1],
    moved: 0,
    boxes: only(null),
    rotate: placement.rotate,
    opacity: placement.opacity ?? 1,
    crop: [0, 0, 1, 1],
    region: [0, 0, 0, 1, 1, 1],
    from: placement.seenFrom ?? [0, 0],
    explode: 0,
    alpha: 1,
    cutoff: 0,
    window: [0, 1],
    parts: NO_NAMES,
    hide: NO_NAMES,
    focus: NO_NAMES,
    highlight: NO_NAMES,
  };
}

/** Returns the own values of an object that has a `position` and a `scale`. */
export function valuesByNumber(placement: Placement, unit: Pair): Values {
  const { position, scale } = placement;
  const factor = Math.max(...scale.map(Math.abs));
  const [x = 1, y = 1, z = 1] = factor > 0 ? scale.map((each) => each / factor) : [];
  return {
    ...ownValues(placement, { position, size: [unit[0] * factor, unit[1] * factor], unit }),
    stretch: [x, y, z],
  };
}

/** Returns the own values of an object that a layout or a `box` has given a place of this size. */
export function valuesInPlace(placement: Placement, position: Vec3, size: Pair): Values {
  // The layout has already made the place smaller by the object's `scale`.
  const share = (placement.laidOut && Math.min(1, Math.abs(placement.scale[0]))) || 1;
  return ownValues(placement, { position, size, unit: [size[0] / share, size[1] / share] });
}

/** Returns the usual `BoxPlacer` for a slide of this aspect ratio, which centres the object in the box. */
export function centeredInBox(aspect: number): BoxPlacer {
  return ([x0, y0, x1, y1]) => ({ position: [(x0 + x1) / 2, (y0 + y1) / 2, 0], size: [(x1 - x0) * aspect, y1 - y0] });
}

/** Returns only those values that a change sets, as they are at its end. */
export function valuesSetBy({ to }: Pick<Change, 'to'>, before: Values, placeInBox: BoxPlacer): Partial<Values> {
  const { box, scale, parts, hide, focus, highlight, ...numbers }: ChangedValues = to;
  const place = box && placeInBox(box);
  const unit = place?.size ?? before.unit;
  const factor = scale ?? (box && 1);
  return {
    ...numbers,
    ...((box || to.position) && { moved: 1 }),
    ...(box && { ...place, unit, boxes: only<Rectangle | null>(box) }),
    ...(factor !== undefined && { size: [unit[0] * factor, unit[1] * factor], stretch: [1, 1, 1] }),
    ...(parts && { parts: only(parts) }),
    ...(hide && { hide: only(hide) }),
    ...(focus && { focus: only(focus) }),
    ...(highlight && { highlight: only(highlight) }),
  };
}

function mixedWeights<T>(from: Weighted<T>, to: Weighted<T>, share: number): Weighted<T> {
  const mixed = new Map([...from].map(([value, weight]) => [value, weight * (1 - share)]));
  for (const [value, weight] of to) mixed.set(value, (mixed.get(value) ?? 0) + weight * share);
  return mixed;
}

function mixedValue(name: string, from: unknown, to: unknown, share: number): unknown {
  const between = (a: number, b: number): number => a + (b - a) * share;
  if (name === 'rotate')
    return axisAngleOf(quaternionOf(from as AxisAngle).slerp(quaternionOf(to as AxisAngle), share));
  if (from instanceof Map) return mixedWeights(from, to as Weighted<unknown>, share);
  if (Array.isArray(from)) return from.map((value, index) => between(value, (to as number[])[index] ?? value));
  return between(from as number, to as number);
}

/** Moves each of the values that `to` has by a share of the way there. An ease that overshoots gives a share above 1. */
export function mixed(from: Values, to: Partial<Values>, share: number): Values {
  if (share === 0) return from;
  if (share === 1) return { ...from, ...to };
  const entries = Object.entries(to).map(([name, value]) => [
    name,
    mixedValue(name, from[name as keyof Values], value, share),
  ]);
  return { ...from, ...Object.fromEntries(entries) };
}

/** Returns the weighted mean of a measure of the values. */
export function meanOver<T>(weighted: Weighted<T>, measure: (value: T) => number): number {
  let mean = 0;
  for (const [value, weight] of weighted) mean += weight * measure(value);
  return mean;
}

export const clampedToOne = (value: number): number => Math.max(0, Math.min(1, value));
