import { type Box3, Matrix4, type Object3D, type Ray, type Sphere, type Vector3 } from 'three';
import { lastResultOf } from '../changes/changing-values.ts';
import type { Values } from '../changes/values.ts';
import type { CopySet } from './graph/instancing.ts';
import type { Fitting } from './model-poser.ts';
import { type Arrangement, arrangementOf, focusSphere, wholeSphere } from './parts/arrangement.ts';
import { ModelParts } from './parts/model-parts.ts';
import type { Piece } from './parts/piece.ts';
import { hitsAlong, type PartHit, type RayOptions } from './parts/raycast.ts';

export interface ModelHit extends PartHit {
  /** The point that was hit, in the model's coordinates, where it shows: exploded, and on its own copy. */
  readonly shownAt: Vector3;
}

/** Answers questions about one show object's parts, for any values that its changes give it. */
export class ModelProbe {
  readonly parts: ModelParts;
  readonly root: Object3D;
  readonly box: Box3;
  /** This is set once the instance exists, if its animation moves the pieces. */
  animated = false;
  readonly #copies: CopySet | null;
  readonly #capped: boolean;
  #assembled: Sphere | null = null;

  constructor(pieces: readonly Piece[], root: Object3D, box: Box3, copies: CopySet | null, capped: boolean) {
    [this.parts, this.root, this.box, this.#copies, this.#capped] = [new ModelParts(pieces), root, box, copies, capped];
  }

  readonly arrangementAt = lastResultOf(
    (values: Values): Arrangement => arrangementOf(values, this.parts, this.box, this.#capped),
  );

  /** Returns the sphere around one copy of the model. */
  readonly sphereAt = lastResultOf((explode: number): Sphere => wholeSphere(this.parts, explode));

  readonly fittingAt = lastResultOf((explode: number, focus: Values['focus']): Fitting => {
    const ofCopies = (sphere: Sphere): Sphere => this.#copies?.sphereAround(sphere) ?? sphere;
    this.#assembled ??= ofCopies(wholeSphere(this.parts, 0));
    const whole = this.sphereAt(explode);
    const focused = ofCopies(focusSphere({ explode, focus }, this.parts, whole));
    return { assembled: this.#assembled, exploded: ofCopies(whole), focused };
  });

  /** Returns where a point of a piece shows, in the model's coordinates. Of several copies, it is on the first. */
  shownPoint(point: Vector3, piece: number, { explode }: Arrangement): Vector3 {
    const [firstCopy = new Matrix4()] = this.#copies?.matrices() ?? [];
    return this.parts.offsetOf(piece, explode).add(point).applyMatrix4(firstCopy);
  }

  /** Lists the first hit on each piece of each copy, the nearest first. The ray is in the model's coordinates. */
  hitsAlong(ray: Ray, arrangement: Arrangement, options: RayOptions = {}): ModelHit[] {
    const hits: ModelHit[] = [];
    const sphere = this.#copies && this.sphereAt(arrangement.explode);
    for (const copy of this.#copies?.matrices() ?? [new Matrix4()]) {
      if (sphere && !ray.intersectsSphere(sphere.clone().applyMatrix4(copy))) continue;
      const own = ray.clone().applyMatrix4(copy.clone().invert());
      for (const hit of hitsAlong(own, this.parts, arrangement, { ...options, animated: this.animated })) {
        const shownAt = this.parts.offsetOf(hit.piece, arrangement.explode).add(hit.point).applyMatrix4(copy);
        hits.push({ ...hit, shownAt, distance: shownAt.distanceTo(ray.origin) });
      }
    }
    return hits.sort((a, b) => a.distance - b.distance);
  }
}
