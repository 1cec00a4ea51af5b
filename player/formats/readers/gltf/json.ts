/** Extracts the JSON from a `.gltf` or `.glb` file, and brings it into the form that three.js's loader draws right. */
import { decodeText } from '../../../../schema/text/decode.ts';
import { FILE_START, type ModelBuilder } from '../../model/model-builder.ts';
import { drawableMaterial } from './materials.ts';
import { type GltfJson, validateGltf } from './schema.ts';
import { warnOfUnsupported } from './unsupported.ts';

/** In a `.glb` file, the JSON follows the file's header and its own chunk's header. */
const GLB_JSON_OFFSET = 20;
const VERSION_1 = ['it is glTF 1, and only glTF 2 is supported', 'Export it again as glTF 2, or convert it.'] as const;

const isGlb = (bytes: Uint8Array): boolean => bytes[0] === 0x67;
const uint32At = (bytes: Uint8Array, offset: number): number =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(offset, true);

function jsonBytesOf(bytes: Uint8Array, builder: ModelBuilder): Uint8Array {
  if (!isGlb(bytes)) return bytes;
  if (bytes.length < GLB_JSON_OFFSET) throw builder.unreadable('it ends within its header');
  if (uint32At(bytes, 4) === 1) throw builder.unreadable(...VERSION_1);
  if (uint32At(bytes, 8) > bytes.length) builder.warnDamaged(FILE_START, 'The file is cut short.');
  return bytes.subarray(GLB_JSON_OFFSET, GLB_JSON_OFFSET + uint32At(bytes, 12));
}

function parse(bytes: Uint8Array, builder: ModelBuilder): object {
  const text = decodeText(jsonBytesOf(bytes, builder));
  let parsed: unknown;
  try {
    // Some exporters pad the JSON of a `.glb` file with zeros instead of spaces.
    parsed = JSON.parse(text.includes('\0') ? text.slice(0, text.indexOf('\0')) : text);
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    const line = position ? ` at line ${text.slice(0, Number(position)).split('\n').length}` : '';
    throw builder.unreadable(`its JSON is damaged or cut short${line}`);
  }
  if (typeof parsed !== 'object' || parsed === null) throw builder.unreadable('it is not a JSON object');
  // Version 1 keys its lists by name.
  if ('nodes' in parsed && parsed.nodes?.constructor === Object) throw builder.unreadable(...VERSION_1);
  return parsed;
}

/** A file without a scene is a library of nodes. It gets a scene of those that have no parent. */
function withScene(json: GltfJson): GltfJson {
  if (json.scenes?.length) return json;
  const children = new Set(json.nodes?.flatMap((node) => node.children ?? []));
  const nodes = [...(json.nodes ?? []).keys()].filter((index) => !children.has(index));
  return { ...json, scene: 0, scenes: [{ nodes }] };
}

/** Throws a `ProblemError` if the JSON is invalid, or if its nodes form no tree. */
export function gltfJsonOf(bytes: Uint8Array, builder: ModelBuilder): GltfJson {
  const json = withScene(validateGltf(parse(bytes, builder), builder));
  const held = [
    ...(json.scenes?.[json.scene ?? 0]?.nodes ?? []),
    ...(json.nodes ?? []).flatMap(({ children }) => children ?? []),
  ];
  if (new Set(held).size < held.length) throw builder.unreadable('a node has two parents, or holds itself');
  if (held.some((index) => !json.nodes?.[index])) throw builder.unreadable('it names a node that it does not contain');
  warnOfUnsupported(json, builder);
  const materials = json.materials?.map((material) => drawableMaterial(material, json.textures?.length ?? 0, builder));
  return { ...json, materials };
}
