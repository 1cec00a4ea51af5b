/**
 * A model as plain data, whatever file it came from. It survives `postMessage`, where a node that several parents share
 * stays one object.
 */
import type { FilePosition, Problem } from '../../../schema/diagnostics/diagnostic.ts';
import type { Color, Timing, Vec3 } from '../../../schema/show/show.ts';
import type { Track } from '../../timeline/tracks/track.ts';
import type { Pixels } from '../picture/pixels.ts';
import type { Light, Matrix, StateSet, Vec4 } from './state.ts';

export interface BoundingSphere {
  readonly center: Vec3;
  readonly radius: number;
}

export interface BoundingBox {
  readonly min: Vec3;
  readonly max: Vec3;
}

export interface VertexValues {
  /** Numbers for each vertex. */
  readonly size: number;
  readonly values: Float32Array;
}

export type Indices = Uint16Array | Uint32Array;

/** Geometry as a graphics card takes it. With flat shading, a primitive has the colour of its last vertex. */
export interface Mesh {
  /** Positions are relative to this, so that single precision holds far from the model's origin. */
  readonly origin: Vec3;
  /** Around the vertices, in the node's coordinates. */
  readonly box: BoundingBox;
  readonly positions: VertexValues;
  readonly normals: VertexValues | null;
  readonly colors: VertexValues | null;
  /** One colour for all vertices, in place of `colors`. */
  readonly color: Color | null;
  /** For each texture unit. */
  readonly texCoords: readonly (VertexValues | null)[];
  /** For a program's own attributes, by location. */
  readonly extras?: readonly (VertexValues | null)[];
  readonly triangles: Indices;
  /** For each triangle, bit n is set if its edge from corner n lies inside the quad or polygon that it was cut from. */
  readonly innerEdges: Uint8Array;
  readonly lines: Indices;
  readonly points: Indices;
}

export interface Billboard {
  readonly mode: 'AXIAL_ROT' | 'POINT_ROT_EYE' | 'POINT_ROT_WORLD';
  readonly axis: Vec3;
  readonly normal: Vec3;
  /** For each child. */
  readonly positions: readonly Vec3[];
}

export interface Pose {
  readonly position: Vec3;
  /** A quaternion. */
  readonly rotation: Vec4;
  readonly scale: Vec3;
  readonly pivot: Vec3;
}

export interface AutoTransform extends Pose {
  readonly turn: 'NO_ROTATION' | 'ROTATE_TO_SCREEN' | 'ROTATE_TO_CAMERA';
  /** Makes a unit about a pixel, within these scales. `easing` is the share of the range that eases into each. */
  readonly screenScale: { readonly least: number; readonly most: number; readonly easing: number } | null;
}

export interface LevelsOfDetail {
  readonly measure: 'distance' | 'pixels';
  /** For each child, the measures at which it shows. */
  readonly ranges: readonly (readonly [from: number, below: number])[];
  /** Where the file gives them, in place of the children's. */
  readonly center: Vec3 | null;
  readonly radius: number | null;
}

export interface PathMotion {
  /** Rows of a time, a position, a quaternion and three scales. */
  readonly track: Track;
  readonly timing: Timing;
  readonly pivot: Vec3;
  readonly inverse: boolean;
}

/** Children that take turns. */
export interface Sequence {
  /** One pass: each child's index (−1 for none), and the time at which its turn ends. */
  readonly turns: readonly (readonly [child: number, endSeconds: number])[];
  /** From then on `rest` shows. */
  readonly endSeconds: number;
  readonly rest: number;
}

export type NodeDetail =
  | { readonly kind: 'group' }
  /** A group whose sphere encloses the one box around its children. */
  | { readonly kind: 'leaf' }
  | {
      readonly kind: 'drawable';
      readonly mesh: Mesh | null;
      readonly initialBox: BoundingBox | null;
      /** Of a mesh that is only outlined. */
      readonly counts?: { readonly vertices: number; readonly triangles: number };
    }
  /** An `absolute` transform or light is placed in eye space. */
  | { readonly kind: 'transform'; readonly matrix: Matrix; readonly absolute: boolean; readonly motion?: PathMotion }
  | ({ readonly kind: 'sequence' } & Sequence)
  | { readonly kind: 'light'; readonly light: Light; readonly absolute: boolean }
  | { readonly kind: 'switch'; readonly shown: readonly boolean[] }
  | ({ readonly kind: 'lod' } & LevelsOfDetail)
  | ({ readonly kind: 'billboard' } & Billboard)
  | ({ readonly kind: 'auto-transform' } & AutoTransform);

export type ModelNode = NodeDetail & {
  readonly name: string;
  /** The class that the file names. */
  readonly type: string;
  /** Present3D draws a node if bit 0 is set. Hidden nodes still count towards the model's size. */
  readonly mask: number;
  readonly state: StateSet | null;
  readonly children: readonly ModelNode[];
  /** Null if there is nothing in it. */
  readonly sphere: BoundingSphere | null;
};

/** A model's file, or one that it names. */
export interface ModelFile {
  readonly url: string;
  readonly path: string;
}

/** A picture that the model names, or holds. */
export interface PictureSource {
  readonly file: string;
  readonly at: FilePosition;
  /** The file that names it. */
  readonly beside: ModelFile;
  /** A picture file's bytes, or its pixels. */
  readonly content?: Uint8Array<ArrayBuffer> | Pixels;
  /** To be turned upside down. */
  readonly flipped?: boolean;
}

export interface ModelDescription {
  readonly root: ModelNode;
  readonly sphere: BoundingSphere;
  readonly pictures: readonly PictureSource[];
  /** What was skipped or repaired. */
  readonly notes: readonly { readonly problem: Problem; readonly at: FilePosition }[];
}
