import { type Material, Matrix4, type Object3D, Vector2, Vector4 } from 'three';
import type { ModelNode } from '../../formats/model/description.ts';
import { type Look, PLAIN_LOOK } from '../look.ts';
import { dress, type Outfit, undress } from './dress.ts';
import type { Geometries } from './geometries.ts';
import { aimedLamp, isAimed, type Lamp, lampOf } from './lights.ts';
import type { ModelFrame, ModelInstance } from './loaded-model.ts';
import { eyeMatrixAt, type Rig, rigOf } from './rig.ts';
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
  readonly #stock: Stock;
  readonly #rig: Rig;
  readonly #tint = new Vector4(1, 1, 1, 1);
  #lamps = new Map<number, Lamp>();
  #outfit: Outfit = { objects: [], materials: [] };
  /** Everything that the outfit depends on. */
  #outfitKey = '';
  /** The outfit before, kept so that three keeps the compiled programs that this one shares with it. */
  #retired: readonly Material[] = [];

  constructor(stock: Stock) {
    this.#stock = stock;
    this.#rig = rigOf(stock.root);
    this.root = this.#rig.root;
    this.#dressFor(PLAIN_LOOK, false);
  }

  update({ tint, look, focalPixels = USUAL_FOCAL_PIXELS }: ModelFrame): void {
    this.root.visible = tint[3] > 0;
    if (!this.root.visible) return;
    this.#tint.fromArray(tint);
    this.#dressFor(look, tint[3] < 1);
    this.#rig.pose(focalPixels);
    for (const { uniform } of this.#lamps.values()) uniform.position.fromArray(look.light).normalize();
    for (const source of this.#sources().values()) {
      this.#lamps.get(source.light.number)?.place(source.absolute ? new Matrix4() : eyeMatrixAt(source));
    }
  }

  /** Of the model's lights with one number, the last counts. */
  #sources(): Map<number, Rig['lights'][number]> {
    return new Map(this.#rig.lights.map((source) => [source.light.number, source]));
  }

  #dressFor(look: Look, faded: boolean): void {
    const aimed = this.#rig.lights.length > 0 && isAimed(look.light);
    const key = JSON.stringify({ ...look, light: aimed, faded });
    if (key === this.#outfitKey) return;
    this.#outfitKey = key;
    this.#lamps = new Map([[0, aimedLamp()]]);
    for (const [number, { light }] of this.#sources()) this.#lamps.set(number, (aimed ? aimedLamp : lampOf)(light));

    for (const material of this.#retired) material.dispose();
    this.#retired = this.#outfit.materials;
    undress(this.#outfit);
    const { geometries, textures } = this.#stock;
    const shared = { textures, lamps: this.#lamps, tint: this.#tint, viewportPixels: new Vector2(1, 1) };
    this.#outfit = dress(this.#rig, geometries, shared, look, faded);
    this.root.updateMatrixWorld(true);
  }

  dispose(): void {
    for (const material of [...this.#retired, ...this.#outfit.materials]) material.dispose();
  }
}
