/** Coarser versions of a mesh, which share its vertices. */
import { MeshoptSimplifier } from 'meshoptimizer/simplifier';
import type { Mesh } from './description.ts';

export interface Level {
  readonly triangles: Uint32Array;
  /** How far it strays from the mesh, in the mesh's own units. An estimate: single points may stray twice as far. */
  readonly error: number;
}

const SHRINK = 4;
const FEWEST_TRIANGLES = 1000;
/** Of the mesh's size. */
const LARGEST_ERROR = 0.05;
/** On a mesh 600 pixels across, a change of 0.05 in a normal or 0.03 in a colour counts as one pixel of error. */
const WEIGHTS = { normals: 0.03, colors: 0.05, texCoords: 1 };

export type Simplifiable = Pick<Mesh, 'positions' | 'normals' | 'colors' | 'texCoords' | 'triangles'>;

/** From fine to coarse. Open borders stay, so that neighbouring meshes show no cracks. */
export async function simplify({ positions, normals, colors, texCoords, triangles }: Simplifiable): Promise<Level[]> {
  await MeshoptSimplifier.ready;
  const kept = [
    ...(normals ? [{ ...normals, weight: WEIGHTS.normals }] : []),
    ...(colors ? [{ ...colors, weight: WEIGHTS.colors }] : []),
    ...texCoords.flatMap((unit) => (unit ? { ...unit, weight: WEIGHTS.texCoords } : [])).slice(0, 4),
  ];
  const weights = kept.flatMap(({ size, weight }) => Array<number>(size).fill(weight));
  const [count, stride] = [positions.values.length / 3, weights.length];
  const attributes = new Float32Array(count * stride);
  let offset = 0;
  for (const { size, values } of kept) {
    for (let at = 0; at < count * size; at++)
      attributes[Math.floor(at / size) * stride + offset + (at % size)] = values[at] as number;
    offset += size;
  }

  const scale = MeshoptSimplifier.getScale(positions.values, 3);
  const levels: Level[] = [];
  let last: Level = { triangles: new Uint32Array(triangles), error: 0 };
  while (last.triangles.length > 3 * SHRINK * FEWEST_TRIANGLES) {
    const wanted = 3 * Math.floor(last.triangles.length / 3 / SHRINK);
    const [fewer, error] = MeshoptSimplifier.simplifyWithAttributes(
      last.triangles,
      positions.values,
      3,
      attributes,
      stride,
      weights,
      null,
      wanted,
      LARGEST_ERROR,
      ['LockBorder'],
    );
    if (fewer.length === 0 || fewer.length > last.triangles.length * 0.75) break;
    last = { triangles: fewer, error: last.error + error * scale };
    levels.push(last);
  }
  return levels;
}
