import { type Material, type Object3D, Vector2, Vector4 } from 'three';
import type { ModelNode } from '../../formats/model/description.ts';
import type { Look } from '../../snapshot.ts';
import { PLAIN_LOOK } from '../look.ts';
import { dress, type Outfit, undress } from './dress.ts';
import type { Geometries } from './geometries.ts';
import { lightsOf } from './lights.ts';
import type { ModelFrame, ModelInstance } from './loaded-model.ts';
import type { Shared } from './materials.ts';
import { type Rig, rigOf } from './rig.ts';
import type { Textures } from './textures.ts';

/** What the instances of one model share. */
export interface Stock {
  readonly root: ModelNode;
  readonly geometries: Geometries;
  readonly textures: Textures;
}

/** A slide 0.26 m high and 0.5 m away, in 512 pixels. */
const USUAL_FOCAL_PIXELS = (512 * 0.5) / 0.26;

/** Owns one object's tree and materials. */
export class Instance implements ModelInstance {
  readonly root: Object3D;
  readonly animated = false;
  readonly #geometries: Geometries;
  readonly #rig: Rig;
  readonly #shared: Shared;
  #outfit: Outfit = { objects: [], materials: [] };
  /** Everything that the outfit depends on. */
  #outfitKey = '';
  /** The outfit before, kept so that three keeps the compiled programs that this one shares with it. */
  #retired: readonly Material[] = [];

  constructor({ root, geometries, textures }: Stock) {
    this.#geometries = geometries;
    this.#rig = rigOf(root);
    this.#shared = { textures, lights: lightsOf(this.#rig), tint: new Vector4(), viewportPixels: new Vector2(1, 1) };
    this.root = this.#rig.root;
    this.#dressFor(PLAIN_LOOK, false);
  }

  update({ tint, look, focalPixels = USUAL_FOCAL_PIXELS }: ModelFrame): void {
    this.root.visible = tint[3] > 0;
    if (!this.root.visible) return;
    this.#shared.tint.fromArray(tint);
    this.#dressFor(look, tint[3] < 1);
    this.#rig.pose(focalPixels);
    this.#shared.lights.aim(look.light);
  }

  #dressFor(look: Look, faded: boolean): void {
    const key = JSON.stringify({ ...look, light: null, faded });
    if (key === this.#outfitKey) return;
    this.#outfitKey = key;
    for (const material of this.#retired) material.dispose();
    this.#retired = this.#outfit.materials;
    undress(this.#outfit);
    this.#outfit = dress(this.#rig, this.#geometries, this.#shared, look, faded);
    this.root.updateMatrixWorld(true);
  }

  dispose(): void {
    for (const material of [...this.#retired, ...this.#outfit.materials]) material.dispose();
  }
}
