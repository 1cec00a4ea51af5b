import {
  DoubleSide,
  FrontSide,
  type Material,
  MeshPhysicalMaterial,
  MeshStandardMaterial,
  type Texture,
  type Vector4,
} from 'three';
import type { RenderOptions } from '../../../protocol/snapshot.ts';
import type { Instancing } from '../graph/instancing.ts';

/** The opacity given to glass that transmits all light, so that it is still visible. */
const GLASS_OPACITY = 0.25;

/** A specular-glossiness texture has glossiness in its alpha, and glossiness is 1 minus roughness. */
const ROUGHNESS_FROM_GLOSSINESS = `float roughnessFactor = roughness;
#ifdef USE_ROUGHNESSMAP
roughnessFactor = 1.0 - (1.0 - roughness) * texture2D(roughnessMap, vRoughnessMapUv).a;
#endif`;

/**
 * Clones a glTF material for one object. The scene is drawn in display (sRGB) values, so the shader ends with its own
 * tone mapping and encoding, followed by the tint.
 */
export function materialFor(
  original: Material,
  instancing: Instancing,
  tint: Vector4,
  environment: Texture | null,
): Material {
  const material = original.clone();
  const isLit = material instanceof MeshStandardMaterial;
  if (isLit) material.envMap = environment;
  if (material instanceof MeshPhysicalMaterial && material.transmission > 0) {
    // Transmission becomes plain transparency. Refraction needs a picture of the scene behind, which does not fit with
    // drawing by eyes and depth slices.
    Object.assign(material, {
      opacity: material.opacity * (1 - material.transmission * (1 - GLASS_OPACITY)),
      transmission: 0,
      transparent: true,
    });
  }
  const { transparent, side, map = null } = material as MeshStandardMaterial;
  const { glossinessInAlpha } = original.userData;
  material.userData = { transparent, side, map };
  material.customProgramCacheKey = () => `${isLit} ${instancing.vertex} ${transparent} ${glossinessInAlpha}`;
  material.onBeforeCompile = (shader) => {
    Object.assign(shader.uniforms, instancing.uniforms, { tint: { value: tint } });
    shader.vertexShader = shader.vertexShader
      .replace('void main() {', `${instancing.vertex}\n$&`)
      .replace('#include <defaultnormal_vertex>', '$&\ntransformedNormal = applyInstanceNormal(transformedNormal);')
      .replace(
        '#include <project_vertex>',
        '$&\nsetInstanceVaryings(mvPosition); mvPosition = applyInstancePosition(mvPosition); gl_Position = projectionMatrix * mvPosition;',
      );
    shader.fragmentShader = shader.fragmentShader
      .replace(
        'void main() {',
        `uniform vec4 tint;\n${instancing.fragment}\n${isLit ? '#include <tonemapping_pars_fragment>' : ''}\n$&`,
      )
      .replace('#include <roughnessmap_fragment>', glossinessInAlpha ? ROUGHNESS_FROM_GLOSSINESS : '$&')
      .replace(
        '#include <colorspace_fragment>',
        `${isLit ? 'gl_FragColor.rgb = NeutralToneMapping(gl_FragColor.rgb);' : ''} ${transparent ? '' : 'gl_FragColor.a = 1.0;'}
        gl_FragColor = sRGBTransferOETF(gl_FragColor) * applyInstanceColor(tint);`,
      );
  };
  return material;
}

/** Applies those render options that make sense for a glTF material. */
export function applyRenderOptions(material: Material, look: RenderOptions, translucent: boolean): void {
  const own = material.userData;
  const wanted = {
    transparent: own.transparent || translucent,
    side: look.backFaces || own.side !== DoubleSide ? own.side : FrontSide,
    map: look.textures ? own.map : null,
    wireframe: look.polygons !== 'fill',
  };
  if (Object.entries(wanted).every(([name, value]) => Reflect.get(material, name) === value)) return;
  Object.assign(material, wanted, { needsUpdate: true });
}
