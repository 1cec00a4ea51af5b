/** Writes three.js geometries as a binary glTF file, with a named node for each part. */
import { MeshoptEncoder } from 'meshoptimizer';
import { BufferAttribute, type BufferGeometry, Triangle } from 'three';
import { mergeGeometries, mergeVertices, toCreasedNormals } from 'three/addons/utils/BufferGeometryUtils.js';
import { rgb } from './paint.ts';

export interface Finish {
  /** The colour, as `#rrggbb`. */
  readonly color: string;
  readonly metallic: number;
  readonly roughness: number;
}

/** A part has one mesh for each finish. Its geometries have Z up, as a show does. */
export type Parts = Readonly<Record<string, readonly (readonly [Finish, ...BufferGeometry[]])[]>>;

await MeshoptEncoder.ready;

const [FLOAT, UNSIGNED_SHORT] = [5126, 5123];
const CREASE_RADIANS = 0.7;

const linear = (value: number): number => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);

function finished(geometries: readonly BufferGeometry[]): BufferGeometry {
  const bare = geometries.map((each) =>
    (each.index ? each.toNonIndexed() : each.clone()).deleteAttribute('uv').deleteAttribute('normal'),
  );
  // Creases are found on a grid of hundredths, which is too coarse for a small part unless it is enlarged for that.
  const creased = toCreasedNormals(mergeGeometries(bare).scale(100, 100, 100), CREASE_RADIANS).scale(0.01, 0.01, 0.01);
  const merged = mergeVertices(creased.rotateX(-Math.PI / 2));
  // What is turned about an axis that it touches has triangles with no area there.
  const [corners, positions] = [[...(merged.index?.array ?? [])], merged.getAttribute('position')];
  const hasArea = (_: number, at: number): boolean => {
    const [a = 0, b = 0, c = 0] = corners.slice(at - (at % 3), at - (at % 3) + 3);
    return new Triangle().setFromAttributeAndIndices(positions, a, b, c).getArea() > 1e-9;
  };
  // This puts triangles that share vertices next to each other, so that each vertex is lit fewer times.
  const indices = Uint32Array.from(corners.filter(hasArea));
  const [places, count] = MeshoptEncoder.reorderMesh(indices, true, false);
  for (const [name, { array }] of Object.entries(merged.attributes)) {
    const values = new Float32Array(3 * count);
    for (const [from, to] of places.entries()) if (to < count) values.set(array.slice(3 * from, 3 * from + 3), 3 * to);
    merged.setAttribute(name, new BufferAttribute(values, 3));
  }
  return merged.setIndex([...indices]);
}

function chunk(type: string, bytes: Buffer, filler: number): Buffer {
  const padded = Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3, filler)]);
  return Buffer.concat([Buffer.from(new Uint32Array([padded.length]).buffer), Buffer.from(type), padded]);
}

export function glb(parts: Parts): Uint8Array {
  const finishes = [...new Set(Object.values(parts).flatMap((meshes) => meshes.map(([finish]) => finish)))];
  const [buffers, bufferViews, accessors] = [[] as Buffer[], [] as object[], [] as object[]];
  let byteLength = 0;
  const accessor = (values: Float32Array | Uint16Array, fields: object): number => {
    bufferViews.push({ buffer: 0, byteOffset: byteLength, byteLength: values.byteLength });
    buffers.push(Buffer.from(values.buffer), Buffer.alloc(-values.byteLength & 3));
    byteLength += values.byteLength + (-values.byteLength & 3);
    const shape =
      values instanceof Float32Array
        ? { componentType: FLOAT, type: 'VEC3', count: values.length / 3 }
        : { componentType: UNSIGNED_SHORT, type: 'SCALAR', count: values.length };
    return accessors.push({ bufferView: bufferViews.length - 1, ...shape, ...fields }) - 1;
  };
  const meshes = Object.values(parts).map((each) => ({
    primitives: each.map(([finish, ...geometries]) => {
      const geometry = finished(geometries);
      geometry.computeBoundingBox();
      const bounds = { min: geometry.boundingBox?.min.toArray(), max: geometry.boundingBox?.max.toArray() };
      const values = (name: string): Float32Array => Float32Array.from(geometry.getAttribute(name).array);
      return {
        attributes: { POSITION: accessor(values('position'), bounds), NORMAL: accessor(values('normal'), {}) },
        indices: accessor(Uint16Array.from(geometry.index?.array ?? []), {}),
        material: finishes.indexOf(finish),
      };
    }),
  }));
  const json = {
    asset: { version: '2.0', generator: 'p3d-player' },
    scene: 0,
    scenes: [{ nodes: meshes.map((_, index) => index) }],
    nodes: Object.keys(parts).map((name, mesh) => ({ name, mesh })),
    meshes,
    materials: finishes.map(({ color, metallic, roughness }) => ({
      pbrMetallicRoughness: {
        baseColorFactor: [...rgb(color).map(linear), 1],
        metallicFactor: metallic,
        roughnessFactor: roughness,
      },
    })),
    accessors,
    bufferViews,
    buffers: [{ byteLength }],
  };
  const body = Buffer.concat([
    chunk('JSON', Buffer.from(JSON.stringify(json)), 32),
    chunk('BIN\0', Buffer.concat(buffers), 0),
  ]);
  return Buffer.concat([Buffer.from('glTF'), Buffer.from(new Uint32Array([2, 12 + body.length]).buffer), body]);
}
