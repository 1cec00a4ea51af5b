/** Places the meshes of a 3DS file by the keyframer's nodes, grouped as in Present3D so that the model has its size. */
import { Matrix4, Vector3 } from 'three';
import { groupBy } from '../../../../schema/common/lists.ts';
import type { ModelNode } from '../../model/description.ts';
import { LIMITS, type ModelBuilder } from '../../model/model-builder.ts';
import type { KeyframerNode } from './keyframer.ts';
import type { MeshObject } from './objects.ts';

export interface BuiltMesh {
  readonly object: MeshObject;
  readonly drawables: readonly ModelNode[];
  /** This takes the stored points to the object's own coordinates. It is null if the mesh's matrix has no inverse. */
  readonly toLocal: Matrix4 | null;
}

const DUMMY_NAME = '$$$DUMMY';
const IDENTITY = new Matrix4();

/** Names are cut short in the file, so several meshes may share one. The nodes of that name then take them in turn. */
function meshesByNode(nodes: readonly KeyframerNode[], meshes: readonly BuiltMesh[]): Map<KeyframerNode, BuiltMesh> {
  const named = groupBy(meshes, ({ object }) => object.name);
  const found = new Map<KeyframerNode, BuiltMesh>();
  for (const [name, users] of groupBy(nodes, (node) => (node.isObject ? node.name : DUMMY_NAME))) {
    const candidates = named.get(name) ?? [];
    for (const [index, node] of users.entries()) {
      const mesh = candidates[index] ?? candidates[0];
      if (mesh) found.set(node, mesh);
    }
  }
  return found;
}

function warnOfMotion(nodes: Iterable<KeyframerNode>, builder: ModelBuilder): void {
  for (const start of nodes) {
    let node: KeyframerNode | null = start;
    for (let depth = 0; node && !node.moves && depth < LIMITS.nesting; depth++) node = node.parent;
    if (node?.moves) builder.warnUnsupported(node.at, 'The motion in a 3DS file is not played. Frame 0 is shown.');
  }
}

/** Returns the model's top-level nodes. */
export function placeMeshes(
  meshes: readonly BuiltMesh[],
  nodes: readonly KeyframerNode[],
  builder: ModelBuilder,
): ModelNode[] {
  const meshOf = meshesByNode(nodes, meshes);
  const childrenOf = groupBy(nodes, ({ parent }) => parent);
  const unplaced = new Set(meshes);
  warnOfMotion(meshOf.keys(), builder);
  const instanced = new Set(meshOf.values());
  // Hiding everything would leave an empty slide, and Present3D hides nothing.
  const mayHide =
    [...meshOf].some(([node, { object }]) => !node.hidden && !object.hidden) ||
    meshes.some((mesh) => !instanced.has(mesh) && !mesh.object.hidden);

  function leafOf({ object, drawables }: BuiltMesh, hidden: boolean): ModelNode {
    const mask = mayHide && (hidden || object.hidden) ? 0 : undefined;
    return builder.createNode({ kind: 'leaf' }, { type: 'Mesh', name: object.name, mask, children: drawables });
  }

  function transformed(matrix: Matrix4, children: ModelNode[], name = ''): ModelNode {
    if (matrix.equals(IDENTITY)) return builder.createNode({ kind: 'group' }, { type: 'Group', name, children });
    const detail = { kind: 'transform', matrix: matrix.toArray(), absolute: false } as const;
    return builder.createNode(detail, { type: 'Transform', name, children });
  }

  function instanceOf(node: KeyframerNode): ModelNode[] {
    const mesh = meshOf.get(node);
    if (!mesh?.toLocal) return [];
    unplaced.delete(mesh);
    // assimp writes nodes without tracks, and leaves the points in the object's own coordinates.
    const matrix = node.matrix
      ? new Matrix4().makeTranslation(new Vector3(...node.pivot).negate()).multiply(mesh.toLocal)
      : mesh.object.matrix;
    const leaf = leafOf(mesh, node.hidden);
    return [matrix.equals(IDENTITY) ? leaf : transformed(matrix, [leaf])];
  }

  function nodesBelow(parent: KeyframerNode | null, depth: number): ModelNode[] {
    builder.checkNesting(depth);
    return (childrenOf.get(parent) ?? []).flatMap((node) => {
      if (!node.isObject) return [];
      const matrix = node.matrix ?? IDENTITY;
      if (![...matrix.elements, ...node.pivot].every(Number.isFinite)) {
        builder.warnDamaged(node.at, `The node "${node.name}" has an invalid transform, which is left out.`);
        return [];
      }
      const children = [...instanceOf(node), ...nodesBelow(node, depth + 1)];
      const name = node.instanceName || (node.name === DUMMY_NAME ? '' : node.name);
      return children.length > 0 ? [transformed(matrix, children, name)] : [];
    });
  }

  const placed = nodesBelow(null, 0);
  // A mesh that has no usable node, or that hangs from a camera or a light, stays where its points are stored.
  return [...placed, ...[...unplaced].map((mesh) => leafOf(mesh, false))];
}
