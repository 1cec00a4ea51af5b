/**
 * Lights a plain glTF material at each vertex instead of at each pixel. Drafts use it on a machine without a graphics
 * card, where it draws a model more than twice as fast. The light is the same as three.js works out for a pixel.
 */
import { type Material, MeshPhysicalMaterial, MeshStandardMaterial, Texture } from 'three';
import type { Instancing } from '../graph/instancing.ts';

/** A smoother surface than this mirrors details that are smaller than its triangles. */
const MIN_ROUGHNESS = 0.15;

export function canLightByVertex(material: Material): boolean {
  return (
    material instanceof MeshStandardMaterial &&
    !(material instanceof MeshPhysicalMaterial) &&
    !material.flatShading &&
    material.alphaTest === 0 &&
    material.roughness >= MIN_ROUGHNESS &&
    !Object.values(material).some((value) => value instanceof Texture)
  );
}

const LIGHTING = `uniform samplerCube envMap;
uniform sampler2D dfgLUT;
uniform mat3 envMapRotation;
uniform vec3 diffuse, emissive;
uniform float opacity, roughness, metalness, exposure, roughestLevel;
out vec4 litColor;
#include <tonemapping_pars_fragment>
#include <colorspace_pars_fragment>

// This is the share of the light that a surface reflects after more than one bounce among its facets.
vec3 bounced(vec3 reflectance, vec2 fit) {
  vec3 mean = reflectance + (1.0 - reflectance) / 21.0;
  float lost = 1.0 - fit.x - fit.y;
  return (reflectance * fit.x + fit.y) * mean * lost / (1.0 - lost * mean);
}

vec4 lit(vec4 base, vec3 n, vec3 toEye) {
  #ifdef DOUBLE_SIDED
  n = faceforward(n, -toEye, n);
  #endif
  vec2 fit = textureLod(dfgLUT, vec2(roughness, saturate(dot(n, toEye))), 0.0).rg;
  vec3 mirrored = normalize(mix(reflect(-toEye, n), n, pow4(roughness)));
  vec3 sharp = textureLod(envMap, envMapRotation * mirrored, roughestLevel * roughness * (2.0 - roughness)).rgb;
  vec3 soft = textureLod(envMap, envMapRotation * n, roughestLevel).rgb;
  vec3 coat = vec3(0.04 * fit.x + fit.y), coatBounced = bounced(vec3(0.04), fit);
  vec3 ofPlastic = sharp * coat + soft * (coatBounced + base.rgb * (1.0 - coat - coatBounced));
  vec3 ofMetal = sharp * (base.rgb * fit.x + fit.y) + soft * bounced(base.rgb, fit);
  vec3 light = mix(ofPlastic, ofMetal, metalness) + emissive;
  return sRGBTransferOETF(vec4(NeutralToneMapping(light * exposure), base.a));
}`;

const AT_VERTEX = `vec4 base = vec4(diffuse, opacity);
#if defined(USE_COLOR) || defined(USE_COLOR_ALPHA) || defined(USE_INSTANCING_COLOR)
base *= vColor;
#endif
litColor = lit(base, normalize(transformedNormal), normalize(-mvPosition.xyz));`;

/** Takes the standard material's vertex shader, and returns both shaders of the draft. */
export function litByVertex(
  vertexShader: string,
  instancing: Instancing,
  isTransparent: boolean,
): { vertexShader: string; fragmentShader: string } {
  return {
    vertexShader: vertexShader.replace('void main() {', `${LIGHTING}\n$&`).replace('#include <fog_vertex>', AT_VERTEX),
    fragmentShader: `uniform vec4 tint;
in vec4 litColor;
${instancing.fragment}
void main() { gl_FragColor = vec4(litColor.rgb, ${isTransparent ? 'litColor.a' : '1.0'}) * applyInstanceColor(tint); }`,
  };
}
