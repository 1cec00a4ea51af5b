/** Works out what is under the pointer, in the terms that a show uses for it. */
import type { Ray } from 'three';
import type { PickRay } from '../../camera/eye-views.ts';
import { fractionsOn } from '../../objects/label/flat-pin.ts';
import type { ShownModel } from '../../objects/model/shown-model.ts';
import type { ShownVolume } from '../../objects/volume/shown-volume.ts';
import type { FrameState } from '../../scene/frame-state.ts';
import { type Hit, pick, targetsOf } from '../../scene/picking.ts';
import type { SceneObject } from '../../scene/scene-object.ts';
import { namesOfPiece } from './part-list.ts';
import { labelTag } from './tags.ts';

export interface Pointed {
  readonly sceneObject: SceneObject;
  /** The names of the part and of the groups that it is in, from the outermost inwards. */
  readonly names: readonly string[];
  /** The `<label>` that points here, or null where none can. */
  readonly label: string | null;
}

const WORDS = 'Words';

function onModel(sceneObject: SceneObject, ray: Ray): Pointed {
  const model = sceneObject.content as ShownModel;
  const hit = model.hitBy(ray);
  if (!hit) return { sceneObject, names: [], label: null };
  const [names, { min, max }] = [namesOfPiece(model, hit.piece), model.probe.box];
  return {
    sceneObject,
    names,
    label: labelTag(sceneObject.object, hit.point, min.distanceTo(max), names.at(-1) ?? WORDS),
  };
}

function onVolume({ sceneObject, point }: Hit): Pointed {
  const { object, content, group } = sceneObject;
  const fractions = point
    .clone()
    .applyMatrix4(group.matrix.clone().invert())
    .applyMatrix4((content as ShownVolume).toFractions);
  return { sceneObject, names: [], label: labelTag(object, fractions, 1, WORDS) };
}

function onFlatObject({ sceneObject, point }: Hit): Pointed {
  const { object, content, group } = sceneObject;
  if (object.kind === 'label' || object.kind === 'background') return { sceneObject, names: [], label: null };
  const fractions = fractionsOn(content, point.clone().applyMatrix4(group.matrix.clone().invert()));
  return { sceneObject, names: [], label: labelTag(object, fractions, 1, WORDS) };
}

export function pointedAt(frameState: FrameState, pickRay: PickRay): Pointed | null {
  const targets = targetsOf(frameState).filter(({ sceneObject }) => sceneObject.object.kind !== 'part-button');
  const hit = pick(targets, pickRay);
  if (!hit) return null;
  const { object } = hit.sceneObject;
  if (object.kind === 'volume') return onVolume(hit);
  return object.kind === 'model' ? onModel(hit.sceneObject, pickRay.rayFor(object)) : onFlatObject(hit);
}
