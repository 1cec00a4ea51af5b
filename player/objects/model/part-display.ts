import { type Box3, Matrix3, Matrix4, type Object3D, Vector3 } from 'three';
import { PRESSED_BRIGHTNESS } from '../../scene/scene-object.ts';
import { CapMeshes } from './cuts/cap-meshes.ts';
import { type Arrangement, opacityOf } from './parts/arrangement.ts';
import type { ModelParts } from './parts/model-parts.ts';
import type { DrawnObject, PieceGroup } from './parts/piece.ts';
import { regionBox, toUnitCube } from './parts/region.ts';

/** This is all that a show ever does to one model's parts. */
export interface PartUses {
  /** Each list of names by which some parts are faded or pressed. */
  readonly names: readonly (readonly string[])[];
  readonly explodes: boolean;
  readonly isCut: boolean;
}

/** Faded pieces are drawn after all the others, whose render orders are below this. */
const FADED_ORDER = 2 ** 32;
/** A region that cuts nothing must leave room for whatever an animation does. */
const UNCUT = [-1e3, -1e3, -1e3, 1e3, 1e3, 1e3] as const;

/** Makes a model's three.js objects show an arrangement: it moves, fades and cuts the pieces, and closes the cuts. */
export class PartDisplay {
  /** The group of each piece. */
  readonly groups: readonly PieceGroup[];
  readonly #parts: ModelParts;
  readonly #root: Object3D;
  readonly #box: Box3;
  readonly #caps: CapMeshes;
  /** One piece of each group stands for the others. */
  readonly #firstPieces = new Map<PieceGroup, number>();
  /** This holds the render order that each known object had at first. */
  readonly #ownOrders = new WeakMap<Object3D, number>();
  #arrangement: Arrangement | null = null;

  constructor(parts: ModelParts, root: Object3D, box: Box3, { names, explodes, isCut }: PartUses) {
    [this.#parts, this.#root, this.#box] = [parts, root, box];
    this.#caps = new CapMeshes(parts, box);
    const byKey = new Map<string, PieceGroup>();
    this.groups = parts.pieces.map((_, piece) => {
      // A cut travels with its part, so each part then needs a region of its own.
      const key = `${isCut && explodes ? parts.partOf(piece) : ''} ${names.map((each) => parts.matching(each)[piece])}`;
      const group = byKey.get(key) ?? { opacity: 1, brightness: 1, toRegion: isCut ? new Matrix4() : null };
      if (!byKey.has(key)) this.#firstPieces.set(group, piece);
      byKey.set(key, group);
      return group;
    });
  }

  /** Call this before the instance is updated. `pressed` names the parts that are held down as a button. */
  arrange(arrangement: Arrangement, pressed?: readonly string[]): void {
    this.#arrangement = arrangement;
    const region = arrangement.region ?? regionBox(UNCUT, this.#box);
    for (const [group, piece] of this.#firstPieces) {
      group.opacity = opacityOf(arrangement, piece);
      group.brightness = pressed && this.#parts.matching(pressed)[piece] ? PRESSED_BRIGHTNESS : 1;
      group.toRegion?.copy(toUnitCube(region.clone().translate(this.#parts.offsetOf(piece, arrangement.explode))));
    }
  }

  /**
   * Call this after the instance is updated, since that may have replaced its objects. `prepare` readies a new mesh for
   * drawing. `animationSeconds` is null for a model that is not animated.
   */
  finish(prepare: (mesh: DrawnObject) => void, animationSeconds: number | null): void {
    const { region = null, capped = false } = this.#arrangement ?? {};
    this.#caps.cut(capped ? region : null, animationSeconds);
    // The more opaque pieces are drawn first, so that fainter ones in front of them do not hide them.
    const opacities = [...new Set([...this.#firstPieces.keys()].map(({ opacity }) => opacity))].sort((a, b) => b - a);
    let hasNew = false;
    for (const [index, piece] of this.#parts.pieces.entries()) {
      const { opacity = 1 } = this.groups[index] ?? {};
      for (const object of piece.objects()) {
        if (!this.#ownOrders.has(object)) {
          this.#adopt(object, index);
          hasNew = true;
        }
        const fadedOrder = FADED_ORDER + 2 * opacities.indexOf(opacity) + Number(object.material.colorWrite);
        object.renderOrder = opacity < 1 ? fadedOrder : (this.#ownOrders.get(object) ?? 0);
      }
      this.#caps.follow(index, (mesh) => {
        prepare(mesh);
        this.#adopt(mesh, index);
        hasNew = true;
      });
    }
    if (hasNew) this.#root.updateMatrixWorld(true);
  }

  /**
   * Makes an object explode with its piece. It is shifted after three.js has placed it and its children, since its own
   * matrix belongs to the model's animation, and a skinned mesh ignores that matrix altogether.
   */
  #adopt(object: Object3D, piece: number): void {
    this.#ownOrders.set(object, object.renderOrder);
    const place = object.updateMatrixWorld;
    object.updateMatrixWorld = (): void => {
      place.call(object, true);
      const explode = this.#arrangement?.explode ?? 0;
      if (explode === 0) return;
      const shift = this.#parts
        .offsetOf(piece, explode)
        .applyMatrix3(new Matrix3().setFromMatrix4(this.#root.matrixWorld));
      object.matrixWorld.setPosition(shift.add(new Vector3().setFromMatrixPosition(object.matrixWorld)));
    };
  }

  dispose(): void {
    this.#caps.dispose();
  }
}
