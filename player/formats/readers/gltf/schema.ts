/** Describes the parts of a glTF file's JSON that the player reads itself. The page imports only the type. */
import * as v from 'valibot';
import type { ModelBuilder } from '../../model/model-builder.ts';

/** Exporters write null for a value that they lack, so it counts as absent. */
function optional<Output>(
  schema: v.GenericSchema<unknown, Output>,
): v.OptionalSchema<v.GenericSchema<unknown, Output | undefined>, undefined> {
  return v.optional(
    v.pipe(
      v.nullable(schema),
      v.transform((value) => value ?? undefined),
    ),
  );
}

/** JSON has no NaN, so exporters write null for that too. */
const coordinates = optional(v.array(v.nullable(v.number(), 0)));
const number = optional(v.number());
const indices = optional(v.array(v.number()));
const name = v.fallback(v.optional(v.string()), undefined);
const files = optional(v.array(v.looseObject({ uri: optional(v.string()) })));
const primitive = v.looseObject({ attributes: v.looseObject({ POSITION: number }), indices: number, mode: number });
const node = v.looseObject({
  name,
  mesh: number,
  children: indices,
  matrix: coordinates,
  translation: coordinates,
  rotation: coordinates,
  scale: coordinates,
});

const specularGlossiness = v.looseObject({
  diffuseFactor: coordinates,
  specularFactor: coordinates,
  glossinessFactor: number,
});
const material = v.looseObject({
  pbrMetallicRoughness: optional(v.looseObject({ baseColorFactor: coordinates })),
  extensions: optional(v.looseObject({ KHR_materials_pbrSpecularGlossiness: optional(specularGlossiness) })),
});
const names = optional(v.array(v.string()));

/** The objects are loose because three.js's loader needs all the other keys. */
const GLTF = v.looseObject({
  scene: number,
  scenes: optional(v.array(v.looseObject({ name, nodes: indices }))),
  nodes: optional(v.array(node)),
  meshes: optional(v.array(v.looseObject({ name, primitives: optional(v.array(primitive)) }))),
  accessors: optional(v.array(v.looseObject({ count: number, min: coordinates, max: coordinates }))),
  materials: optional(v.array(material)),
  textures: optional(v.array(v.unknown())),
  extensionsUsed: names,
  extensionsRequired: names,
  buffers: files,
  images: files,
  animations: optional(v.array(v.looseObject({ name, samplers: optional(v.array(v.looseObject({ input: number }))) }))),
});

export type GltfJson = v.InferOutput<typeof GLTF>;
export type GltfMaterial = v.InferOutput<typeof material>;

/** Throws a `ProblemError` that names the first invalid field. */
export function validateGltf(json: object, builder: ModelBuilder): GltfJson {
  const result = v.safeParse(GLTF, json, { abortEarly: true });
  if (result.success) return result.output;
  throw builder.unreadable(`its field ${v.getDotPath(result.issues[0])} is missing or invalid`);
}
