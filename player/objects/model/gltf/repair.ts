/** Mends the faults in a loaded glTF mesh that would otherwise draw it black, or leave parts out in silence. */
import { BufferAttribute, type BufferGeometry } from 'three';
import { creaseNormals } from '../../../formats/geometry/crease-normals.ts';
import { triangulateFaces } from '../../../formats/geometry/faces.ts';

/** Replaces each normal that is zero or not finite with the mean of its faces' normals. */
export function repairNormals(geometry: BufferGeometry): void {
  const { position, normal } = geometry.attributes;
  if (!position || !normal) return;
  const isUsable = (vertex: number): boolean => {
    const length = Math.abs(normal.getX(vertex)) + Math.abs(normal.getY(vertex)) + Math.abs(normal.getZ(vertex));
    return length > 1e-10 && length < Infinity;
  };
  let first = 0;
  while (first < normal.count && isUsable(first)) first++;
  if (first === normal.count) return;
  const valuesOf = (attribute: typeof normal): Float32Array =>
    new Float32Array(attribute.count * 3).map((_, at) => attribute.getComponent(Math.floor(at / 3), at % 3));
  const corners = geometry.index?.array ?? new Uint32Array(position.count).map((_, vertex) => vertex);
  const faces = { points: valuesOf(position), corners, sizes: null };
  const triangles = triangulateFaces(faces);
  const computed = creaseNormals(faces, triangles, { creaseRadians: Math.PI });
  const repaired = valuesOf(normal);
  for (const corner of triangles.corners) {
    const [vertex, from] = [corners[corner] as number, (computed.indices[corner] as number) * 3];
    if (vertex < normal.count && !isUsable(vertex)) repaired.set(computed.values.subarray(from, from + 3), vertex * 3);
  }
  geometry.setAttribute('normal', new BufferAttribute(repaired, 3));
}

/** Returns whether any of the mesh's indices is past its last vertex. */
export function namesMissingVertices({ index, attributes: { position } }: BufferGeometry): boolean {
  const count = position?.count ?? 0;
  return index?.array.some((vertex) => vertex >= count) ?? false;
}
