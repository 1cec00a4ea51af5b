/** Turns the facets of an STL solid into a mesh. */
import type { SourcePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import { buildSurface, finitePoints, firstNumbers, selectVertices } from '../../common/indexed-mesh.ts';
import { polygonNormal } from '../../geometry/triangulate.ts';
import type { Mesh } from '../../model/description.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';

export interface Solid {
  readonly name: string;
  readonly at: SourcePosition;
  /** Each facet has nine numbers here. */
  readonly corners: Float32Array | Float64Array;
  /** Each facet has red, green and blue here. */
  readonly colors: Float32Array | null;
}

/** Returns a normal for each corner. The file's own are not used, because many writers leave them zero or wrong. */
function normalsOf(corners: Solid['corners']): Float32Array {
  const normals = new Float32Array(corners.length);
  const [own, normal] = [new Float64Array(9), new Float64Array(3)];
  for (let start = 0; start < corners.length; start += 9) {
    for (let item = 0; item < 9; item++) own[item] = corners[start + item] as number;
    polygonNormal(own, 3, normal);
    const length = Math.sqrt((normal[0] as number) ** 2 + (normal[1] as number) ** 2 + (normal[2] as number) ** 2);
    for (let axis = 0; axis < 3; axis++) {
      // A facet without area is not seen, so any direction will do.
      const value = length > 0 ? (normal[axis] as number) / length : Number(axis === 2);
      normals[start + axis] = normals[start + 3 + axis] = normals[start + 6 + axis] = value;
    }
  }
  return normals;
}

/** Returns the corners of the facets that are wholly finite, or null if all are. */
function wholeFacets(corners: Solid['corners']): Int32Array | null {
  return (
    finitePoints(corners)?.filter((corner, at, finite) => {
      const side = corner % 3;
      return finite[at - side] === corner - side && finite[at - side + 2] === corner - side + 2;
    }) ?? null
  );
}

export function meshOfSolid({ at, corners, colors }: Solid, builder: ModelBuilder): Mesh | null {
  const kept = wholeFacets(corners);
  if (kept) builder.warnDamaged(at, 'Facets with corners that are not numbers are left out.');
  const count = kept?.length ?? corners.length / 3;
  if (count === 0) return null;
  const vertices = {
    positions: { size: 3, values: corners },
    normals: { size: 3, values: normalsOf(corners) },
    colors: colors && {
      size: 3,
      values: colors,
      entries: firstNumbers(corners.length / 3).map((corner) => corner / 3),
    },
  };
  const triangles = { triangles: firstNumbers(count), innerEdges: new Uint8Array(count / 3) };
  return buildSurface(kept ? selectVertices(vertices, kept) : vertices, triangles, builder);
}
