import {
  Box3,
  type BufferGeometry,
  type Material,
  Matrix4,
  type Object3D,
  Sphere,
  Vector2,
  Vector3,
  Vector4,
} from 'three';
import { groupBy } from '../../../../schema/common/lists.ts';
import type { Model } from '../../../../schema/show/show.ts';
import { isDeformed } from '../../../formats/animation/deform.ts';
import { Poser } from '../../../formats/animation/pose.ts';
import { enclosingSphere } from '../../../formats/geometry/enclosing-sphere.ts';
import type { Clip, Mesh, ModelNode } from '../../../formats/model/description.ts';
import { chosenClips } from '../../../formats/model/names.ts';
import { NO_STATE, type State, settingsOf } from '../../../formats/model/state.ts';
import type { RenderOptions } from '../../../protocol/snapshot.ts';
import { DEFAULT_RENDER_OPTIONS } from '../../../scene/render-options.ts';
import { type DrawnObject, type Grouping, type Piece, type PieceGroup, tintOf } from '../parts/piece.ts';
import { wholeGroup } from '../parts/region.ts';
import { StudioUniforms } from '../studio/shading.ts';
import { buildMeshes, disposeMeshes, type MeshResources } from './build-meshes.ts';
import { Deformations, reachOfClips } from './deformations.ts';
import { ALL_PARTS, type FlatGraph, flattenGraph, pieceOf } from './flat-graph.ts';
import { Geometries } from './geometries.ts';
import { type CopySet, instancingOf } from './instancing.ts';
import { lightsOf } from './lights.ts';
import type { ModelFrame, ModelInstance } from './loaded-model.ts';
import type { MaterialContext, Programs } from './materials.ts';
import { ParticleMeshes } from './particle-meshes.ts';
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
  const graph = flattenGraph(top, ALL_PARTS);
  graph.root.updateMatrixWorld(true);
  graph.pose(1, 0);
  return graph.meshes.map(({ mesh, parent, matrix }) => ({
    mesh,
    matrix: new Matrix4().multiplyMatrices(parent.matrixWorld, matrix),
  }));
}

export function boxOf(top: ModelNode): Box3 {
  const box = new Box3();
  for (const { mesh, matrix } of meshesAtStart(top)) {
    box.union(new Box3(new Vector3(...mesh.box.min), new Vector3(...mesh.box.max)).applyMatrix4(matrix));
  }
  return box;
}

/**
 * Skins and particles are not where their stored vertices are, and splats have strays far away, so such a model keeps
 * its usual `sphere`.
 */
