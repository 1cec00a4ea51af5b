/**
 * Studio lighting for the formats whose materials are those of OpenGL, which is every one but glTF. Such a model is often
 * all one colour, so the built-in light has a key, a fill and a rim to show its shape. They stay with the viewer, so it
 * is well lit from any side. They are a formula and not a panorama, so a show starts no later for them.
 */
import { type IUniform, Matrix3, Matrix4, ShaderChunk, type Texture } from 'three';
import type { Vec3 } from '../../../../schema/show/show.ts';
import type { FaceMaterial } from '../../../formats/model/state.ts';
import { aimedAt, type StudioLight } from './studio-light.ts';

/** A surface without a specular colour is as rough as this, and reflects as much as plastic does. */
const [MATT_ROUGHNESS, LEAST_REFLECTANCE] = [0.55, 0.04];
/** A specular colour of white gives this reflectance. OpenGL's highlight is far brighter than any real one. */
const MOST_REFLECTANCE = 0.1;

const BUILT_IN_LIGHT = `
const vec3 KEY = vec3(-0.474, 0.632, 0.613), FILL = vec3(0.801, -0.1, 0.59), RIM = vec3(0.5, 0.6, -0.624);
vec3 lightOn(vec3 n) {
  float key = max(dot(n, KEY) * 0.85 + 0.15, 0.0);
  return vec3(0.19 + 0.07 * n.y) + vec3(0.86, 0.84, 0.8) * key * (0.4 + 0.6 * key)
    + vec3(0.2, 0.215, 0.24) * max(dot(n, FILL), 0.0) + vec3(0.22) * max(dot(n, RIM), 0.0);
}
vec3 lightFrom(vec3 r, float roughness) {
  float width = roughness * roughness * roughness * roughness * 2.0 + 0.025;
  vec3 boxes = exp((vec3(dot(r, KEY), dot(r, FILL), dot(r, RIM)) - 1.0) / width);
  return vec3(0.42 + 0.28 * r.y + dot(boxes, vec3(0.5, 0.13, 0.3)) / width);
}`;

const PANORAMA_LIGHT = `
uniform samplerCube environment;
uniform float roughestLevel;
vec3 lightOn(vec3 n) { return textureLod(environment, n, roughestLevel).rgb; }
vec3 lightFrom(vec3 r, float roughness) {
  return textureLod(environment, r, roughestLevel * roughness * (2.0 - roughness)).rgb;
}`;

/** Returns GLSL that defines `inStudio`, which lights a display colour at a point in eye space. */
export function studioShader(hasPanorama: boolean): string {
  return `uniform mat3 eyeToStudio;
uniform vec4 finish;
${ShaderChunk.tonemapping_pars_fragment.replace('uniform float toneMappingExposure;', 'const float toneMappingExposure = 1.0;')}
${ShaderChunk.colorspace_pars_fragment}
${hasPanorama ? PANORAMA_LIGHT : BUILT_IN_LIGHT}
vec3 inStudio(vec3 display, vec3 emission, vec3 n, vec3 position) {
  vec3 toEye = normalize(-position);
  float grazing = pow(1.0 - clamp(dot(n, toEye), 0.0, 1.0), 5.0);
  vec3 reflectance = finish.rgb + (max(vec3(1.0 - finish.a), finish.rgb) - finish.rgb) * grazing;
  vec3 light = sRGBTransferEOTF(vec4(display, 1.0)).rgb * (1.0 - reflectance) * lightOn(eyeToStudio * n)
    + reflectance * lightFrom(eyeToStudio * reflect(-toEye, n), finish.a);
  return min(sRGBTransferOETF(vec4(NeutralToneMapping(light), 1.0)).rgb + emission, 1.0);
}`;
}

/** Returns the shader's `finish`: the reflectance in red, green and blue, and then the roughness. */
export function finishOf({ specular, shininess }: FaceMaterial, isGlossy: boolean): number[] {
  const [red, green, blue] = isGlossy ? [1, 1, 1] : specular;
  // This is the roughness whose highlight is as wide as that of OpenGL's exponent.
  const shiny = (2 / (Math.max(shininess, isGlossy ? 64 : 0) + 2)) ** 0.25;
  const roughness = Math.max(red, green, blue) > 0.01 ? Math.min(MATT_ROUGHNESS, shiny) : MATT_ROUGHNESS;
  return [
    ...[red, green, blue].map((value) => Math.max(LEAST_REFLECTANCE, MOST_REFLECTANCE * value ** 2.2)),
    roughness,
  ];
}

/** The uniforms that all the materials of one show object share. */
export class StudioUniforms {
  readonly uniforms = {
    eyeToStudio: { value: new Matrix3() },
    environment: { value: null } as IUniform<Texture | null>,
    roughestLevel: { value: 0 },
  };

  /** `aim` is where the light key has turned the light to. */
  set({ environment, toEye }: StudioLight, aim: Vec3): void {
    const turn = aimedAt(aim);
    const rotation = new Matrix4().makeRotationFromQuaternion(environment ? turn.multiply(toEye) : turn);
    this.uniforms.eyeToStudio.value.setFromMatrix4(rotation).transpose();
    this.uniforms.environment.value = environment;
    this.uniforms.roughestLevel.value = (environment?.mipmaps.length ?? 1) - 1;
  }
}
