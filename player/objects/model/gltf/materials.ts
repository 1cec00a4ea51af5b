import {
  DoubleSide,
  FrontSide,
  type IUniform,
  type Material,
  MeshBasicMaterial,
  MeshPhysicalMaterial,
  MeshStandardMaterial,
  NoBlending,
  NormalBlending,
  ShaderChunk,
  type Vector4,
} from 'three';
import type { RenderOptions } from '../../../protocol/snapshot.ts';
import type { Instancing } from '../graph/instancing.ts';
import { litByVertex } from './vertex-lighting.ts';

export interface SharedUniforms {
  readonly tint: IUniform<Vector4>;
  readonly exposure: IUniform<number>;
  /** The last mipmap of the environment. */
  readonly roughestLevel: IUniform<number>;
}

/** In classic lighting, glass that transmits all light gets this opacity, so that it is still visible. */
const GLASS_OPACITY = 0.25;

/** A specular-glossiness texture has glossiness in its alpha, and glossiness is 1 minus roughness. */
const ROUGHNESS_FROM_GLOSSINESS = `float roughnessFactor = roughness;
#ifdef USE_ROUGHNESSMAP
roughnessFactor = 1.0 - (1.0 - roughness) * texture2D(roughnessMap, vRoughnessMapUv).a;
#endif`;

/**
 * What lies behind glass has already been tone mapped and encoded. This undoes both, closely enough that a clear pane
 * leaves the slide's colour as it is. The constants are those of Khronos's neutral tone mapping.
 */
const TRANSMISSION = `vec4 asLight(vec4 display) {
  vec3 color = sRGBTransferEOTF(display).rgb;
  float peak = min(max(color.r, max(color.g, color.b)), 0.96);
  if (peak > 0.76) color *= (0.0576 / (1.0 - peak) + 0.52) / peak;
  float least = min(color.r, min(color.g, color.b));
  color += least < 0.04 ? sqrt(max(least, 0.0) / 6.25) - least : 0.04;
  return vec4(color / exposure, display.a);
}
${ShaderChunk.transmission_pars_fragment.replace(/return (textureBicubic\( transmissionSamplerMap.*\));/, 'return asLight($1);')}`;

export const isGlass = (material: Material): material is MeshPhysicalMaterial =>
  material instanceof MeshPhysicalMaterial && material.transmission > 0;

export const isSolid = (material: Material): boolean => !material.transparent && !isGlass(material);

/**
 * Clones a glTF material for one object. The scene is drawn in display (sRGB) values, so the shader ends with its own
 * tone mapping and encoding, followed by the tint.
 */
export function materialFor(
  original: Material,
  instancing: Instancing,
  uniforms: SharedUniforms,
  { isStudio, fadesInParts }: { readonly isStudio: boolean; readonly fadesInParts: boolean },
): Material {
  const material = original.clone();
  const isLit = material instanceof MeshStandardMaterial;
  if (isGlass(material) && !isStudio) {
    // In classic lighting, transmission becomes plain transparency.
    Object.assign(material, {
      opacity: material.opacity * (1 - material.transmission * (1 - GLASS_OPACITY)),
      transmission: 0,
      transparent: true,
    });
  }
  const { transparent, side, map = null } = material as MeshStandardMaterial;
  const { glossinessInAlpha } = original.userData;
  // three compiles another program for a material that starts to blend, unless it was told before not to blend at all.
  // That would stall the first frame of a fade.
  material.userData = { transparent, side, map, solidBlending: fadesInParts ? NoBlending : NormalBlending };
  material.forceSinglePass ||= fadesInParts && !transparent;
  material.customProgramCacheKey = () =>
    `${isLit} ${instancing.vertex} ${transparent} ${glossinessInAlpha} ${material.userData.byVertex}`;
  material.onBeforeCompile = (shader) => {
    Object.assign(shader.uniforms, instancing.uniforms, uniforms);
    shader.vertexShader = shader.vertexShader
      .replace('void main() {', `${instancing.vertex}\n$&`)
      .replace('#include <defaultnormal_vertex>', '$&\ntransformedNormal = applyInstanceNormal(transformedNormal);')
      .replace(
        '#include <project_vertex>',
        '$&\nsetInstanceVaryings(mvPosition); mvPosition = applyInstancePosition(mvPosition); gl_Position = projectionMatrix * mvPosition;',
      );
    if (material.userData.byVertex) {
      Object.assign(shader, litByVertex(shader.vertexShader, instancing, transparent));
      return;
    }
    shader.fragmentShader = `uniform float exposure;\n${shader.fragmentShader}`
      .replace(
        'void main() {',
        `uniform vec4 tint;\n${instancing.fragment}\n${isLit ? '#include <tonemapping_pars_fragment>' : ''}\n$&`,
      )
      .replace('#include <transmission_pars_fragment>', TRANSMISSION)
      .replace('#include <roughnessmap_fragment>', glossinessInAlpha ? ROUGHNESS_FROM_GLOSSINESS : '$&')
      .replace(
        '#include <colorspace_fragment>',
        `${isLit ? 'gl_FragColor.rgb = NeutralToneMapping(gl_FragColor.rgb * exposure);' : ''} ${transparent ? '' : 'gl_FragColor.a = 1.0;'}
        gl_FragColor = sRGBTransferOETF(gl_FragColor) * applyInstanceColor(tint);`,
      );
  };
  return material;
}

/** Returns a material that only fills the depth buffer where `original` would draw. */
export function depthMaterialFor(original: Material, instancing: Instancing, uniforms: SharedUniforms): Material {
  const { side, alphaTest, map = null } = original as MeshStandardMaterial;
  const plain = new MeshBasicMaterial({ side, alphaTest, map: alphaTest > 0 ? map : null, transparent: true });
  // Two programs may round a depth differently, so this one lies slightly behind.
  const behind = { polygonOffset: true, polygonOffsetFactor: 0, polygonOffsetUnits: 4 };
  const material = materialFor(plain, instancing, uniforms, { isStudio: false, fadesInParts: true });
  return Object.assign(material, behind, { colorWrite: false, forceSinglePass: true });
}

/** Switches a material between its two programs, which three.js keeps. `canLightByVertex` says which materials may. */
export function setLitByVertex(material: Material, byVertex: boolean): void {
  if (Boolean(material.userData.byVertex) === byVertex) return;
  material.userData.byVertex = byVertex || undefined;
  material.needsUpdate = true;
}

/** Applies those render options that make sense for a glTF material. */
export function applyRenderOptions(material: Material, look: RenderOptions, translucent: boolean): void {
  const own = material.userData;
  const transparent = own.transparent || translucent;
  const wanted = {
    transparent,
    blending: transparent ? NormalBlending : own.solidBlending,
    side: look.backFaces || own.side !== DoubleSide ? own.side : FrontSide,
    map: look.textures ? own.map : null,
    wireframe: look.polygons !== 'fill',
  };
  if (Object.entries(wanted).every(([name, value]) => Reflect.get(material, name) === value)) return;
  Object.assign(material, wanted, { needsUpdate: true });
}
