import { MathUtils, type Matrix4, Vector2, Vector3 } from 'three';
import type { Vec3 } from '../../../schema/show.ts';
import { HEADLIGHT } from '../../formats/model/defaults.ts';
import type { Light } from '../../formats/model/state.ts';
import { type LightKind, lightKind } from './vertex-shader.ts';

/** The shader's `Light`, in eye space. */
export interface LightUniform {
  readonly ambient: Vector3;
  readonly diffuse: Vector3;
  readonly specular: Vector3;
  readonly position: Vector3;
  readonly attenuation: Vector3;
  readonly axis: Vector3;
  /** The cosine of the cut-off, and the exponent. */
  readonly spot: Vector2;
}

/** A light, with its values for the shader. */
export interface Lamp {
  readonly kind: LightKind;
  readonly uniform: LightUniform;
  /** Brings `uniform` up to date with where the light's node is. */
  place(toEye: Matrix4): void;
}

export function lampOf(light: Light): Lamp {
  const kind = lightKind(light);
  const vector = (values: readonly number[]): Vector3 => new Vector3().fromArray(values);
  const uniform = {
    ambient: vector(light.ambient),
    diffuse: vector(light.diffuse),
    specular: vector(light.specular),
    position: vector(light.position).normalize(),
    attenuation: vector(light.attenuation),
    axis: new Vector3(),
    spot: new Vector2(Math.cos(MathUtils.degToRad(light.spotCutOffDegrees)), light.spotExponent),
  };
  return {
    kind,
    uniform,
    place(toEye) {
      uniform.position.fromArray(light.position);
      if (kind === 'directional') uniform.position.transformDirection(toEye);
      else uniform.position.divideScalar(light.position[3]).applyMatrix4(toEye);
      uniform.axis.fromArray(light.spotDirection).transformDirection(toEye);
    },
  };
}

/** Whether the light key has moved the light. As in Present3D, it then points the model's own lights too. */
export function isAimed([x, y]: Vec3): boolean {
  return x !== 0 || y !== 0;
}

/** `light` shining from a direction in eye space, which is set through its uniform. */
export function aimedLamp(light: Light = HEADLIGHT): Lamp {
  return { ...lampOf({ ...light, position: HEADLIGHT.position }), place: () => undefined };
}
