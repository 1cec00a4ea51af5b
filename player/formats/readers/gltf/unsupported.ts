/** Warns of the glTF extensions, and the few other features, that a file uses and the player does not draw. */
import { FILE_START, type ModelBuilder } from '../../model/model-builder.ts';
import type { GltfJson } from './schema.ts';

const named = (prefix: string, names: string): string[] => names.split(' ').map((name) => `${prefix}${name}`);

const DRAWN = new Set([
  ...named('KHR_', 'draco_mesh_compression lights_punctual mesh_quantization meshopt_compression'),
  ...named('KHR_texture_', 'basisu transform'),
  ...named('KHR_materials_', 'anisotropy clearcoat diffuse_roughness emissive_strength ior iridescence'),
  ...named('KHR_materials_', 'dispersion pbrSpecularGlossiness sheen specular transmission unlit volume'),
  ...named('EXT_', 'materials_bump mesh_gpu_instancing meshopt_compression texture_avif texture_webp'),
]);

/** These add only descriptions, behaviour, or alternatives to what the file shows by default. */
const WITHOUT_EFFECT =
  /xmp|metadata|features|variants|physics|collision|audio|interactivity|_lod$|_manifold$|_RTC$|_texture_dds$|^MSFT_packing_|_ngon_/i;

const APPROXIMATED = new Map([
  ['KHR_gaussian_splatting', 'Gaussian splats in a glTF file are drawn as points. Save them as .ply or .spz instead.'],
]);

/** Exporters declare extensions that they do not use, so this finds those that some object in the file has. */
function extensionsIn(json: GltfJson): Set<string> {
  const names = new Set(json.extensionsRequired);
  const pending: unknown[] = [json];
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value !== 'object' || value === null) continue;
    for (const [key, inner] of Object.entries(value)) {
      if (key === 'extensions' && inner?.constructor === Object) for (const name in inner) names.add(name);
      if (key !== 'extras') pending.push(inner);
    }
  }
  return names;
}

export function warnOfUnsupported(json: GltfJson, builder: ModelBuilder): void {
  for (const name of extensionsIn(json)) {
    if (DRAWN.has(name) || WITHOUT_EFFECT.test(name)) continue;
    const message = `The glTF extension ${name.slice(0, 80)} is not supported, so the model may look different.`;
    builder.warnUnsupported(FILE_START, APPROXIMATED.get(name) ?? message);
  }
  if (json.meshes?.some(({ primitives }) => primitives?.some(({ attributes }) => 'JOINTS_1' in attributes)))
    builder.warnUnsupported(FILE_START, 'Each vertex follows only its first four joints.');
}
