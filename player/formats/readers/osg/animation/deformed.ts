/** Reads the drawables that an animation deforms: `RigGeometry` and `MorphGeometry`. */
import { Box3, Vector3 } from 'three';
import { deformationOf, type PointDeformation } from '../../../common/point-deformation.ts';
import type { BoundingBox, Mesh } from '../../../model/description.ts';
import { type Attribute, buildMesh, type Geometry } from '../../../model/mesh.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import { readGeometry } from '../shapes/geometry.ts';
import { type Block, isBlock } from '../syntax/blocks.ts';
import { blockOf, choiceOf, flagOf, numberOf, rowsIn } from '../syntax/fields.ts';
import { type AnimationTargets, morphTargetsOf, sourceOf } from './targets.ts';

const countOf = ({ indices, values, size }: Attribute): number => indices?.length ?? Math.floor(values.length / size);

/**
 * Returns how far a target moves each of the base's vertices or normals, or null if it has too few. A target without
 * indices shares those of the base. With `isRelative`, its values are the offsets already.
 */
function offsetsOf(
  base: Attribute,
  target: Attribute,
  isRelative: boolean,
  builder: ModelBuilder,
): Float32Array | null {
  builder.reserve(countOf(base) * 3);
  const offsets = new Float32Array(countOf(base) * 3);
  const indices = target.indices ?? base.indices;
  for (let point = 0; point < offsets.length / 3; point++) {
    const [from, to] = [(base.indices?.[point] ?? point) * base.size, (indices?.[point] ?? point) * target.size];
    for (let axis = 0; axis < Math.min(3, base.size, target.size); axis++) {
      const offset = (target.values[to + axis] as number) - (isRelative ? 0 : (base.values[from + axis] as number));
      if (!Number.isFinite(offset)) return null;
      offsets[point * 3 + axis] = offset;
    }
  }
  return offsets;
}

function morphsOf(
  drawable: Block,
  base: Geometry,
  targets: AnimationTargets,
  builder: ModelBuilder,
): PointDeformation['morphs'] {
  const source = sourceOf(drawable);
  const isRelative = choiceOf(source, 'method', ['RELATIVE']) !== undefined;
  const baseNormals =
    flagOf(source, 'morphNormals') !== false && base.normals?.binding === 'PER_VERTEX' && base.normals;
  return morphTargetsOf(drawable).flatMap((morph) => {
    const { positions, normals } = readGeometry(blockOf(morph, 'Geometry') ?? morph, builder);
    const offsets = offsetsOf(base.positions, positions, isRelative, builder);
    if (!offsets) builder.warnDamaged(morph, 'A morph target that has fewer vertices than its mesh is left out.');
    const normalOffsets = baseNormals && normals ? offsetsOf(baseNormals, normals, isRelative, builder) : null;
    const weight = Math.max(0, numberOf(morph, 'weight') ?? 1);
    return offsets ? [{ id: targets.idOf(morph), weight, offsets, normalOffsets }] : [];
  });
}

function jointsOf(skin: Block, targets: AnimationTargets, builder: ModelBuilder): PointDeformation['joints'] {
  let name = '';
  return skin.items.flatMap((item) => {
    // Each list of weights follows the name of its bone.
    if (typeof item === 'object' && 'text' in item) name = item.text;
    const rows = isBlock(item) && item.type.endsWith('VertexInfluence') ? rowsIn(item, 2) : [];
    // Modellers also export groups of vertices that belong to no bone, and OpenSceneGraph skips those too.
    const joint = rows.length > 0 && targets.jointOf(skin, name);
    if (!joint) return [];
    builder.reserve(2 * rows.length);
    return [{ ...joint, points: rows.map(([point = 0]) => point), weights: rows.map(([, weight = 0]) => weight) }];
  });
}

export function readDeformedMesh(drawable: Block, targets: AnimationTargets, builder: ModelBuilder): Mesh | null {
  const geometry = readGeometry(sourceOf(drawable), builder);
  const deformation = {
    joints: jointsOf(drawable, targets, builder),
    morphs: morphsOf(drawable, geometry, targets, builder),
  };
  if (deformation.joints?.length === 0 && drawable.type.endsWith('RigGeometry'))
    builder.warnDamaged(drawable, 'A RigGeometry has no bones in a Skeleton above it, so it does not move.');
  const { lists, fieldsOf } = deformationOf(deformation, countOf(geometry.positions), builder, drawable);
  // The lists are passed as further attributes, so that they are put in the order of the mesh's vertices.
  const own = geometry.extras ?? [];
  const mesh = buildMesh({ ...geometry, extras: [...own, ...lists] }, builder, drawable);
  return (
    mesh && { ...mesh, extras: mesh.extras?.slice(0, own.length), ...fieldsOf(mesh.extras?.slice(own.length) ?? []) }
  );
}

/** OpenSceneGraph doubles a skin's box to leave room for its motion. That decides how large Present3D shows it. */
export function boxOfSkin({ box }: Mesh): BoundingBox {
  const doubled = new Box3(new Vector3(...box.min), new Vector3(...box.max));
  doubled.expandByVector(doubled.getSize(new Vector3()).divideScalar(2));
  return { min: doubled.min.toArray(), max: doubled.max.toArray() };
}
