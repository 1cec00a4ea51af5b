/** Rewrites the glTF materials that three.js's loader would draw wrongly as metallic-roughness ones. */
import { FILE_START, type ModelBuilder } from '../../model/model-builder.ts';
import type { GltfMaterial } from './schema.ts';

type Fields = Readonly<Record<string, unknown>>;

/** With an index of refraction this high, the specular colour is the reflectance itself, as specular-glossiness means. */
const FULL_REFLECTANCE = 1000;

const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function fromSpecularGlossiness(material: GltfMaterial): GltfMaterial {
  const { KHR_materials_pbrSpecularGlossiness: given, ...extensions } = material.extensions ?? {};
  if (!given) return material;
  const {
    diffuseFactor,
    diffuseTexture,
    specularFactor,
    glossinessFactor = 1,
    specularGlossinessTexture: texture,
  } = given;
  return {
    ...material,
    pbrMetallicRoughness: {
      baseColorFactor: diffuseFactor,
      baseColorTexture: diffuseTexture,
      metallicFactor: 0,
      roughnessFactor: 1 - glossinessFactor,
      metallicRoughnessTexture: texture,
    },
    extensions: {
      ...extensions,
      KHR_materials_ior: { ior: FULL_REFLECTANCE },
      KHR_materials_specular: { specularColorFactor: specularFactor, specularColorTexture: texture },
    },
    // The page's shader reads this, since no glTF field says that a roughness map holds glossiness in its alpha.
    extras: { glossinessInAlpha: texture !== undefined },
  };
}

/**
 * Early files have shaders of their own in place of a material. The shaders are not run, but by custom their `diffuse`
 * value is a colour or a texture.
 */
function fromTechnique(material: GltfMaterial, builder: ModelBuilder): GltfMaterial {
  const { extensions: { KHR_techniques_webgl: technique, KHR_materials_common: common } = {} } = material;
  const values = [material, technique, common].map((each) => isFields(each) && each.values).find(isFields);
  if (!values || material.pbrMetallicRoughness) return material;
  builder.warnUnsupported(
    FILE_START,
    'A material with its own shaders is drawn with its diffuse colour or texture only.',
  );
  const diffuse = values.diffuse ?? values.u_diffuse;
  const numbers = [diffuse].flat().filter((value) => typeof value === 'number');
  const baseColorTexture = isFields(diffuse) ? diffuse : numbers.length === 1 ? { index: numbers[0] } : undefined;
  const baseColorFactor = numbers.length >= 3 ? [...numbers, 1].slice(0, 4) : undefined;
  return { ...material, pbrMetallicRoughness: { baseColorFactor, baseColorTexture, metallicFactor: 0 } };
}

/** Copies a material's fields, except for the references to textures that the file does not have. */
function withoutBadTextures(fields: Fields, textureCount: number, builder: ModelBuilder, depth = 0): Fields {
  builder.checkNesting(depth);
  const entries = Object.entries(fields).flatMap(([key, value]): [string, unknown][] => {
    if (value === undefined || key === 'extras') return [[key, value]];
    if (!key.endsWith('Texture')) {
      return [[key, isFields(value) ? withoutBadTextures(value, textureCount, builder, depth + 1) : value]];
    }
    const index = isFields(value) ? value.index : null;
    if (typeof index === 'number' && Number.isInteger(index) && index >= 0 && index < textureCount)
      return [[key, value]];
    builder.warnDamaged(
      FILE_START,
      `A material's ${key.slice(0, 80)} is not one of the file's textures, and is left out.`,
    );
    return [];
  });
  return Object.fromEntries(entries);
}

export function drawableMaterial(material: GltfMaterial, textureCount: number, builder: ModelBuilder): GltfMaterial {
  return withoutBadTextures(fromTechnique(fromSpecularGlossiness(material), builder), textureCount, builder);
}
