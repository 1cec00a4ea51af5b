/** Builds the lines and points of a geometry. */
import { deformationOf, type PointDeformation } from '../../../common/point-deformation.ts';
import type { FaceValues } from '../../../common/vertices.ts';
import type { Run } from '../../../model/assemble.ts';
import type { Mesh } from '../../../model/description.ts';
import { buildMesh } from '../../../model/mesh.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import type { FbxRecord } from '../syntax/records.ts';
import type { Topology } from './polygons.ts';

/**
 * Returns the runs of at most `maxCorners` corners, as lines and single points. If the geometry has no runs at all, it
 * is a cloud of points.
 */
export function buildLines(
  { points, corners, sizes }: Topology,
  maxCorners: number,
  { colors, deformation }: { readonly colors: FaceValues | null; readonly deformation: PointDeformation },
  { at }: FbxRecord,
  builder: ModelBuilder,
): Mesh | null {
  const runs: Run[] =
    sizes.length > 0 ? [] : [{ mode: 'POINTS', set: 0, first: 0, count: Math.floor(points.length / 3) }];
  let first = 0;
  for (const count of sizes) {
    if (count <= maxCorners)
      runs.push({ mode: count > 1 ? 'LINE_STRIP' : 'POINTS', set: 0, first, count, elements: corners });
    first += count;
  }
  if (runs.length === 0) return null;
  const deforming = deformationOf(deformation, Math.floor(points.length / 3), builder, at);
  const positions = { size: 3, values: points };
  const geometry = { runs, positions, colors: colors?.per === 'point' ? colors : null, extras: deforming.lists };
  const built = buildMesh(geometry, builder, at);
  if (!built) return null;
  const { extras = [], ...mesh } = built;
  return { ...mesh, ...deforming.fieldsOf(extras) };
}
