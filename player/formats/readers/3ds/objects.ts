/** Reads the named objects of a 3DS file that are meshes. The others are cameras and lights. */
import { Matrix4 } from 'three';
import type { SourcePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Chunk } from './chunks.ts';

const [HIDDEN, MESH] = [0x4010, 0x4100];
const [POINTS, FACES, MATERIAL_GROUP, TEX_COORDS, SMOOTHING, MATRIX] = [0x4110, 0x4120, 0x4130, 0x4140, 0x4150, 0x4160];

interface FaceList {
  readonly corners: Uint16Array;
  /** Each face has a bit for each of its smoothing groups. A face in no group is flat. */
  readonly smoothingGroups: Int32Array;
  /** Each face has an index into `materialNames`, or −1 if it has no material. */
  readonly materials: Int32Array;
  readonly materialNames: readonly string[];
}

export interface MeshObject extends FaceList {
  readonly name: string;
  readonly at: SourcePosition;
  readonly hidden: boolean;
  /** The points are in the scene's coordinates, where the object stood when the file was saved. */
  readonly points: Float32Array;
  readonly texCoords: Float32Array | null;
  /** This is the transform that took the object's own coordinates to those of `points`. */
  readonly matrix: Matrix4;
}

function readFloats(chunk: Chunk, size: number): Float32Array {
  return new Float32Array(chunk.fitting(chunk.uint16(), size * 4) * size).map(() => chunk.float());
}

function readFaces(chunk: Chunk): FaceList {
  const count = chunk.fitting(chunk.uint16(), 8);
  const corners = new Uint16Array(count * 3);
  for (let at = 0; at < corners.length; at++) {
    corners[at] = chunk.uint16();
    // Each face ends with flags, which say which of its edges the editor shows.
    if (at % 3 === 2) chunk.skip(2);
  }
  const [smoothingGroups, materials] = [new Int32Array(count), new Int32Array(count).fill(-1)];
  const materialNames: string[] = [];
  for (const child of chunk.children()) {
    if (child.id === SMOOTHING) {
      for (let face = 0; face < count && child.bytesLeft >= 4; face++) smoothingGroups[face] = child.int32();
    } else if (child.id === MATERIAL_GROUP) {
      const material = materialNames.push(child.text()) - 1;
      for (let left = child.fitting(child.uint16(), 2); left > 0; left--) materials[child.uint16()] = material;
    }
  }
  return { corners, smoothingGroups, materials, materialNames };
}

function readMatrix(chunk: Chunk): Matrix4 {
  return new Matrix4().fromArray([0, 0, 0, 1].flatMap((last) => [...chunk.vector(), last]));
}

function readMesh(chunk: Chunk): Omit<MeshObject, 'name' | 'at' | 'hidden'> | null {
  let points: Float32Array = new Float32Array();
  let texCoords: Float32Array | null = null;
  let faces: FaceList | null = null;
  let matrix = new Matrix4();
  for (const child of chunk.children()) {
    if (child.id === POINTS) points = readFloats(child, 3);
    else if (child.id === TEX_COORDS) texCoords = readFloats(child, 2).map((value) => value || 0);
    else if (child.id === FACES) faces = readFaces(child);
    else if (child.id === MATRIX) matrix = readMatrix(child);
  }
  return faces && { ...faces, points, texCoords: texCoords?.length ? texCoords : null, matrix };
}

/** Returns null for an object that has no faces. */
export function readObject(chunk: Chunk): MeshObject | null {
  const name = chunk.text();
  let mesh: ReturnType<typeof readMesh> = null;
  let hidden = false;
  for (const child of chunk.children()) {
    if (child.id === MESH) mesh = readMesh(child);
    else if (child.id === HIDDEN) hidden = true;
  }
  return mesh && { ...mesh, name, at: chunk.at, hidden };
}
