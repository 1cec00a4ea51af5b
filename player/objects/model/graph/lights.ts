/**
 * Lights a model as Present3D does. On entering a step, and when the light key is pressed, Present3D makes every light
 * directional and aims it: the headlight in eye space, and a model's own lights in their nodes' coordinates. A light's
 * position therefore affects only the model's bounds. The exception is a `Lamp`, which stays where its node is.
 */
import { MathUtils, Matrix3, Matrix4, Vector3 } from 'three';
import type { Vec3 } from '../../../../schema/show/show.ts';
import { HEADLIGHT } from '../../../formats/model/defaults.ts';
import type { Lamp, Light } from '../../../formats/model/state.ts';
import { eyeMatrixAt, type FlatGraph } from './flat-graph.ts';

/** The values of the shader's `Light` struct, in eye space. */
interface LightUniform {
  readonly ambient: Vector3;
  readonly diffuse: Vector3;
  readonly specular: Vector3;
  readonly direction: Vector3;
  /** The values of the shader's `Lamp` struct. `fromEye` takes directions from eye space to the lamp's coordinates. */
  readonly lamp?: Lamp & { readonly position: Vector3; readonly fromEye: Matrix3 };
}

/** The lights of one object. */
export interface Lights {
  /** The uniforms of each light, by its OpenGL light number. */
  readonly uniforms: ReadonlyMap<number, LightUniform>;
  /** Updates the uniforms for a new light direction. The graph's world matrices must be up to date. */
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

function newUniform({ lamp }: Light): LightUniform {
  return {
    ambient: new Vector3(),
    diffuse: new Vector3(),
    specular: new Vector3(),
    direction: new Vector3(),
    lamp: lamp && { ...lamp, position: new Vector3(), fromEye: new Matrix3() },
  };
}

export function lightsOf(graph: FlatGraph): Lights {
  // If several lights have the same number, the last one wins.
  const sources = new Map<number, FlatGraph['lights'][number] | null>([[HEADLIGHT.number, null]]);
  for (const source of graph.lights) sources.set(source.light.number, source);
  const uniforms = new Map([...sources].map(([number, source]) => [number, newUniform(source?.light ?? HEADLIGHT)]));
  return {
    uniforms,
    aim(towardsLight) {
      for (const [number, uniform] of uniforms) {
        const source = sources.get(number);
        const light = source?.light ?? HEADLIGHT;
        const toEye = source ? eyeMatrixAt(source) : new Matrix4();
        uniform.direction.fromArray(towardsLight).transformDirection(toEye);
        uniform.lamp?.position.setFromMatrixPosition(toEye);
        uniform.lamp?.fromEye.setFromMatrix4(toEye).invert();
        const strength = spotStrength(light, uniform.direction, source?.absolute ? new Matrix4() : toEye);
        for (const part of ['ambient', 'diffuse', 'specular'] as const) {
          uniform[part].fromArray(light[part]).multiplyScalar(strength);
        }
      }
    },
  };
}
