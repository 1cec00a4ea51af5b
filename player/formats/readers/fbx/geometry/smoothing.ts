/** Finds a mesh's normals: those that it stores, or else those that its smoothing groups or hard edges imply. */
import type { Polygons } from '../../../common/polygon-mesh.ts';
import type { FaceValues } from '../../../common/vertices.ts';
import { creaseNormals } from '../../../geometry/crease-normals.ts';
import { triangulateFaces } from '../../../geometry/faces.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import { type FbxRecord, type Numbers, numbersIn } from '../syntax/records.ts';
import { elementsOf, mappingOf, numberPerFace, valuesOf } from './layers.ts';
import { edgesOfCorners, nextCorners, type Topology } from './polygons.ts';

const NORMALS = { values: 'Normals', indices: 'NormalsIndex', unset: [0, 0, 0] };

/** Corners that a soft edge joins share a normal. They are given one point of their own, and smoothed without limit. */
function normalsOfEdges(geometry: FbxRecord, topology: Topology, isSoft: Numbers): FaceValues {
  const { corners, points, sizes } = topology;
  const next = nextCorners(topology);
  const leaders = corners.map((_, corner) => corner);
  function leaderOf(corner: number): number {
    let leader = corner;
    while (leaders[leader] !== leader) {
      leaders[leader] = leaders[leaders[leader] as number] as number;
      leader = leaders[leader] as number;
    }
    return leader;
  }
  const firstCorners = new Int32Array(isSoft.length).fill(-1);
  for (const [corner, edge] of edgesOfCorners(geometry, topology).entries()) {
    if (!isSoft[edge]) continue;
    if (firstCorners[edge] === -1) firstCorners[edge] = corner;
    const first = firstCorners[edge] as number;
    for (const own of [corner, next[corner] as number]) {
      leaders[leaderOf(own)] = leaderOf(corners[first] === corners[own] ? first : (next[first] as number));
    }
  }
  const ownPoints = new Float64Array(corners.length * 3).map(
    (_, at) => points[(corners[Math.floor(at / 3)] as number) * 3 + (at % 3)] as number,
  );
  const faces = { points: ownPoints, corners: corners.map((_, corner) => leaderOf(corner)), sizes };
  return { size: 3, per: 'corner', ...creaseNormals(faces, triangulateFaces(faces), { creaseRadians: Math.PI }) };
}

export function normalsOf(
  geometry: FbxRecord,
  topology: Topology,
  builder: ModelBuilder,
): Pick<Polygons, 'normals' | 'smoothing'> {
  const stored = valuesOf(elementsOf(geometry, 'Normal')[0], NORMALS, geometry, topology, builder);
  const normals = stored && Array.prototype.some.call(stored.values, Boolean) ? stored : null;
  const [element] = elementsOf(geometry, 'Smoothing');
  if (mappingOf(element) === 'edge') {
    return { normals: normals ?? normalsOfEdges(geometry, topology, numbersIn(element, 'Smoothing')) };
  }
  const groups = numberPerFace(element, 'Smoothing', topology);
  return { normals, ...(groups && { smoothing: { creaseRadians: Math.PI, groups } }) };
}
