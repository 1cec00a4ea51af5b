/**
 * Computes vertex normals for a mesh that has none. The normals are not of unit length. `places` maps each vertex to
 * one of `count` distinct positions, so that vertices at one position share a normal and texture seams stay smooth.
 */
export function smoothNormals(
  positions: Float32Array,
  triangles: ArrayLike<number>,
  places: ArrayLike<number> | null,
  count: number,
): Float32Array {
  const sums = new Float32Array(count * 3);
  const at = (index: number): number => positions[index] as number;
  for (let corner = 0; corner < triangles.length; corner += 3) {
    const a = (triangles[corner] as number) * 3;
    const b = (triangles[corner + 1] as number) * 3;
    const c = (triangles[corner + 2] as number) * 3;
    const ux = at(b) - at(a);
    const uy = at(b + 1) - at(a + 1);
    const uz = at(b + 2) - at(a + 2);
    const vx = at(c) - at(a);
    const vy = at(c + 1) - at(a + 1);
    const vz = at(c + 2) - at(a + 2);
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    // Every face has the same weight, whatever its area, as in OpenSceneGraph.
    const length = Math.sqrt(x * x + y * y + z * z) || 1;
    for (let side = 0; side < 3; side++) {
      const vertex = triangles[corner + side] as number;
      const to = (places ? (places[vertex] as number) : vertex) * 3;
      sums[to] = (sums[to] as number) + x / length;
      sums[to + 1] = (sums[to + 1] as number) + y / length;
      sums[to + 2] = (sums[to + 2] as number) + z / length;
    }
  }
  if (!places) return sums;
  const normals = new Float32Array(positions.length);
  for (let index = 0; index < normals.length; index++)
    normals[index] = sums[(places[Math.floor(index / 3)] as number) * 3 + (index % 3)] as number;
  return normals;
}
