/** Finds the model that a pointer or a key means, and keeps its orbit within limits. */
import { MathUtils, type Ray } from 'three';
import { isSolid } from '../../../schema/show/items.ts';
import type { Model, Volume } from '../../../schema/show/show.ts';
import type { ShownModel } from '../../objects/model/shown-model.ts';
import type { Orbit } from '../../protocol/snapshot.ts';
import type { FrameState } from '../../scene/frame-state.ts';
import { nearestOn, targetsOf } from '../../scene/picking.ts';
import type { SceneObject } from '../../scene/scene-object.ts';

/** A volume is turned as a model is, so it counts as one here. */
export type ModelObject = SceneObject & { readonly object: Model | Volume; readonly content: Pick<ShownModel, 'pose'> };

/** A turn is in degrees by which the model's front moves to the right and up. */
export interface Move {
  readonly right?: number;
  readonly up?: number;
  readonly zoom?: number;
}

const MIN_ZOOM = 0.5;

/** Lists the models that show. One that is fixed to the eye and turns with the slide, as a logo does, takes no drag. */
export function modelsIn(frameState: FrameState | null): ModelObject[] {
  const shown = (frameState ? targetsOf(frameState) : []).flatMap(({ sceneObject, overlaid }) =>
    overlaid ? [] : sceneObject,
  );
  return shown.filter(
    (each): each is ModelObject =>
      isSolid(each.object) && (each.object.drag !== undefined || !each.object.placement.hud),
  );
}

/** Returns the model that a ray hits. If it hits none, that is the nearest model that can be dragged, or else the nearest. */
export function modelAt(
  models: readonly ModelObject[],
  rayFor: (model: Model | Volume) => Ray,
): { model: ModelObject; isOn: boolean } | null {
  const measured = models.map((model) => {
    const ray = rayFor(model.object);
    const { center, radius } = model.sphere;
    // A hit is looked for only where it decides something, since picking a large model is slow.
    const isNear = ray.intersectsSphere(model.extent);
    return {
      model,
      gap: (ray.distanceToPoint(center) - radius) / center.length(),
      hit: () => (isNear ? nearestOn(model, ray)?.distance : undefined),
    };
  });
  if (measured.length === 1 && measured[0]) return { model: measured[0].model, isOn: measured[0].gap < 0 };
  const [hit] = measured
    .flatMap(({ model, hit: find }) => [find() ?? []].flat().map((distance) => ({ model, distance })))
    .sort((a, b) => a.distance - b.distance);
  if (hit) return { model: hit.model, isOn: true };
  const rank = ({ model, gap }: (typeof measured)[number]): number =>
    gap + (model.object.drag === 'none' && gap > 0 ? 10 : 0);
  const [nearest] = measured.sort((a, b) => rank(a) - rank(b));
  return nearest ? { model: nearest.model, isOn: nearest.gap < 0 } : null;
}

/** The model cannot be turned upside down, and cannot be zoomed out of sight or into the eye. */
export function movedOrbit(
  { content: { pose } }: ModelObject,
  orbit: Orbit,
  { right = 0, up = 0, zoom = 1 }: Move,
): Orbit {
  const [, own] = pose.values.from;
  return {
    azimuth: orbit.azimuth - right,
    elevation: MathUtils.clamp(orbit.elevation - up, Math.min(0, -90 - own), Math.max(0, 90 - own)),
    zoom: MathUtils.clamp(orbit.zoom * zoom, MIN_ZOOM, pose.maxZoom),
  };
}
