/** Writes what the author sees as tags that can be pasted into the show. */
import { Euler, MathUtils, type Matrix4, Quaternion, type Vector3 } from 'three';
import type { ShowObject } from '../../../schema/show/show.ts';
import { axisAngleOf, format, placementFromView } from '../../camera/placement-from-view.ts';
import { HOME_VIEW, quaternionOf, turnFor } from '../../camera/space.ts';
import type { ModelPose } from '../../objects/model/model-poser.ts';
import type { SlideGeometry } from '../../protocol/session.ts';

/** This stands in for the `id` of an object that has none yet. */
export const MISSING_ID = 'ID';

const escaped = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');
const ofAttribute = ({ name = MISSING_ID }: ShowObject): string => `of="${escaped(name)}"`;
const degrees = (...angles: number[]): string => angles.map((angle) => Number(angle.toFixed(1)) + 0).join(' ');

/** Returns `from` for a model that the view has turned as well, with a `rotate` if no `from` alone can look so. */
function turnAttributes({ seenFrom = [0, 0], values }: ModelPose, viewTurn: Quaternion): string {
  const whole = viewTurn.clone().multiply(turnFor(seenFrom));
  const { x, y, z } = new Euler().setFromQuaternion(whole, 'XYZ');
  if (Math.abs(y) > 1e-3)
    return `from="0 0" rotate="${format(...axisAngleOf(whole.multiply(quaternionOf(values.rotate))))}"`;
  // The azimuth is the one nearest to the step's own, so that the change takes the shorter way round.
  const azimuth = -MathUtils.radToDeg(z);
  return `from="${degrees(azimuth + 360 * Math.round((values.from[0] - azimuth) / 360), MathUtils.radToDeg(x))}"`;
}

/**
 * Returns the `<change>` that gives a model the look that it has through `view`, a matrix from the world to eye space.
 * It has only the attributes that it needs. It is null if the model's centre is behind the eye.
 */
export function changeTag(model: ShowObject, pose: ModelPose, view: Matrix4, slide: SlideGeometry): string | null {
  const { placement, values } = pose;
  const seen = placementFromView(placement, view, slide);
  if (!seen) return null;
  const differs = (a: readonly number[], b: readonly number[]): boolean => format(...a) !== format(...b);
  const viewTurn = new Quaternion().setFromRotationMatrix(HOME_VIEW.clone().invert().multiply(view));
  const ownScale = values.size[0] / values.unit[0];
  const scale = (ownScale * pose.zoom * seen.scale[0]) / placement.scale[0];
  const attributes = [
    placement.frame === 'slide' ? turnAttributes(pose, viewTurn) : `rotate="${format(...seen.rotate)}"`,
    placement.frame === 'model' && differs(pose.seenFrom ?? [], values.from) && turnAttributes(pose, new Quaternion()),
    differs(seen.position, values.position) && `position="${format(...seen.position)}"`,
    Number.isFinite(scale) && differs([scale], [ownScale]) && `scale="${format(scale)}"`,
  ];
  return `<change ${ofAttribute(model)} ${attributes.filter(Boolean).join(' ')}/>`;
}

/** `point` is in a model's own coordinates, or is a pair of fractions. `size` says how many digits matter. */
export function labelTag(object: ShowObject, point: Vector3 | readonly number[], size: number, words: string): string {
  const decimals = MathUtils.clamp(3 - Math.floor(Math.log10(size)), 0, 20) || 0;
  const at = [...point].map((value) => Number(value.toFixed(decimals)) + 0).join(' ');
  return `<label ${ofAttribute(object)} at="${at}">${escaped(words)}</label>`;
}
