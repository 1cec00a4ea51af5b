import { type Box3, type BufferGeometry, Matrix4, Mesh } from 'three';
import { groupBy } from '../../../../schema/common/lists.ts';
import type { ModelParts } from '../parts/model-parts.ts';
import type { DrawnObject, Piece } from '../parts/piece.ts';
import { type Cap, capGeometry, capsOf, solidsOf } from './caps.ts';

interface Capped {
  readonly caps: readonly Cap[];
  geometry: BufferGeometry | null;
  /** This maps each object that draws the piece to the child that draws its caps in the same way. */
  readonly meshes: Map<DrawnObject, DrawnObject>;
}

/** A wide line is made of triangles too, but has this attribute. */
const drawsTriangles = (object: DrawnObject): boolean =>
  object instanceof Mesh && !object.geometry.hasAttribute('otherEnd');

/** Keeps the three.js meshes of one model's caps up to date. `PartDisplay` owns it. */
export class CapMeshes {
  readonly #parts: ModelParts;
  readonly #box: Box3;
  readonly #solids: readonly (readonly number[])[];
  #capped = new Map<number, Capped>();
  #key = '';

  constructor(parts: ModelParts, box: Box3) {
    [this.#parts, this.#box, this.#solids] = [parts, box, solidsOf(parts)];
  }

  /** Cuts the model again if the region has changed, or the time of its animation. That is null for a still model. */
  cut(region: Box3 | null, animationSeconds: number | null): void {
    const key = region ? `${region.min.toArray()} ${region.max.toArray()} ${animationSeconds}` : '';
    if (key === this.#key) return;
    this.dispose();
    this.#key = key;
    const caps = region ? capsOf(this.#solids, this.#parts, region, this.#box, animationSeconds !== null) : [];
    const byPiece = [...groupBy(caps, ({ piece }) => piece)];
    this.#capped = new Map(byPiece.map(([piece, own]) => [piece, { caps: own, geometry: null, meshes: new Map() }]));
  }

  /** Makes a piece's caps be drawn as the piece now is. `onNew` is told of each mesh that had to be made for that. */
  follow(index: number, onNew: (mesh: DrawnObject) => void): void {
    const capped = this.#capped.get(index);
    if (!capped) return;
    const piece = this.#parts.pieces[index] as Piece;
    const objects = piece.objects().filter(drawsTriangles);
    for (const object of capped.meshes.keys()) if (!objects.includes(object)) capped.meshes.delete(object);
    for (const object of objects) {
      capped.geometry ??= capGeometry(capped.caps, piece, object.geometry);
      let mesh = capped.meshes.get(object);
      if (!mesh) {
        mesh = Object.assign(new Mesh(capped.geometry, object.material), { matrixAutoUpdate: false });
        mesh.matrix.copy(piece.withinObject ?? new Matrix4());
        capped.meshes.set(object, mesh);
        object.add(mesh);
        onNew(mesh);
      }
      Object.assign(mesh, { material: object.material, renderOrder: object.renderOrder });
    }
  }

  dispose(): void {
    for (const { geometry, meshes } of this.#capped.values()) {
      geometry?.dispose();
      for (const mesh of meshes.values()) mesh.removeFromParent();
    }
  }
}
