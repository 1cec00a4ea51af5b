/** Builds the mesh of any shape node, by handing it to the module for its class. */
import type { Mesh } from '../../../model/description.ts';
import { buildMesh } from '../../../model/mesh.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import type { MeshProperties, Properties } from '../state/properties.ts';
import type { IvNode } from '../syntax/tree.ts';
import { type Corners, geometryOf } from './corners.ts';
import { nurbsCorners } from './nurbs.ts';
import { SOLIDS, solidCorners } from './solids.ts';
import { VERTEX_SHAPE, vertexCorners } from './vertex-shapes.ts';

/** A shape that is used with many different properties keeps only this many of its latest meshes. */
const MESHES_KEPT = 16;

export function isShape({ type }: IvNode): boolean {
  return SOLIDS.has(type) || VERTEX_SHAPE.test(type) || /^(Indexed)?Nurbs(Surface|Curve)$/.test(type);
}

function cornersOf(node: IvNode, form: MeshProperties, builder: ModelBuilder): Corners | null {
  if (SOLIDS.has(node.type)) return solidCorners(node, form);
  if (VERTEX_SHAPE.test(node.type)) return vertexCorners(node, form, builder);
  const corners = nurbsCorners(node, form, builder);
  if (!corners) builder.warnDamaged(node, `The knots of a ${node.type} do not fit its points, so it is skipped.`);
  return corners;
}

/** Builds meshes for the traversal. A shape that is used again with the same properties gets the same mesh. */
export class MeshCache {
  readonly #builder: ModelBuilder;
  readonly #made = new Map<IvNode, { inputs: unknown[]; mesh: Mesh | null }[]>();

  constructor(builder: ModelBuilder) {
    this.#builder = builder;
  }

  of(node: IvNode, form: Properties): Mesh | null {
    const units = Math.max(form.textures.findLastIndex(Boolean) + 1, form.program ? 1 : 0);
    const colored = form.materialBinding !== 'OVERALL';
    const inputs = [
      ...[units, form.complexity, form.texFunction, form.materialBinding],
      ...[colored && form.diffuse, colored && form.transparency],
      ...(SOLIDS.has(node.type) ? [] : [form.points, form.normals, form.normalBinding, form.texCoords]),
      ...[form.texBinding, form.ordering, form.creaseRadians],
    ];
    const made = this.#made.get(node) ?? [];
    const known = made.find((earlier) => earlier.inputs.every((input, index) => input === inputs[index]));
    if (known) return known.mesh;
    const corners = cornersOf(node, form, this.#builder);
    const mesh = corners && buildMesh(geometryOf(corners, form, units), this.#builder, node);
    this.#made.set(node, [{ inputs, mesh }, ...made].slice(0, MESHES_KEPT));
    return mesh;
  }
}
