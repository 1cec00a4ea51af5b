/** Gives the values of animated properties at one moment of a take, with the take's layers blended. */
import { Quaternion } from 'three';
import type { Vec3 } from '../../../../../schema/show/show.ts';
import type { FbxObject } from '../document/document.ts';
import { anglesOf, quaternionOf } from '../document/rotation.ts';
import { valueAt } from './curve.ts';
import type { LayerTrack, Take } from './takes.ts';

/** A pose gives the value of any property. A property with one number has it as the first component. */
export type Pose = (object: FbxObject, property: string, fallback: Vec3) => Vec3;

/** These are the values of a layer's `BlendMode`. The third mixes the layer with those below it. */
const [ADDITIVE, OVERRIDE] = [0, 1];

export const REST_POSE: Pose = (object, property, fallback) => object.properties.vector(property, fallback);

const perAxis = (valueOn: (axis: 0 | 1 | 2) => number): Vec3 => [valueOn(0), valueOn(1), valueOn(2)];
const power = (value: number, exponent: number): number => Math.sign(value) * Math.abs(value) ** exponent;

function trackValue({ components }: LayerTrack, seconds: number, fallback: Vec3): Vec3 {
  return perAxis((axis) => {
    const component = components[axis] ?? fallback[axis];
    return typeof component === 'number' ? component : valueAt(component, seconds);
  });
}

function blend(object: FbxObject, property: string, layer: FbxObject, weight: number, below: Vec3, own: Vec3): Vec3 {
  const mode = layer.properties.number('BlendMode', ADDITIVE);
  if (mode === OVERRIDE) return own;
  const kept = mode === ADDITIVE ? 1 : 1 - weight;
  // An accumulation mode of 0 composes rotations and multiplies scales. Otherwise each component is summed.
  if (property === 'Lcl Scaling' && !layer.properties.number('ScaleAccumulationMode', 0)) {
    return perAxis((axis) => power(below[axis], kept) * power(own[axis], weight));
  }
  if (property === 'Lcl Rotation' && !layer.properties.number('RotationAccumulationMode', 0)) {
    const order = object.properties.number('RotationOrder', 0);
    const [from, turn] = [quaternionOf(below, order), quaternionOf(own, order)];
    return anglesOf(
      mode === ADDITIVE ? from.multiply(new Quaternion().slerp(turn, weight)) : from.slerp(turn, weight),
      order,
    );
  }
  return perAxis((axis) => below[axis] * kept + own[axis] * weight);
}

/** `seconds` counts from the start of the take. */
export function poseAt({ tracks, baseLayer, start }: Take, seconds: number): Pose {
  function weightOf(layer: FbxObject): number {
    const [track] = tracks.get(layer)?.get('Weight') ?? [];
    const stated = REST_POSE(layer, 'Weight', [100, 0, 0]);
    return Math.max(0, Math.min(1, (track ? trackValue(track, start + seconds, stated) : stated)[0] / 100));
  }
  return (object, property, fallback) => {
    let value = REST_POSE(object, property, fallback);
    for (const track of tracks.get(object)?.get(property) ?? []) {
      const { layer } = track;
      if (!layer || layer === baseLayer) value = trackValue(track, start + seconds, value);
      else value = blend(object, property, layer, weightOf(layer), value, trackValue(track, start + seconds, fallback));
    }
    return value;
  };
}

/**
 * Returns the times at which to sample these properties, in seconds from the start of the take. There are none if the
 * take does not set them, and there is only one if it keeps them constant.
 */
export function timesOf(take: Take, properties: readonly (readonly [FbxObject, string])[]): number[] {
  const tracksOf = (object: FbxObject | null, name: string): LayerTrack[] =>
    (object && take.tracks.get(object)?.get(name)) || [];
  const tracks = properties.flatMap(([object, name]) => tracksOf(object, name));
  const times = [...tracks, ...tracks.flatMap(({ layer }) => tracksOf(layer, 'Weight'))].flatMap(
    (track) => track.times,
  );
  if (times.length === 0) return tracks.length > 0 ? [0] : [];
  const seconds = take.stop - take.start;
  return [0, seconds].concat(times.map((time) => time - take.start).filter((time) => time > 0 && time < seconds));
}
