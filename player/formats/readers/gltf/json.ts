/** Extracts the JSON from a `.gltf` or `.glb` file. */
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import type { GltfJson } from './schema.ts';

/** In a `.glb` file, the JSON follows the file's header and its own chunk's header. */
const GLB_JSON_OFFSET = 20;

const isGlb = (bytes: Uint8Array): boolean => bytes[0] === 0x67;
const uint32At = (bytes: Uint8Array, offset: number): number =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(offset, true);

export function unreadableGltf(path: string, cause: unknown): ProblemError {
  const text = cause instanceof Error ? cause.message.replace(/^THREE\.\w+: /, '') : String(cause);
  return new ProblemError(
    'model-unreadable',
    `Cannot read ${path} as glTF: ${text.slice(0, 200)}`,
    'Export it again, as glTF 2.',
  );
}

/** Returns the file name that a URI refers to, or null for a `data:` URI or none. */
export function fileOfUri(uri: string | undefined): string | null {
  if (!uri || uri.startsWith('data:')) return null;
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

function jsonBytesOf(bytes: Uint8Array): Uint8Array {
  if (!isGlb(bytes)) return bytes;
  if (bytes.length < GLB_JSON_OFFSET) throw new Error('it ends within its header');
  return bytes.subarray(GLB_JSON_OFFSET, GLB_JSON_OFFSET + uint32At(bytes, 12));
}

/**
 * Throws a `ProblemError` if the JSON is invalid, or if its nodes form no tree. A caller that hands the result to
 * three.js's loader, which reports faults itself, needs no `validate`.
 */
export function gltfJsonOf(bytes: Uint8Array, path: string, validate?: (json: object) => GltfJson): GltfJson {
  try {
    const parsed: unknown = JSON.parse(new TextDecoder().decode(jsonBytesOf(bytes)));
    if (typeof parsed !== 'object' || parsed === null) throw new Error('it is not a JSON object');
    const json = validate ? validate(parsed) : (parsed as GltfJson);
    const held = [
      ...(json.scenes?.[json.scene ?? 0]?.nodes ?? []),
      ...(json.nodes ?? []).flatMap(({ children }) => children ?? []),
    ];
    if (new Set(held).size < held.length) throw new Error('a node has two parents, or holds itself');
    return json;
  } catch (error) {
    throw unreadableGltf(path, error);
  }
}

/** Returns true for a `.glb` file that is shorter than its header says. */
export function isCutShort(bytes: Uint8Array): boolean {
  return isGlb(bytes) && (bytes.length < GLB_JSON_OFFSET || uint32At(bytes, 8) > bytes.length);
}
