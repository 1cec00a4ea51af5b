import { Box2, MathUtils, Matrix4, Sphere, Vector2, Vector3 } from 'three';
import type { Model, Placement } from '../../../schema/show/show.ts';
import { aboutPivot, translation } from '../../camera/space.ts';
import type { Area, Place } from '../../layout/parts.ts';
import { FITTED_RADIUS } from '../../layout/type-scale.ts';
import type { SlideGeometry } from '../../protocol/session.ts';
import type { Orbit } from '../../protocol/snapshot.ts';
import type { Posture } from '../../scene/object-content.ts';
import { clampedToOne, meanOver, only, type Values, valuesByNumber, valuesInPlace } from '../changes/values.ts';
import type { WindowShape } from './parts/clip-window.ts';
import { modelRest, placedIn } from './placing.ts';

/** These spheres are in the model's coordinates. They say how to fit a model that is exploded, or has a focus. */
export interface Fitting {
  /** The model as its file has it. */
  readonly assembled: Sphere;
  readonly exploded: Sphere;
  /** What is to take the place of `assembled`. */
  readonly focused: Sphere;
}

export interface ModelPose extends Posture {
  readonly values: Values;
  /** The model's placement by the sphere that it is fitted by, with its zoom and its direction. */
  readonly placement: Placement;
  readonly window: WindowShape | null;
  /** The user has zoomed it by this factor, and may go as far as the next. */
  readonly zoom: number;
  readonly maxZoom: number;
}

export interface ModelPlace {
  readonly slide: SlideGeometry;
  /** The sphere that is fitted to the slide. */
  readonly sphere: Sphere;
  /** The sphere that is fitted to a `box`. It differs from `sphere` if the model starts at a `position`. */
  readonly boxSphere: Sphere;
  readonly place: Place | null;
  /** The area that a laid-out model may fill when it is zoomed. */
  readonly freeArea: Area | null;
}

/** A zoom stops at this factor, or when the model has come this share of the way to the eye. */
const [MAX_ZOOM, NEAREST_SHARE] = [4, 0.65];
/** The corners of a shadow lie this many radii from the model's centre. */
const SHADOW_REACH = 2.2;

/** Returns the values that the placement of a model or a volume gives it. */
export function ownPlacedValues(placement: Placement, { place, slide }: ModelPlace): Values {
  const placed = place && placedIn(placement, place, slide);
  if (!placed) return valuesByNumber(placement, [2 * FITTED_RADIUS, 2 * FITTED_RADIUS]);
  const shrink = (2 * FITTED_RADIUS * placed.scale[0]) / Math.min(place.area.width, place.area.height);
  return valuesInPlace(placement, placed.position, [place.area.width * shrink, place.area.height * shrink]);
}

/** Returns the values that a model's own tag gives it. */
export function ownValuesOf(model: Model, where: ModelPlace): Values {
  const { placement, region, explode = 0, parts, hide, focus = [], highlight = [] } = model;
  const values = ownPlacedValues(placement, where);
  const names = { parts: only(parts ?? []), hide: only(hide), focus: only(focus), highlight: only(highlight) };
  return { ...values, ...names, explode, region: region ?? values.region };
}

/** Returns the sides of the model's box, measured from its centre in metres. */
function windowSides({ size, moved, position }: Values, { slide, place, freeArea }: ModelPlace): Box2 {
  const half = new Vector2(Math.abs(size[0]), Math.abs(size[1])).divideScalar(2);
  const sides = new Box2(half.clone().negate(), half);
  if (place && freeArea) {
    const [x, y] = [place.area.x + place.area.width / 2, place.area.y + place.area.height / 2];
    const min = new Vector2(freeArea.x - x, y - freeArea.y - freeArea.height);
    const max = min.clone().add(new Vector2(freeArea.width, freeArea.height));
    sides.union(new Box2(min.lerp(sides.min, clampedToOne(moved)), max.lerp(sides.max, clampedToOne(moved))));
  }
  for (const corner of [sides.min, sides.max]) corner.multiplyScalar(slide.height * (1 - position[2]));
  return sides;
}

function fittedSphere({ boxes }: Values, { sphere, boxSphere }: ModelPlace): Sphere {
  const share = meanOver(boxes, (box) => Number(box !== null));
  return new Sphere(
    sphere.center.clone().lerp(boxSphere.center, share),
    MathUtils.lerp(sphere.radius, boxSphere.radius, share),
  );
}

function fitMatrix({ assembled, focused }: Fitting): Matrix4 {
  const scale = assembled.radius / focused.radius || 1;
  return translation(assembled.center)
    .scale(new Vector3().setScalar(Number.isFinite(scale) ? scale : 1))
    .multiply(translation(focused.center.clone().negate()));
}

/** Works out where a model or a volume is, from its values and from how the user has turned and zoomed it. */
export function poseOf(
  model: Pick<Model, 'placement' | 'shadow'>,
  values: Values,
  orbit: Orbit | undefined,
  fitting: Fitting | null,
  where: ModelPlace,
): ModelPose {
  const { slide, place } = where;
  const sphere = fittedSphere(values, where);
  const { position, rotate, size, stretch, from } = values;
  const scale = Math.max(0, Math.min(...size)) / (2 * FITTED_RADIUS);
  const scaled = (factor: number): Placement['scale'] => new Vector3(...stretch).multiplyScalar(factor).toArray();
  const unzoomed = modelRest({ ...model.placement, position, rotate, scale: scaled(scale) }, sphere, slide);
  const { center: anchor, radius } = sphere.clone().applyMatrix4(unzoomed);
  const maxZoom = MathUtils.clamp((NEAREST_SHARE * Math.abs(anchor.y)) / radius || 1, 1, MAX_ZOOM);
  const zoom = Math.min(maxZoom, orbit?.zoom ?? 1);
  const elevation = MathUtils.clamp(from[1] + (orbit?.elevation ?? 0), Math.min(-90, from[1]), Math.max(90, from[1]));
  const seenFrom = [from[0] + (orbit?.azimuth ?? 0), elevation] as const;

  const fit = fitting ? fitMatrix(fitting) : new Matrix4();
  const fitted = sphere.clone().applyMatrix4(fit.clone().invert());
  const extent = fitting ? fitted.clone().union(fitting.exploded) : fitted.clone();
  if (model.shadow) extent.radius *= SHADOW_REACH;
  const isFocused = meanOver(values.focus, (names) => Number(names.length > 0)) !== 0;
  const isClipped = model.placement.frame === 'slide' && (isFocused || (zoom > 1 && place !== null));
  return {
    rest: aboutPivot(anchor, new Matrix4().makeScale(zoom, zoom, zoom))
      .multiply(unzoomed)
      .multiply(fit),
    sphere: fitted,
    extent,
    anchor,
    position,
    seenFrom,
    opacity: clampedToOne(values.opacity),
    moved: clampedToOne(values.moved),
    values,
    placement: { ...model.placement, position, rotate, scale: scaled(scale * zoom), seenFrom },
    window: isClipped ? { center: fitted.center, sides: windowSides(values, where) } : null,
    zoom,
    maxZoom,
  };
}
