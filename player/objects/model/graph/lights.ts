/**
 * On entering a step, and at the light key, Present3D makes every light directional and points it: the headlight in
 * eye space, and a model's own in the coordinates of its node. So a light's position counts only towards the bounds.
 */
import { MathUtils, Matrix4, Vector3 } from 'three';
import type { Vec3 } from '../../../../schema/show/show.ts';
import { HEADLIGHT } from '../../../formats/model/defaults.ts';
import type { Light } from '../../../formats/model/state.ts';
import { eyeMatrixAt, type FlatGraph } from './flat-graph.ts';

/** The shader's `Light`, in eye space. */
export interface LightUniform {
  readonly ambient: Vector3;
  readonly diffuse: Vector3;
  readonly specular: Vector3;
  readonly direction: Vector3;
}

/** The lights of one object. */
export interface Lights {
  /** By the number of the light. */
  readonly uniforms: ReadonlyMap<number, LightUniform>;
  /** World matrices must be current. */
  aim(towardsLight: Vec3): void;
}

function spotStrength(
  { spotDirection, spotCutOffDegrees, spotExponent }: Light,
  direction: Vector3,
  toEye: Matrix4,
): number {
  if (spotCutOffDegrees >= 180) return 1;
  const aim = -new Vector3(...spotDirection).transformDirection(toEye).dot(direction);
  return aim < Math.cos(MathUtils.degToRad(spotCutOffDegrees)) ? 0 : Math.max(0, aim) ** spotExponent;
}

function newUniform(): LightUniform {
  return { ambient: new Vector3(), diffuse: new Vector3(), specular: new Vector3(), direction: new Vector3() };
}

export function lightsOf(graph: FlatGraph): Lights {
  // Of the lights with one number, the last counts.
  const sources = new Map<number, FlatGraph['lights'][number] | null>([[HEADLIGHT.number, null]]);
  for (const source of graph.lights) sources.set(source.light.number, source);
  const uniforms = new Map([...sources.keys()].map((number) => [number, newUniform()]));
  return {
    uniforms,
    aim(towardsLight) {
      for (const [number, uniform] of uniforms) {
        const source = sources.get(number);
        const light = source?.light ?? HEADLIGHT;
        const toEye = source ? eyeMatrixAt(source) : new Matrix4();
        uniform.direction.fromArray(towardsLight).transformDirection(toEye);
        const strength = spotStrength(light, uniform.direction, source?.absolute ? new Matrix4() : toEye);
        for (const part of ['ambient', 'diffuse', 'specular'] as const) {
          uniform[part].fromArray(light[part]).multiplyScalar(strength);
        }
      }
    },
  };
}
