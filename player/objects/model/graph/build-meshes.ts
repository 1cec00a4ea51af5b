/** Builds the three.js meshes, lines and points of a flat graph, for one set of render options. */

import {
  type BufferGeometry,
  LineSegments,
  type Material,
  Matrix4,
  type Object3D,
  Points,
  Mesh as ThreeMesh,
  Vector4,
  type WebGLRenderer,
} from 'three';
import { isDeformed } from '../../../formats/animation/deform.ts';
import type { Mesh } from '../../../formats/model/description.ts';
import type { State, StateSet } from '../../../formats/model/state.ts';
import type { RenderOptions } from '../../../protocol/snapshot.ts';
import type { DrawnObject } from '../parts/piece.ts';
import { type FlatGraph, fixedObject } from './flat-graph.ts';
import type { Geometries, PrimitiveSelection } from './geometries.ts';
import { type MaterialContext, type MaterialPasses, materialPassesOf } from './materials.ts';
import { type Appearance, appearanceOf, type Primitive, surfaceTraits } from './surface.ts';

export interface MeshResources {
  /** This lists the objects that draw each of the graph's meshes. */
  readonly objects: ReadonlyMap<FlatGraph['meshes'][number], readonly DrawnObject[]>;
  readonly materials: readonly Material[];
  /** The objects that have so many triangles that drafts may draw simplified versions. */
  readonly dense: readonly { readonly object: Object3D & { geometry: BufferGeometry }; readonly mesh: Mesh }[];
}

/** The render order of the depth pre-pass, which is lower than the number of any render bin. */
const DEPTH_PASS_ORDER = -(2 ** 31);
const DENSE_TRIANGLES = 10_000;
const POLYGON_SELECTIONS = { FILL: 'triangles', LINE: 'edges', POINT: 'corners' } as const;

function selectionsOf(mesh: Mesh, { polygonMode, cull, cullFace }: State): PrimitiveSelection[] {
  const polygons = mesh.triangles.length > 0 && !(cull && cullFace === 'FRONT_AND_BACK');
  const others = (['lines', 'points'] as const).filter((selection) => mesh[selection].length > 0);
  return polygons ? [POLYGON_SELECTIONS[polygonMode], ...others] : others;
}

function primitiveOf(selection: PrimitiveSelection, { linePixels, program }: State): Primitive {
  if (selection === 'lines' || selection === 'edges')
    return Math.round(linePixels) > 1 && !program ? 'wide-lines' : 'lines';
  return selection === 'triangles' ? selection : 'points';
}

function objectOf(
  primitive: Primitive,
  geometry: BufferGeometry,
  material: Material,
  materialContext: MaterialContext,
): DrawnObject {
  if (primitive === 'lines') return new LineSegments(geometry, material);
  if (primitive === 'points') return new Points(geometry, material);
  const mesh = new ThreeMesh(geometry, material);
  if (primitive === 'wide-lines') {
    mesh.onBeforeRender = (renderer: WebGLRenderer): void => {
      const { width, height } = renderer.getCurrentViewport(new Vector4());
      materialContext.viewportPixels.set(width, height);
    };
  }
  return mesh;
}

export function buildMeshes(
  graph: Pick<FlatGraph, 'meshes'>,
  geometries: Geometries,
  materialContext: MaterialContext,
  look: RenderOptions,
  { faded, lighting }: { readonly faded: boolean; readonly lighting: Appearance['lighting'] },
): MeshResources {
  const objects = new Map<FlatGraph['meshes'][number], DrawnObject[]>();
  const dense: MeshResources['dense'][number][] = [];
  const lights = materialContext.lights.uniforms;
  /** Equal appearances get the same `kind` and so share materials. Many files repeat one for every mesh. */
  const appearances = new Map<StateSet, { appearance: Appearance; kind: number; rank: number }>();
  const kinds = new Map<string, number>();
  const passes = new Map<string, MaterialPasses>();

  function appearanceAt(state: StateSet): { appearance: Appearance; kind: number; rank: number } {
    const known = appearances.get(state);
    if (known) return known;
    const appearance = appearanceOf(state, look, materialContext.textures, lighting);
    const { program } = appearance.state;
    // A program is identified by its position in the file, rather than by its whole source.
    const key = JSON.stringify({ ...appearance, state: { ...appearance.state, program: program?.at } });
    const entry = { appearance, kind: kinds.get(key) ?? kinds.size, rank: appearances.size };
    kinds.set(key, entry.kind);
    appearances.set(state, entry);
    return entry;
  }

  for (const [index, placed] of graph.meshes.entries()) {
    const { mesh, parent, matrix, state, mirrored } = placed;
    const own: DrawnObject[] = [];
    objects.set(placed, own);
    const { appearance, kind, rank } = appearanceAt(state);
    const { bin } = appearance.state;
    // As in OpenSceneGraph, an unsorted bin is drawn state by state, and within a state in the order of the file.
    const order = bin.number + (bin.sorted ? 0 : (rank + index / graph.meshes.length) / graph.meshes.length - 1) / 2;
    const meshMatrix = new Matrix4().makeTranslation(...mesh.origin).premultiply(matrix);
    for (const selection of selectionsOf(mesh, appearance.state)) {
      const primitive = primitiveOf(selection, appearance.state);
      const traits = surfaceTraits(appearance, mesh, { primitive, mirrored, lights });
      const key = `${kind} ${JSON.stringify(traits)}`;
      const { color, depth } =
        passes.get(key) ?? materialPassesOf({ ...appearance, ...traits }, materialContext, faded);
      passes.set(key, { color, depth });
      const geometry = geometries.get(mesh, selection, primitive === 'wide-lines');
      for (const material of depth ? [depth, color] : [color]) {
        const object = fixedObject(objectOf(primitive, geometry, material, materialContext), meshMatrix);
        object.renderOrder = material === depth ? DEPTH_PASS_ORDER : order;
        materialContext.instancing.applyTo(object);
        parent.add(object);
        own.push(object);
        const plain =
          primitive === 'triangles' &&
          !appearance.state.program &&
          !appearance.state.flat &&
          !isDeformed(mesh) &&
          !mesh.particles &&
          !materialContext.instancing.copies;
        if (plain && mesh.triangles.length > 3 * DENSE_TRIANGLES) dense.push({ object, mesh });
      }
    }
  }
  return {
    objects,
    dense,
    materials: [...passes.values()].flatMap(({ color, depth }) => (depth ? [color, depth] : color)),
  };
}

export function disposeMeshes({ objects }: MeshResources): void {
  // The objects are removed all at once, because removing them one by one takes quadratic time.
  const leaving = new Set<Object3D>([...objects.values()].flat());
  for (const parent of new Set([...leaving].map((object) => object.parent))) {
    if (parent) parent.children = parent.children.filter((child) => !leaving.has(child));
  }
}
