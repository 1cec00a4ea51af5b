import { normalsContradictWinding } from '../../../geometry/sides.ts';
import type { Mesh } from '../../../model/description.ts';
import { buildMesh } from '../../../model/mesh.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import { flagOf, nodeOf, numbersOf, type VrmlNode } from '../syntax/tree.ts';
import { extrusionFaces } from './extrusion.ts';
import { type FaceSet, faceMesh, type Needs } from './faces.ts';
import { gridFaces } from './grid.ts';
import { lineGeometry, pointGeometry } from './lines.ts';
import { SOLID, solidGeometry } from './solids.ts';

export interface ShapeMesh {
  readonly mesh: Mesh;
  /** This is true if the backs of the faces are not drawn. */
  readonly cull: boolean;
}

const MESHED = /^(IndexedFaceSet|ElevationGrid|Extrusion|IndexedLineSet|PointSet)$/;

export const hasMesh = ({ type }: VrmlNode): boolean => SOLID.test(type) || MESHED.test(type);

function facesOf(node: VrmlNode, builder: ModelBuilder): FaceSet {
  if (node.type === 'ElevationGrid') return gridFaces(node, builder);
  if (node.type === 'Extrusion') return extrusionFaces(node, builder);
  return { points: numbersOf(nodeOf(node, 'coord'), 'point'), coordIndex: numbersOf(node, 'coordIndex') };
}

function meshOf(node: VrmlNode, needs: Needs, builder: ModelBuilder): Mesh | null {
  if (node.type === 'IndexedLineSet') return buildMesh(lineGeometry(node, builder), builder, node);
  if (node.type === 'PointSet') return buildMesh(pointGeometry(node), builder, node);
  if (!SOLID.test(node.type)) return faceMesh(node, facesOf(node, builder), needs, builder);
  const mesh = buildMesh(solidGeometry(node, needs.texCoords), builder, node);
  return mesh && { ...mesh, twoSided: !flagOf(node, 'solid') };
}

/** An exporter whose normals contradict its winding has not kept the winding in order, and culling would make holes. */
function isCulled(node: VrmlNode, { positions, normals, triangles }: Mesh): boolean {
  if (!normals || !flagOf(node, 'solid')) return false;
  return !nodeOf(node, 'normal') || !normalsContradictWinding(positions.values, normals.values, triangles);
}

/** Builds the meshes of geometry nodes. A node that is used again gets the same mesh, and so do equal solids. */
export class MeshCache {
  readonly #builder: ModelBuilder;
  readonly #made = new Map<VrmlNode | string, (ShapeMesh | null)[]>();

  constructor(builder: ModelBuilder) {
    this.#builder = builder;
  }

  of(node: VrmlNode, needs: Needs): ShapeMesh | null {
    const sizes = (): string[] => [...node.fields].map(([name, { numbers }]) => `${name} ${numbers?.slice(0, 3)}`);
    const key = SOLID.test(node.type) ? `${node.type} ${sizes()}` : node;
    const variants = this.#made.get(key) ?? [];
    const variant = Number(needs.colors) + 2 * Number(needs.texCoords);
    if (variants[variant] === undefined) {
      const mesh = meshOf(node, needs, this.#builder);
      const cull = mesh !== null && isCulled(node, mesh);
      variants[variant] = mesh && { mesh: cull ? { ...mesh, twoSided: false } : mesh, cull };
      this.#made.set(key, variants);
    }
    return variants[variant] ?? null;
  }
}
