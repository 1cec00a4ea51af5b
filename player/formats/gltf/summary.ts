/**
 * Reads a glTF file's node tree with bounding boxes in place of its meshes, which is enough to check and describe the
 * model. The page draws glTF through three.js's own loader instead.
 */
import { Matrix4, Quaternion, Vector3 } from 'three';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import type { Vec3 } from '../../../schema/show/show.ts';
import { Y_TO_Z } from '../model/defaults.ts';
import type { ModelNode } from '../model/description.ts';
import type { Reader } from '../model/reader.ts';

interface Named {
  readonly name?: string;
}

export interface GltfJson {
  readonly scene?: number;
  readonly scenes?: readonly (Named & { readonly nodes?: readonly number[] })[];
  readonly nodes?: readonly (Named &
    Partial<Record<'children' | 'matrix' | 'translation' | 'rotation' | 'scale', number[]>> & {
      readonly mesh?: number;
    })[];
  readonly meshes?: readonly (Named & {
    readonly primitives: readonly { attributes: { POSITION?: number }; indices?: number; mode?: number }[];
  })[];
  readonly accessors?: readonly { readonly count: number; readonly min?: Vec3; readonly max?: Vec3 }[];
  readonly buffers?: readonly { readonly uri?: string }[];
  readonly images?: readonly { readonly uri?: string }[];
  readonly extensionsUsed?: readonly string[];
  readonly animations?: readonly Named[];
}

const AT = { line: 1, column: 1 };
const TRIANGLES = 4;

export function unreadableGltf(path: string, cause: unknown): ProblemError {
  const text = cause instanceof Error ? cause.message.replace(/^THREE\.\w+: /, '') : String(cause);
  return new ProblemError(
    'model-unreadable',
    `Cannot read ${path} as glTF: ${text.slice(0, 200)}`,
    'Export it again, as glTF 2.',
  );
}

/**
 * Parses the JSON of a `.gltf` or `.glb` file. Throws a `ProblemError` if it is invalid, or if its nodes form no tree.
 */
export function gltfJsonOf(bytes: Uint8Array, path: string): GltfJson {
  try {
    const binary = bytes[0] === 0x67;
    const length = binary ? new DataView(bytes.buffer, bytes.byteOffset).getUint32(12, true) : bytes.length;
    const json: GltfJson = JSON.parse(new TextDecoder().decode(bytes.subarray(binary ? 20 : 0).subarray(0, length)));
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

/** Returns the file name that a URI refers to, or null for a `data:` URI or none. */
export function fileOfUri(uri: string | undefined): string | null {
  if (!uri || uri.startsWith('data:')) return null;
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

export const readGltfSummary: Reader = async (bytes, { builder }) => {
  const json = gltfJsonOf(bytes, builder.path);
  for (const name of (json.buffers ?? []).flatMap(({ uri }) => fileOfUri(uri) ?? []))
    await builder.include(name, AT, 'buffer', () => null);
  for (const name of (json.images ?? []).flatMap(({ uri }) => fileOfUri(uri) ?? []))
    if (!name.endsWith('.ktx2')) builder.addPicture(name, AT);

  function nodeOf(index: number, depth: number): ModelNode {
    builder.checkNesting(depth);
    const {
      name,
      mesh = -1,
      children = [],
      matrix,
      translation = [],
      rotation = [],
      scale = [1, 1, 1],
    } = json.nodes?.[index] ?? {};
    const drawables = (json.meshes?.[mesh]?.primitives ?? []).map(({ attributes, indices, mode = TRIANGLES }) => {
      const { min, max, count: vertices = 0 } = json.accessors?.[attributes.POSITION ?? -1] ?? {};
      const corners = json.accessors?.[indices ?? -1]?.count ?? vertices;
      const counts = { vertices, triangles: mode < TRIANGLES ? 0 : mode === TRIANGLES ? corners / 3 : corners - 2 };
      return builder.createNode(
        { kind: 'drawable', mesh: null, initialBox: min && max ? { min, max } : null, counts },
        { type: 'Mesh', name: json.meshes?.[mesh]?.name },
      );
    });
    const posed = new Matrix4().compose(
      new Vector3(...translation),
      new Quaternion(...rotation),
      new Vector3(...scale),
    );
    const inner = children.map((child) => nodeOf(child, depth + 1));
    return builder.createNode(
      { kind: 'transform', matrix: matrix ?? posed.toArray(), absolute: false },
      { type: 'Node', name, children: [...drawables, ...inner] },
    );
  }
  const scene = json.scenes?.[json.scene ?? 0];
  const clips = (json.animations ?? []).map(({ name }, index) =>
    builder.createNode({ kind: 'group' }, { type: 'Animation', name: name ?? `${index}` }),
  );
  const children = [...(scene?.nodes ?? []).map((index) => nodeOf(index, 1)), ...clips];
  return [
    builder.createNode(
      { kind: 'transform', matrix: Y_TO_Z, absolute: false },
      { type: 'Scene', name: scene?.name, children },
    ),
  ];
};
