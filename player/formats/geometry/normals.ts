/** Computes a unit normal for each vertex from the triangles there. It is zero where they cancel each other out. */
export function smoothNormals(positions: Float32Array, triangles: Int32Array): Float32Array {
  const sums = new Float32Array(positions.length);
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
      const to = (triangles[corner + side] as number) * 3;
      sums[to] = (sums[to] as number) + x / length;
      sums[to + 1] = (sums[to + 1] as number) + y / length;
      sums[to + 2] = (sums[to + 2] as number) + z / length;
    }
  }
  for (let to = 0; to < sums.length; to += 3) {
    const length = Math.sqrt((sums[to] as number) ** 2 + (sums[to + 1] as number) ** 2 + (sums[to + 2] as number) ** 2);
    const scale = length > 1e-4 ? 1 / length : 0;
    for (let axis = 0; axis < 3; axis++) sums[to + axis] = (sums[to + axis] as number) * scale;
  }
  return sums;
}
