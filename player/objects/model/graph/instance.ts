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
import { isDeformed } from '../../../formats/animation/deform.ts';
import { Poser } from '../../../formats/animation/pose.ts';
import { enclosingSphere } from '../../../formats/geometry/enclosing-sphere.ts';
import type { Clip, Mesh, ModelNode } from '../../../formats/model/description.ts';
import { chosenClips } from '../../../formats/model/names.ts';
import { NO_STATE, type State, settingsOf } from '../../../formats/model/state.ts';
import type { RenderOptions } from '../../../protocol/snapshot.ts';
import { DEFAULT_RENDER_OPTIONS } from '../../../scene/render-options.ts';
import { buildMeshes, disposeMeshes, type MeshResources } from './build-meshes.ts';
import { Deformations } from './deformations.ts';
import { type FlatGraph, flattenGraph } from './flat-graph.ts';
import type { Geometries } from './geometries.ts';
import { type CopySet, instancingOf } from './instancing.ts';
import { lightsOf } from './lights.ts';
import type { ModelFrame, ModelInstance } from './loaded-model.ts';
import type { MaterialContext, Programs } from './materials.ts';
import type { Textures } from './textures.ts';

/** The data that all instances of one model share. */
interface ModelResources {
  readonly root: ModelNode;
  readonly sphere: Sphere;
  readonly clips: readonly Clip[];
  readonly geometries: Geometries;
  readonly textures: Textures;
  readonly programs: Programs;
}

const GLOSSY = { ...NO_STATE, settings: settingsOf<State>({ gloss: { color: [1, 1, 1, 1], exponent: 16 } }) };

/** Lists all the model's meshes at time 0, each with the matrix to the model's coordinates. */
function meshesAtStart(top: ModelNode): { mesh: Mesh; matrix: Matrix4 }[] {
  const graph = flattenGraph(top, { parts: null, hide: [] });
  graph.root.updateMatrixWorld(true);
  graph.pose(1, 0);
  return graph.meshes.map(({ mesh, parent, matrix }) => ({
    mesh,
    matrix: new Matrix4().multiplyMatrices(parent.matrixWorld, matrix),
  }));
}

function boxOf(top: ModelNode): Box3 {
  const box = new Box3();
  for (const { mesh, matrix } of meshesAtStart(top)) {
    box.union(new Box3(new Vector3(...mesh.box.min), new Vector3(...mesh.box.max)).applyMatrix4(matrix));
  }
  return box;
}

/** A skin's vertices are not where they show, and splats have strays far away, so such a model keeps its usual `sphere`. */
export function enclosingSphereOf(top: ModelNode, sphere: Sphere): Sphere {
  const meshes = meshesAtStart(top);
  if (meshes.some(({ mesh }) => mesh.skin || mesh.splats)) return sphere;
  const vertex = new Vector3();
  return enclosingSphere((visit) => {
    for (const { mesh, matrix } of meshes) {
      const { values, size } = mesh.positions;
      const origin = new Vector3(...mesh.origin);
      for (let at = 0; at < values.length; at += size)
        visit(vertex.fromArray(values, at).add(origin).applyMatrix4(matrix));
    }
  }, sphere);
}

/**
 * Returns the size of a pixel at the geometry's nearest depth, in the geometry's own units. A room's screens can face
 * along any axis, and the depth along the nearest axis is at least the distance divided by √3.
 */
function pixelSizeAt({ matrixWorld }: Object3D, { boundingSphere }: BufferGeometry, focalPixels: number): number {
  const seen = boundingSphere?.clone().applyMatrix4(matrixWorld);
  if (!seen) return 0;
  const depth = Math.max(-seen.center.z, seen.center.length() / Math.sqrt(3)) - seen.radius;
  return depth / focalPixels / matrixWorld.getMaxScaleOnAxis();
}

/** One show object's instance of a model in any format but glTF. It owns its three.js tree and its materials. */
export class GraphInstance implements ModelInstance {
  readonly root: Object3D;
  readonly #geometries: Geometries;
  readonly #graph: FlatGraph;
  readonly #deformations: Deformations | null;
  readonly #materialContext: MaterialContext;
  #meshes: MeshResources = { objects: [], materials: [], dense: [] };
  /** Encodes everything that the meshes were built from, so that they are rebuilt only when that changes. */
  #meshesKey = '';
  /** The previous materials, kept so that three.js does not free compiled programs that the current ones also use. */
  #previousMaterials: readonly Material[] = [];

  constructor(
    { root, sphere, clips, geometries, textures, programs }: ModelResources,
    object: Pick<Model, 'parts' | 'hide' | 'glossy' | 'region' | 'animations'>,
    copies: CopySet | null,
  ) {
    const poser = new Poser(chosenClips(clips, object.animations));
    const graph = flattenGraph(root, object, object.glossy ? GLOSSY : NO_STATE, poser);
    this.#deformations = graph.meshes.some(({ mesh }) => isDeformed(mesh)) ? new Deformations(graph, poser) : null;
    this.#geometries = this.#deformations?.geometries ?? geometries;
    this.#graph = this.#deformations?.graph ?? graph;
    this.root = this.#graph.root;
    this.#materialContext = {
      textures,
      programs,
      lights: lightsOf(this.#graph),
      instancing: instancingOf(this.root, object, copies, { sphere, box: () => boxOf(root) }),
      tint: new Vector4(),
      viewportPixels: new Vector2(1, 1),
      seconds: { value: 0 },
    };
    this.#rebuildMeshes(DEFAULT_RENDER_OPTIONS, false);
  }

  get animated(): boolean {
    return this.#graph.animated || this.#materialContext.programs.readsClock;
  }

  update({ seconds, tint, look, focalPixels, draft }: ModelFrame): void {
    this.root.visible = tint[3] > 0;
    if (!this.root.visible) return;
    this.#materialContext.tint.fromArray(tint);
    this.#materialContext.seconds.value = seconds;
    this.#rebuildMeshes(look, tint[3] < 1);
    this.#graph.pose(focalPixels, seconds);
    this.#deformations?.update(seconds);
    this.#materialContext.lights.aim(look.light);
    for (const { object, mesh } of this.#meshes.dense) {
      const whole = this.#geometries.get(mesh, 'triangles', false);
      object.geometry = draft ? this.#geometries.simplified(mesh, pixelSizeAt(object, whole, focalPixels)) : whole;
    }
  }

  #rebuildMeshes(look: RenderOptions, faded: boolean): void {
    const key = JSON.stringify({ ...look, light: null, faded });
    if (key === this.#meshesKey) return;
    this.#meshesKey = key;
    for (const material of this.#previousMaterials) material.dispose();
    this.#previousMaterials = this.#meshes.materials;
    disposeMeshes(this.#meshes);
    this.#meshes = buildMeshes(this.#graph, this.#geometries, this.#materialContext, look, faded);
    this.root.updateMatrixWorld(true);
  }

  dispose(): void {
    for (const material of [...this.#previousMaterials, ...this.#meshes.materials]) material.dispose();
    this.#deformations?.geometries.dispose();
  }
}
