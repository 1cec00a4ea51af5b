import {
  Box3,
  type BufferGeometry,
  type Material,
  Matrix4,
  type Object3D,
  type Sphere,
  Vector2,
  Vector3,
  Vector4,
} from 'three';
import type { Model } from '../../../../schema/show/show.ts';
import type { ModelNode } from '../../../formats/model/description.ts';
import { NO_STATE, type State, settingsOf } from '../../../formats/model/state.ts';
import type { RenderOptions } from '../../../protocol/snapshot.ts';
import { DEFAULT_RENDER_OPTIONS } from '../../../scene/render-options.ts';
import { buildMeshes, disposeMeshes, type MeshResources } from './build-meshes.ts';
import { type FlatGraph, flattenGraph } from './flat-graph.ts';
import type { Geometries } from './geometries.ts';
import { type CopySet, placingOf } from './instancing.ts';
import { lightsOf } from './lights.ts';
import type { ModelFrame, ModelInstance } from './loaded-model.ts';
import type { Programs, Shared } from './materials.ts';
import type { Textures } from './textures.ts';

/** The data that all instances of one model share. */
export interface Stock {
  readonly root: ModelNode;
  readonly sphere: Sphere;
  readonly geometries: Geometries;
  readonly textures: Textures;
  readonly programs: Programs;
}

const GLOSSY = { ...NO_STATE, settings: settingsOf<State>({ gloss: { color: [1, 1, 1, 1], exponent: 16 } }) };

/** Returns the bounding box of all the model's meshes at time 0. */
function boxOf(top: ModelNode): Box3 {
  const graph = flattenGraph(top, { parts: null, hide: [] });
  graph.root.updateMatrixWorld(true);
  graph.pose(1, 0);
  const box = new Box3();
  for (const { mesh, parent, matrix } of graph.meshes) {
    const own = new Box3(new Vector3(...mesh.box.min), new Vector3(...mesh.box.max));
    box.union(own.applyMatrix4(new Matrix4().multiplyMatrices(parent.matrixWorld, matrix)));
  }
  return box;
}

/**
 * Returns the size of a pixel at the geometry's nearest depth, in the geometry's own units. A room's screens can face
 * along any axis, and the depth along the nearest axis is at least the distance divided by √3.
 */
function pixelAt({ matrixWorld }: Object3D, { boundingSphere }: BufferGeometry, focalPixels: number): number {
  const seen = boundingSphere?.clone().applyMatrix4(matrixWorld);
  if (!seen) return 0;
  const depth = Math.max(-seen.center.z, seen.center.length() / Math.sqrt(3)) - seen.radius;
  return depth / focalPixels / matrixWorld.getMaxScaleOnAxis();
}

/** One show object's instance of a model in any format but glTF. It owns its three.js tree and its materials. */
export class Instance implements ModelInstance {
  readonly root: Object3D;
  readonly #geometries: Geometries;
  readonly #graph: FlatGraph;
  readonly #shared: Shared;
  #outfit: MeshResources = { objects: [], materials: [], dense: [] };
  /** Encodes everything that the meshes were built from, so that they are rebuilt only when that changes. */
  #outfitKey = '';
  /** The previous materials, kept so that three.js does not free compiled programs that the current ones also use. */
  #retired: readonly Material[] = [];

  constructor(
    { root, sphere, geometries, textures, programs }: Stock,
    object: Pick<Model, 'parts' | 'hide' | 'glossy' | 'region'>,
    copies: CopySet | null,
  ) {
    this.#geometries = geometries;
    this.#graph = flattenGraph(root, object, object.glossy ? GLOSSY : NO_STATE);
    this.root = this.#graph.root;
    this.#shared = {
      textures,
      programs,
      lights: lightsOf(this.#graph),
      placing: placingOf(this.root, object, copies, { sphere, box: () => boxOf(root) }),
      tint: new Vector4(),
      viewportPixels: new Vector2(1, 1),
      seconds: { value: 0 },
    };
    this.#dressFor(DEFAULT_RENDER_OPTIONS, false);
  }

  get animated(): boolean {
    return this.#graph.animated || this.#shared.programs.readClock;
  }

  update({ seconds, tint, look, focalPixels, draft }: ModelFrame): void {
    this.root.visible = tint[3] > 0;
    if (!this.root.visible) return;
    this.#shared.tint.fromArray(tint);
    this.#shared.seconds.value = seconds;
    this.#dressFor(look, tint[3] < 1);
    this.#graph.pose(focalPixels, seconds);
    this.#shared.lights.aim(look.light);
    for (const { object, mesh } of this.#outfit.dense) {
      const whole = this.#geometries.get(mesh, 'triangles', false);
      object.geometry = draft ? this.#geometries.within(mesh, pixelAt(object, whole, focalPixels)) : whole;
    }
  }

  #dressFor(look: RenderOptions, faded: boolean): void {
    const key = JSON.stringify({ ...look, light: null, faded });
    if (key === this.#outfitKey) return;
    this.#outfitKey = key;
    for (const material of this.#retired) material.dispose();
    this.#retired = this.#outfit.materials;
    disposeMeshes(this.#outfit);
    this.#outfit = buildMeshes(this.#graph, this.#geometries, this.#shared, look, faded);
    this.root.updateMatrixWorld(true);
  }

  dispose(): void {
    for (const material of [...this.#retired, ...this.#outfit.materials]) material.dispose();
  }
}
