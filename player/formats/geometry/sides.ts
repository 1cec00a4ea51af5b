/** A surface counts as closed if its oriented areas cancel out to within this fraction of its whole area. */
const CLOSED_RESIDUE = 1e-4;
/** It must also enclose the same volume along every direction, to within this fraction. A tube does not. */
const VOLUME_RESIDUE = 1e-2;
/** Normals follow the winding if they disagree with it on at most this fraction of the area. */
const MAX_DISAGREEMENT = 0.02;

function surveyOf(
  positions: Float32Array,
  normals: Float32Array,
  triangles: ArrayLike<number>,
): { isSolid: boolean; agrees: boolean } {
  let [x, y, z, area, disagreeing] = [0, 0, 0, 0, 0];
  let [xx, yy, zz, xy, yz, zx] = [0, 0, 0, 0, 0, 0];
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
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    const own = Math.sqrt(nx * nx + ny * ny + nz * nz);
    x += nx;
    y += ny;
    z += nz;
    area += own;
    const cx = at(a) + (ux + vx) / 3;
    const cy = at(a + 1) + (uy + vy) / 3;
    const cz = at(a + 2) + (uz + vz) / 3;
    xx += nx * cx;
    yy += ny * cy;
    zz += nz * cz;
    xy += nx * cy;
    yz += ny * cz;
    zx += nz * cx;
    if (nx * (normals[a] as number) + ny * (normals[a + 1] as number) + nz * (normals[a + 2] as number) < 0) {
      disagreeing += own;
    }
  }
  const isSolid =
    Math.hypot(x, y, z) <= CLOSED_RESIDUE * area && Math.hypot(xx - yy, yy - zz, xy, yz, zx) < VOLUME_RESIDUE * xx;
  return { isSolid, agrees: disagreeing <= MAX_DISAGREEMENT * area };
}

/**
 * Returns whether a mesh should be lit on both sides. That is so if its backs can be seen, because it is open, inside
 * out or wound both ways; with one side lit they would be black. It is never so if the normals contradict the winding,
 * since two-sided lighting would then turn the good normals round.
 */
export function needsBothSides(positions: Float32Array, normals: Float32Array, triangles: ArrayLike<number>): boolean {
  const { isSolid, agrees } = surveyOf(positions, normals, triangles);
  return !isSolid && agrees;
}

export function normalsContradictWinding(
  positions: Float32Array,
  normals: Float32Array,
  triangles: ArrayLike<number>,
): boolean {
  return !surveyOf(positions, normals, triangles).agrees;
}