export function enclosingSphereOf(top: ModelNode, sphere: Sphere): Sphere {
  const meshes = meshesAtStart(top);
  if (meshes.some(({ mesh }) => mesh.skin || mesh.particles || mesh.splats)) return sphere;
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

/** The meshes of one `PieceGroup`, which have materials of their own. */
interface MeshGroup {
  readonly group: PieceGroup;
  readonly meshes: FlatGraph['meshes'];
  readonly materialContext: MaterialContext;
  resources: MeshResources;
  /** Encodes everything that the meshes were built from, so that they are rebuilt only when that changes. */
  key: string;
  /** The previous materials, kept so that three.js does not free compiled programs that the current ones also use. */
  previousMaterials: readonly Material[];
}

const NO_MESHES: MeshResources = { objects: new Map(), materials: [], dense: [] };

/** One show object's instance of a model in any format but glTF. It owns its three.js tree and its materials. */
export class GraphInstance implements ModelInstance {
  readonly root: Object3D;
  readonly reach = new Sphere();
  readonly #geometries: Geometries;
  readonly #graph: FlatGraph;
  readonly #deformations: Deformations | null;
  readonly #particles: ParticleMeshes | null;
  readonly #shared: Omit<MaterialContext, 'instancing' | 'tint'>;
  readonly #groups: readonly MeshGroup[];
  readonly #objects = new Map<FlatGraph['meshes'][number], readonly DrawnObject[]>();

  constructor(
    { root, sphere, clips, geometries, textures, programs }: ModelResources,
    object: Pick<Model, 'parts' | 'hide' | 'glossy' | 'region' | 'animations' | 'lighting' | 'environment'>,
    copies: CopySet | null,
    grouping?: Grouping,
  ) {
    const playing = chosenClips(clips, object.animations);
    const poser = new Poser(playing);
    const graph = flattenGraph(root, grouping ? ALL_PARTS : object, object.glossy ? GLOSSY : NO_STATE, poser);
    const own = new Geometries();
    const has = (test: (mesh: Mesh) => unknown): boolean => graph.meshes.some(({ mesh }) => test(mesh));
    this.#deformations = has(isDeformed) ? new Deformations(graph, poser, own) : null;
    const deformed = this.#deformations?.graph ?? graph;
    this.#particles = has(({ particles }) => particles) ? new ParticleMeshes(deformed, own) : null;
    this.#geometries = this.#deformations || this.#particles ? own : geometries;
    this.#graph = this.#particles?.graph ?? deformed;
    if (poser.moves) this.reach.union(reachOfClips(graph, Math.max(...playing.map(({ seconds }) => seconds))));
    if (this.#particles) this.reach.union(this.#particles.reach);
    this.root = this.#graph.root;
    this.root.updateMatrixWorld(true);
    this.#graph.pose(1, 0);
    this.#deformations?.update(0);
    this.#shared = {
      textures,
      programs,
      lights: lightsOf(this.#graph),
      studio: new StudioUniforms(),
      viewportPixels: new Vector2(1, 1),
      poser,
      seconds: { value: 0 },
    };
    const { meshes } = this.#graph;
    const whole = wholeGroup(grouping ? null : object.region, () => boxOf(root));
    const groups = grouping?.(this.pieces(), this.root);
    this.#groups = [...groupBy([...meshes.keys()], (index) => groups?.[index] ?? whole)].map(([group, indices]) => ({
      group,
      meshes: indices.flatMap((index) => meshes[index] ?? []),
      materialContext: {
        ...this.#shared,
        instancing: instancingOf(this.root, group.toRegion, copies, sphere),
        tint: new Vector4(),
      },
      resources: NO_MESHES,
      key: '',
      previousMaterials: [],
    }));
    const lighting = object.environment ? 'panorama' : (object.lighting ?? 'classic');
    for (const group of this.#groups) this.#rebuild(group, DEFAULT_RENDER_OPTIONS, { faded: false, lighting });
  }

  get animated(): boolean {
    return this.#graph.animated || this.#shared.programs.readsClock;
  }

  pieces(): Piece[] {
    return this.#graph.meshes.map((placed) => pieceOf(placed, this.root, () => this.#objects.get(placed) ?? []));
  }

  update({ seconds, tint, look, focalPixels, draft, studio }: ModelFrame): void {
    this.root.visible = tint[3] > 0;
    if (!this.root.visible) return;
    const lighting = studio?.environment ? 'panorama' : studio ? 'studio' : 'classic';
    this.#shared.seconds.value = seconds;
    if (studio) this.#shared.studio.set(studio, look.light);
    for (const each of this.#groups) {
      const { w: opacity } = each.materialContext.tint.fromArray(tintOf(each.group, tint));
      this.#rebuild(each, look, { faded: opacity < 1, lighting });
      for (const material of each.resources.materials) material.visible = opacity > 0;
    }
    this.#graph.pose(focalPixels, seconds);
    this.#deformations?.update(seconds);
    this.#particles?.update(seconds);
    this.#shared.lights.aim(look.light);
    for (const { object, mesh } of this.#groups.flatMap(({ resources }) => resources.dense)) {
      const whole = this.#geometries.get(mesh, 'triangles', false);
      object.geometry = draft ? this.#geometries.simplified(mesh, pixelSizeAt(object, whole, focalPixels)) : whole;
    }
  }

  #rebuild(group: MeshGroup, look: RenderOptions, manner: Parameters<typeof buildMeshes>[4]): void {
    const key = JSON.stringify([{ ...look, light: null, otherLighting: undefined }, manner]);
    if (key === group.key) return;
    for (const material of group.previousMaterials) material.dispose();
    disposeMeshes(group.resources);
    const resources = buildMeshes(group, this.#geometries, group.materialContext, look, manner);
    Object.assign(group, { key, resources, previousMaterials: group.resources.materials });
    for (const [placed, objects] of resources.objects) {
      this.#objects.set(placed, objects);
      for (const object of objects) object.updateMatrixWorld(true);
    }
  }

  dispose(): void {
    for (const { previousMaterials, resources } of this.#groups)
      for (const material of [...previousMaterials, ...resources.materials]) material.dispose();
    if (this.#deformations || this.#particles) this.#geometries.dispose();
  }
}
