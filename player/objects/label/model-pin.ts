/** Pins a label to a part or a point of a model. */
import { Box3, MathUtils, type Matrix4, Ray, Vector3 } from 'three';
import type { ItemId, Label, Model } from '../../../schema/show/show.ts';
import { HOME_VIEW } from '../../camera/space.ts';
import type { Home } from '../../layout/labels.ts';
import type { SlideGeometry } from '../../protocol/session.ts';
import { motionOf } from '../../scene/motion.ts';
import type { ModelPose } from '../model/model-poser.ts';
import type { ModelProbe } from '../model/model-probe.ts';
import type { Arrangement } from '../model/parts/arrangement.ts';
import type { ShownModel } from '../model/shown-model.ts';
import { givenPoint, type ModelPoint, type Viewing, visiblePoint } from './model-point.ts';
import { onSlide, type Pin } from './pin.ts';

/** Labels stand at this share of the model's radius from its centre. A model seldom fills its sphere. */
const COLUMN_RADIUS = 0.98;
/** Whether a point is hidden is judged from the eye and from this many places around it, this many radians away. */
const [SIDE_RAYS, RAY_SPREAD] = [6, 0.06];
/** A label's point is chosen to be seen in its own step and in up to this many after it. */
const MAX_LATER_STEPS = 4;
/** These lengths are fractions of the model's radius: how deep a point may lie in a surface, and how far a fade reaches. */
const [SURFACE_DEPTH, FADE_REACH] = [0.01, 0.04];

/**
 * Returns how hidden a point is, from 0 to 1. Several rays make the answer change gradually, and keep a spoke or a blade
 * that passes in front from making the label flicker.
 */
function hiddenShare(point: Vector3, eye: Vector3, slack: number, blocks: (ray: Ray, reach: number) => number): number {
  const toEye = eye.clone().sub(point);
  const side = new Vector3(toEye.y - toEye.z, toEye.z - toEye.x, toEye.x - toEye.y).setLength(
    toEye.length() * RAY_SPREAD,
  );
  const axis = toEye.clone().normalize();
  const origins = Array.from({ length: SIDE_RAYS }, (_, index) =>
    side
      .clone()
      .applyAxisAngle(axis, (2 * Math.PI * index) / SIDE_RAYS)
      .add(eye),
  );
  const blocked = [eye, ...origins].map((origin) =>
    blocks(new Ray(origin, point.clone().sub(origin).normalize()), origin.distanceTo(point) - slack),
  );
  return MathUtils.smoothstep(blocked.reduce((sum, each) => sum + each) / blocked.length, 0.3, 0.9);
}

/** Returns how far the pieces lie outside the region, which is 0 if any of them reaches into it. */
function distanceOutside({ region }: Arrangement, box: Box3): number {
  if (!region) return 0;
  return new Vector3().max(region.min.clone().sub(box.max)).max(box.min.clone().sub(region.max)).length();
}

/** A point that is cut away moves onto the face of the cut. */
function shownPointOf(point: ModelPoint, probe: ModelProbe, arrangement: Arrangement): Vector3 {
  return probe.shownPoint(
    arrangement.region?.clampPoint(point.now(), new Vector3()) ?? point.now(),
    point.piece,
    arrangement,
  );
}

/** `top` is the top of the label's own layer, and `laterTops` those of the others that show it. It returns null if the model has no such part. */
export function modelPin(
  label: Label,
  model: Model,
  content: ShownModel,
  [top, ...laterTops]: readonly [ItemId, ...ItemId[]],
  slide: SlideGeometry,
): Pin | null {
  const { probe } = content;
  const chosen = probe.parts.chosenBy(label.parts);
  if (chosen.length === 0) return null;
  const motion = motionOf(model.placement, 'solid', content, null, slide);
  const eyeIn = (toEye: Matrix4): Vector3 => new Vector3().applyMatrix4(toEye.clone().invert());
  const viewingAt = (layerTop: ItemId): Viewing => {
    const pose = content.poseAt(content.values.settledAt(layerTop));
    const toEye = motion.at(0, HOME_VIEW, pose).clone();
    return {
      arrangement: probe.arrangementAt(pose.values),
      eye: eyeIn(toEye),
      project: (each) => onSlide(each.clone().applyMatrix4(toEye), slide),
    };
  };
  const point = label.point
    ? givenPoint(new Vector3(...label.point), chosen, probe)
    : visiblePoint(chosen, probe, viewingAt(top), laterTops.slice(0, MAX_LATER_STEPS).map(viewingAt));
  if (!point) return null;
  const pointAtFirst = point.now();
  const own = new Set(label.point ? [] : chosen);

  function place(pose: ModelPose, toEye: Matrix4, shown: Vector3): Home & { readonly depth: number } {
    const { center, radius } = pose.sphere.clone().applyMatrix4(toEye);
    const edgeAt = (sign: number): number =>
      onSlide(center.clone().setX(center.x + sign * radius * COLUMN_RADIUS), slide).x;
    const seen = onSlide(shown.clone().applyMatrix4(toEye), slide);
    // An eye that is inside the model sees no outline to stand beside, so the labels keep to the slide's sides.
    const isOutside = -center.z > radius;
    return {
      ...seen,
      edges: isOutside ? { left: edgeAt(-1), right: edgeAt(1) } : { left: 0, right: slide.width / slide.height },
    };
  }

  return {
    homeAt(layerTop) {
      const pose = content.poseAt(content.values.settledAt(layerTop));
      const shown = probe.shownPoint(pointAtFirst, point.piece, probe.arrangementAt(pose.values));
      return place(pose, motion.at(0, HOME_VIEW, pose), shown);
    },
    sight({ group: { matrix } }) {
      const { pose } = content;
      const arrangement = probe.arrangementAt(pose.values);
      const { radius } = pose.sphere;
      const shown = shownPointOf(point, probe, arrangement);
      const box = label.point ? new Box3().expandByPoint(point.now()) : probe.parts.boxOf(point.piece);
      const isUncut = 1 - MathUtils.smoothstep(distanceOutside(arrangement, box), 0, FADE_REACH * radius);
      const margin = content.window.marginOf(new Ray(new Vector3(), shown.clone().applyMatrix4(matrix).normalize()));
      const isInWindow = MathUtils.smoothstep(margin / matrix.getMaxScaleOnAxis(), -FADE_REACH * radius, 0);
      const presence = arrangement.presenceOf(point.piece) * isUncut * isInWindow;
      const blocks = (ray: Ray, reach: number): number => {
        const all = probe.hitsAlong(ray, arrangement);
        // The point may lie inside its part. Only what is in front of the part then hides it.
        const end = Math.min(reach, all.find(({ piece }) => own.has(piece))?.distance ?? Infinity);
        const hits = all.filter(({ distance }) => distance < end);
        return MathUtils.smoothstep(Math.max(0, ...hits.map(({ opacity }) => opacity)), 0.2, 1);
      };
      const hidden = presence > 0 ? hiddenShare(shown, eyeIn(matrix), SURFACE_DEPTH * radius, blocks) : 0;
      return {
        ...place(pose, matrix, shown),
        rise: 0,
        presence,
        dimness: Math.max(hidden, arrangement.faintnessOf(point.piece)),
      };
    },
  };
}
