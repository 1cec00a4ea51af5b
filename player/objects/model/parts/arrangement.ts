/** Works out what a model's values do to each of its pieces. */
import { type Box3, Sphere, Vector3 } from 'three';
import { clampedToOne, meanOver, type Values } from '../../changes/values.ts';
import type { ModelParts } from './model-parts.ts';
import { regionBox } from './region.ts';

export interface Arrangement {
  readonly explode: number;
  /** The part of the model that is not cut away, before it explodes. It is null if nothing is cut. */
  readonly region: Box3 | null;
  readonly capped: boolean;
  /** This is 1 for a piece that shows, and 0 for one that `parts` or `hide` leaves out. */
  presenceOf(piece: number): number;
  /** This is 1 for a piece that a `highlight` leaves out, and 0 for the others. */
  faintnessOf(piece: number): number;
}

/** A piece that is not highlighted has this opacity. */
const FAINT_OPACITY = 0.12;
/** An ease that overshoots could otherwise shrink a focus to nothing. */
const MIN_RADIUS_SHARE = 0.5;
const NO_NAMES: readonly string[] = [];

/** `box` is the model's bounding box, of which a region is a part. */
export function arrangementOf(values: Values, parts: ModelParts, box: Box3, capped: boolean): Arrangement {
  const isCut = values.region.some((value, index) => (index < 3 ? value > 0 : value < 1));
  const isAmong = (names: readonly string[], piece: number): boolean => parts.matching(names)[piece] === true;
  // A misspelt highlight has had its warning, and should not make the whole model faint as well.
  const leavesOut = (names: readonly string[], piece: number): boolean =>
    !isAmong(names, piece) && parts.matching(names).includes(true);
  return {
    explode: values.explode,
    region: isCut ? regionBox(values.region, box) : null,
    capped,
    presenceOf: (piece) =>
      clampedToOne(meanOver(values.parts, (names) => Number(names.length === 0 || isAmong(names, piece)))) *
      clampedToOne(meanOver(values.hide, (names) => Number(!isAmong(names, piece)))),
    faintnessOf: (piece) => clampedToOne(meanOver(values.highlight, (names) => Number(leavesOut(names, piece)))),
  };
}

export function opacityOf({ presenceOf, faintnessOf }: Arrangement, piece: number): number {
  return presenceOf(piece) * (1 - faintnessOf(piece) * (1 - FAINT_OPACITY));
}

/** Returns the sphere around all the pieces, whether they show or not. */
export function wholeSphere(parts: ModelParts, explode: number): Sphere {
  return parts.sphereOf(parts.chosenBy(NO_NAMES), explode) ?? new Sphere(new Vector3(), 0);
}

/** Returns the sphere that is to take the model's place. A focus that names no part is on the whole. */
export function focusSphere(
  { focus, explode }: Pick<Values, 'focus' | 'explode'>,
  parts: ModelParts,
  whole: Sphere,
): Sphere {
  const sphere = new Sphere(new Vector3(), 0);
  let smallest = whole.radius;
  for (const [names, weight] of focus) {
    const own = names.length > 0 ? parts.sphereOf(parts.chosenBy(names), explode) : null;
    const { center, radius } = own && own.radius > 0 ? own : whole;
    sphere.center.addScaledVector(center, weight);
    sphere.radius += radius * weight;
    smallest = Math.min(smallest, radius);
  }
  sphere.radius = Math.max(sphere.radius, smallest * MIN_RADIUS_SHARE);
  return sphere;
}
