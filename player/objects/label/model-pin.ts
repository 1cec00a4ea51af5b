/** Pins a label to a part or a point of a model. */
import { Box3, MathUtils, type Matrix4, type Ray, Vector3 } from 'three';
import type { ItemId, Label, Model } from '../../../schema/show/show.ts';
import { HOME_VIEW } from '../../camera/space.ts';
import type { SlideGeometry } from '../../protocol/session.ts';
import { motionOf } from '../../scene/motion.ts';
import type { ModelProbe } from '../model/model-probe.ts';
import type { Arrangement } from '../model/parts/arrangement.ts';
import type { ShownModel } from '../model/shown-model.ts';
import { givenPoint, type ModelPoint, type Viewing, visiblePoint } from './model-point.ts';
import { onSlide, type Pin } from './pin.ts';
import { FADE_REACH, hiddenShare, placeOnSolid, shareInWindow } from './solid-point.ts';

/** A label's point is chosen to be seen in its own step and in up to this many after it. */
const MAX_LATER_STEPS = 4;
/** A point may lie this deep in a surface, as a fraction of the model's radius. */
const SURFACE_DEPTH = 0.01;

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

  return {
    homeAt(layerTop) {
      const pose = content.poseAt(content.values.settledAt(layerTop));
      const shown = probe.shownPoint(pointAtFirst, point.piece, probe.arrangementAt(pose.values));
      return placeOnSolid(pose.sphere, motion.at(0, HOME_VIEW, pose), shown, slide);
    },
    sight({ group: { matrix } }) {
      const { pose } = content;
      const arrangement = probe.arrangementAt(pose.values);
      const { radius } = pose.sphere;
      const shown = shownPointOf(point, probe, arrangement);
      const box = label.point ? new Box3().expandByPoint(point.now()) : probe.parts.boxOf(point.piece);
      const isUncut = 1 - MathUtils.smoothstep(distanceOutside(arrangement, box), 0, FADE_REACH * radius);
      const presence =
        arrangement.presenceOf(point.piece) * isUncut * shareInWindow(content.window, shown, matrix, radius);
      const blocks = (ray: Ray, reach: number): number => {
        const all = probe.hitsAlong(ray, arrangement);
        // The point may lie inside its part. Only what is in front of the part then hides it.
        const end = Math.min(reach, all.find(({ piece }) => own.has(piece))?.distance ?? Infinity);
        const hits = all.filter(({ distance }) => distance < end);
        return MathUtils.smoothstep(Math.max(0, ...hits.map(({ opacity }) => opacity)), 0.2, 1);
      };
      const hidden = presence > 0 ? hiddenShare(shown, eyeIn(matrix), SURFACE_DEPTH * radius, blocks) : 0;
      return {
        ...placeOnSolid(pose.sphere, matrix, shown, slide),
        rise: 0,
        presence,
        dimness: Math.max(hidden, arrangement.faintnessOf(point.piece)),
      };
    },
  };
}
