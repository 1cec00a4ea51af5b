/** Turns the skins and morph targets of a file, which belong to its points, into lists for a mesh's vertices. */
import type { SourcePosition } from '../../../schema/diagnostics/diagnostic.ts';
import type { Joint, Mesh, VertexValues } from '../model/description.ts';
import type { ModelBuilder } from '../model/model-builder.ts';

export interface PointDeformation {
  /**
   * Each joint moves the points that it lists, by the weight at the same place in `weights`. A point's weights are
   * scaled to add up to 1, and a point without any stays where its node puts it.
   */
  readonly joints?: readonly (Joint & { readonly points: ArrayLike<number>; readonly weights: ArrayLike<number> })[];
  /** Each target has x, y and z offsets for every point, and may have offsets for the points' normals. */
  readonly morphs?: readonly {
    readonly id: number;
    readonly weight: number;
    readonly offsets: ArrayLike<number>;
    readonly normalOffsets?: ArrayLike<number> | null;
  }[];
}

interface PointList {
  readonly size: number;
  readonly values: ArrayLike<number>;
}

/** A point keeps this many of its strongest joints. */
const MAX_JOINTS_PER_POINT = 8;

/** Returns a list of joint numbers and a list of their weights, with the same number of each for every point. */
function influencesOf(
  joints: NonNullable<PointDeformation['joints']>,
  pointCount: number,
  builder: ModelBuilder,
  at: SourcePosition,
): PointList[] {
  const size = MAX_JOINTS_PER_POINT;
  builder.reserve(2 * size * pointCount);
  const [numbers, weights] = [new Float32Array(size * pointCount), new Float32Array(size * pointCount)];
  for (const [number, joint] of joints.entries()) {
    for (let entry = 0; entry < joint.points.length; entry++) {
      const [point, weight] = [joint.points[entry] as number, joint.weights[entry] as number];
      if (!(point >= 0 && point < pointCount && Number.isFinite(weight))) {
        builder.warnDamaged(at, 'Skin weights that are invalid, or belong to missing vertices, are left out.');
        continue;
      }
      let weakest = point * size;
      for (let slot = weakest + 1; slot < (point + 1) * size; slot++) {
        if ((weights[slot] as number) < (weights[weakest] as number)) weakest = slot;
      }
      if (weight <= (weights[weakest] as number)) continue;
      weights[weakest] = weight;
      numbers[weakest] = number;
    }
  }
  return [numbers, weights].map((values) => ({ size, values }));
}

/**
 * Returns `lists` of values for each point. Once those have been gathered for a mesh's vertices, `fieldsOf` turns them
 * into the mesh's `skin` and `morphs`.
 */
export function deformationOf(
  { joints = [], morphs = [] }: PointDeformation,
  pointCount: number,
  builder: ModelBuilder,
  at: SourcePosition,
): { lists: PointList[]; fieldsOf(gathered: readonly (VertexValues | null)[]): Pick<Mesh, 'skin' | 'morphs'> } {
  const influences = joints.length > 0 ? influencesOf(joints, pointCount, builder, at) : [];
  const offsets = morphs.flatMap(({ offsets, normalOffsets }) => [offsets, normalOffsets ?? []]);
  const skinJoints = joints.map(({ id, inverseBind }) => ({ id, inverseBind }));
  return {
    lists: [...offsets.map((values) => ({ size: 3, values })), ...influences],
    fieldsOf(gathered) {
      const [numbers, weights] = gathered.slice(offsets.length);
      const targets = morphs.flatMap(({ id, weight }, index) => {
        const [positions, normals = null] = gathered.slice(index * 2);
        return positions ? [{ id, weight, positions, normals }] : [];
      });
      return {
        ...(numbers && weights && { skin: { joints: skinJoints, numbers, weights } }),
        ...(targets.length > 0 && { morphs: targets }),
      };
    },
  };
}
