/** Describes a glTF scene, as three.js has loaded it, by its names and its pieces. */
import * as three from 'three';
import type { GLTF } from 'three/addons/loaders/GLTFLoader.js';
import type { DrawnObject, PartNode, Piece } from '../parts/piece.ts';

export const isDrawn = (object: three.Object3D): object is DrawnObject => 'geometry' in object;

/**
 * Notes the names that the file gives to each node and mesh. three.js keeps only one of the two where a node has a single
 * mesh, and changes `name` to be unique and valid in animation tracks.
 */
export function noteNames({ scene, parser }: GLTF): void {
  const { meshes = [], scenes = [], scene: chosen = 0 } = parser.json;
  scene?.traverse((object) => {
    const mesh = parser.associations.get(object)?.meshes;
    const isPrimitive = isDrawn(object) && parser.associations.get(object)?.nodes === undefined;
    object.userData.p3d = {
      node: String((object === scene ? scenes[chosen]?.name : isPrimitive ? '' : object.userData.name) ?? ''),
      mesh: isDrawn(object) ? String(meshes[mesh ?? -1]?.name ?? '') : '',
      isPrimitive,
    };
  });
}

/** Returns the names by which a show may choose a node. The last is the one that three.js has made up. */
export function namesOf({ userData, name }: three.Object3D): string[] {
  return [userData.p3d?.node ?? '', userData.p3d?.mesh ?? '', String(userData.name ?? name)];
}

const converted = new WeakMap<object, Float32Array>();
const inOrder = new WeakMap<three.BufferGeometry, Uint32Array>();

function storedPositions({ attributes: { position } }: three.BufferGeometry): Float32Array {
  if (!position) return new Float32Array();
  if (position instanceof three.BufferAttribute && position.array instanceof Float32Array) return position.array;
  const values =
    converted.get(position) ??
    new Float32Array(position.count * 3).map((_, at) => position.getComponent(Math.floor(at / 3), at % 3));
  converted.set(position, values);
  return values;
}

function trianglesOf(object: DrawnObject): ArrayLike<number> {
  const { geometry } = object;
  if (!(object instanceof three.Mesh)) return [];
  if (geometry.index) return geometry.index.array;
  const corners = inOrder.get(geometry) ?? new Uint32Array(geometry.attributes.position?.count ?? 0).map((_, at) => at);
  inOrder.set(geometry, corners);
  return corners;
}

function matrixUnder(root: three.Object3D, object: three.Object3D): three.Matrix4 {
  const matrix = new three.Matrix4();
  for (let above: three.Object3D | null = object; above && above !== root; above = above.parent)
    matrix.premultiply(above.matrix);
  return matrix;
}

export interface PieceSource {
  readonly root: three.Object3D;
  /** Returns a number that changes whenever the animation has moved the model. */
  pose(): number;
  /** Returns the objects that draw a node: itself, and any that helps to fade it. */
  objectsOf(object: DrawnObject): readonly DrawnObject[];
}

function piecesOfNode(object: DrawnObject, node: PartNode, { root, pose, objectsOf }: PieceSource): Piece[] {
  const stored = storedPositions(object.geometry);
  const isDeformed =
    object instanceof three.SkinnedMesh || (object instanceof three.Mesh && !!object.morphTargetInfluences);
  let deformed: { readonly pose: number; readonly values: Float32Array } | null = null;
  const deformedPositions = (): Float32Array => {
    if (deformed?.pose === pose()) return deformed.values;
    const [values, vertex] = [new Float32Array(stored.length), new three.Vector3()];
    for (let at = 0; at < values.length; at += 3)
      (object as three.Mesh).getVertexPosition(at / 3, vertex).toArray(values, at);
    deformed = { pose: pose(), values };
    return values;
  };
  const copies =
    object instanceof three.InstancedMesh
      ? Array.from({ length: object.count }, (_, index) =>
          new three.Matrix4().fromArray(object.instanceMatrix.array, 16 * index),
        )
      : [new three.Matrix4()];
  return copies.map((withinObject) => ({
    node,
    triangles: trianglesOf(object),
    isDeformed,
    withinObject,
    positions: isDeformed ? deformedPositions : () => stored,
    matrix: () => matrixUnder(root, object).multiply(withinObject),
    isShown: () => true,
    objects: () => objectsOf(object),
  }));
}

/** Lists the pieces of the nodes that are drawn, each with its node's three.js object. */
export function piecesUnder(top: three.Object3D, source: PieceSource): { object: DrawnObject; piece: Piece }[] {
  const found: { object: DrawnObject; piece: Piece }[] = [];
  const visit = (object: three.Object3D, parent: PartNode | null): void => {
    if (!object.visible) return;
    const [name = '', mesh = '', alias] = namesOf(object);
    const node = { name, alias, parent };
    if (isDrawn(object) && object.layers.mask !== 0) {
      const leaf = { name: mesh, alias, parent: object.userData.p3d?.isPrimitive ? parent : node };
      for (const piece of piecesOfNode(object, leaf, source)) found.push({ object, piece });
    }
    for (const child of object.children) visit(child, node);
  };
  visit(top, null);
  return found;
}
