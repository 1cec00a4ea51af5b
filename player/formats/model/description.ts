/**
 * Describes a model as plain data, whatever its file format. A description can be sent with `postMessage`, and a node
 * that several parents share arrives as one object.
 */
import type { FilePosition, Problem } from '../../../schema/diagnostics/diagnostic.ts';
import type { Color, Timing, Vec3 } from '../../../schema/show/show.ts';
import type { Track } from '../../timeline/tracks/track.ts';
import type { ParticleSystem } from '../geometry/particles.ts';
import type { Splats } from '../geometry/splats.ts';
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
  /** Each vertex has this many numbers. */
  readonly size: number;
  readonly values: Float32Array;
}

export type Indices = Uint16Array | Uint32Array;

/** A joint is a transform node that moves some of a mesh's vertices. */
export interface Joint {
  /** This is the `id` of the transform node. */
  readonly id: number;
  /** This takes the mesh's vertices, as they are stored, to the node's coordinates. */
  readonly inverseBind: Matrix;
}

/** A skinned vertex is placed by its joints alone. The transforms above the mesh do not move it. */
export interface Skin {
  readonly joints: readonly Joint[];
  /** Each vertex has several indices into `joints` here, and a weight for each in `weights`. */
  readonly numbers: VertexValues;
  readonly weights: VertexValues;
}

/** A morph target's offsets are multiplied by its weight and added to the mesh, before the skin moves it. */
export interface MorphTarget {
  readonly id: number;
  /** The target has this weight unless a clip gives it another. */
  readonly weight: number;
  readonly positions: VertexValues;
  readonly normals: VertexValues | null;
}

/**
 * A channel animates the transform nodes, morph targets or materials whose `id` is `target`. Its values are
 * interpolated between the keys, and held before the first and after the last.
 */
export interface Channel {
  readonly target: number;
  /** These are in seconds, in rising order. */
  readonly times: Float64Array;
  /**
   * A transform's key has a position, a quaternion and three scale factors. A morph target's key has a weight, and a
   * material's has a colour.
   */
  readonly values: Float64Array;
}

/** A clip is one of a model's animations. */
export interface Clip {
  readonly name: string;
  readonly seconds: number;
  /** This says what the clip does after `seconds`. By default, it starts again. */
  readonly loopMode?: Timing['loopMode'];
  readonly channels: readonly Channel[];
}

/**
 * A mesh is geometry in the form that the GPU takes. With flat shading, a primitive has the colour of its last vertex.
 */
export interface Mesh {
  /** Positions are relative to this point, so that 32-bit floats stay precise far from the model's origin. */
  readonly origin: Vec3;
  /** This encloses the vertices, in the node's coordinates (not relative to `origin`). */
  readonly box: BoundingBox;
  readonly positions: VertexValues;
  readonly normals: VertexValues | null;
  readonly colors: VertexValues | null;
  /** If all vertices have one colour, it is given here and `colors` is null. */
  readonly color: Color | null;
  /** There is one entry for each texture unit. */
  readonly texCoords: readonly (VertexValues | null)[];
  /** These are the custom vertex attributes of a shader program, indexed by location. */
  readonly extras?: readonly (VertexValues | null)[];
  readonly triangles: Indices;
  /** For each triangle, bit n is set if its edge from corner n lies inside the quad or polygon that it was cut from. */
  readonly innerEdges: Uint8Array;
  readonly lines: Indices;
  readonly points: Indices;
  /** If this is set, the backs of the triangles are lit too, whatever the state's light model says. */
  readonly twoSided?: boolean;
  readonly skin?: Skin;
  readonly morphs?: readonly MorphTarget[];
  /** These are drawn in place of the points, which are their centres. `box` then encloses only the main subject. */
  readonly splats?: Splats;
  /** A mesh with particles has no vertices of its own. `box` is then the one that the file states. */
  readonly particles?: ParticleSystem;
}

export interface Billboard {
  readonly mode: 'AXIAL_ROT' | 'POINT_ROT_EYE' | 'POINT_ROT_WORLD';
  readonly axis: Vec3;
  readonly normal: Vec3;
  /** There is one position for each child. */
  readonly positions: readonly Vec3[];
}

export interface Pose {
  readonly position: Vec3;
  /** The rotation is a quaternion. */
  readonly rotation: Vec4;
  readonly scale: Vec3;
  readonly pivot: Vec3;
}

export interface AutoTransform extends Pose {
  readonly turn: 'NO_ROTATION' | 'ROTATE_TO_SCREEN' | 'ROTATE_TO_CAMERA';
  /**
   * If this is set, the node is scaled so that one unit is about one pixel, with the scale kept between `least` and
   * `most`. `easing` is the fraction of that range over which the scale eases into each limit.
   */
  readonly screenScale: { readonly least: number; readonly most: number; readonly easing: number } | null;
}

export interface LevelsOfDetail {
  readonly measure: 'distance' | 'pixels';
  /** Each child is shown while the measure is within its range. */
  readonly ranges: readonly (readonly [from: number, below: number])[];
  /** If the file gives a centre and a radius, they replace the bounding sphere of the children. */
  readonly center: Vec3 | null;
  readonly radius: number | null;
}

export interface PathMotion {
  /** Each key holds a time, a position, a quaternion and three scale factors. */
  readonly track: Track;
  readonly timing: Timing;
  readonly pivot: Vec3;
  readonly inverse: boolean;
}

/** A sequence shows its children one at a time, like the frames of a flip book. */
export interface Sequence {
  /** This lists one cycle: the index of each child shown (−1 for none), and the time at which its turn ends. */
  readonly turns: readonly (readonly [child: number, endSeconds: number])[];
  /** The sequence stops at this time, and from then on shows the child whose index is `rest`. */
  readonly endSeconds: number;
  readonly rest: number;
}

export type NodeDetail =
  | { readonly kind: 'group' }
  /**
   * A leaf is a group whose bounding sphere encloses the one box around all its children, like OpenSceneGraph's
   * `Geode`.
   */
  | { readonly kind: 'leaf' }
  | {
      readonly kind: 'drawable';
      readonly mesh: Mesh | null;
      readonly initialBox: BoundingBox | null;
      /** The glTF summary reads no meshes, and gives their sizes here instead. */
      readonly counts?: { readonly vertices: number; readonly triangles: number };
    }
  /** An `absolute` transform or light is placed in eye space. */
  | {
      readonly kind: 'transform';
      readonly matrix: Matrix;
      readonly absolute: boolean;
      readonly motion?: PathMotion;
      /** Channels and joints refer to the node by this number, which comes from `ModelBuilder.createId`. */
      readonly id?: number;
    }
  | ({ readonly kind: 'sequence' } & Sequence)
  | { readonly kind: 'light'; readonly light: Light; readonly absolute: boolean }
  | { readonly kind: 'switch'; readonly shown: readonly boolean[] }
  | ({ readonly kind: 'lod' } & LevelsOfDetail)
  | ({ readonly kind: 'billboard' } & Billboard)
  | ({ readonly kind: 'auto-transform' } & AutoTransform);

export type ModelNode = NodeDetail & {
  readonly name: string;
  /** This is the name of the node's class in the file. */
  readonly type: string;
  /** Present3D draws a node if bit 0 is set. Hidden nodes still count towards the model's size. */
  readonly mask: number;
  readonly state: StateSet | null;
  readonly children: readonly ModelNode[];
  /** This is null if the node contains nothing. */
  readonly sphere: BoundingSphere | null;
};

/** This identifies a model's file, or a file that the model refers to. Messages show its `path`. */
export interface ModelFile {
  readonly url: string;
  readonly path: string;
}

/** This describes a picture that the model refers to by name, or embeds. */
export interface PictureSource {
  readonly file: string;
  readonly at: FilePosition;
  /** This is the file that refers to the picture. The picture is looked for beside it. */
  readonly beside: ModelFile;
  /** An embedded picture has the bytes of its file here, or its decoded pixels. */
  readonly content?: Uint8Array<ArrayBuffer> | Pixels;
  /** If this is set, the picture must be flipped vertically. */
  readonly flipped?: boolean;
}

export interface ModelDescription {
  readonly root: ModelNode;
  readonly sphere: BoundingSphere;
  readonly pictures: readonly PictureSource[];
  readonly clips: readonly Clip[];
  /** These other files, such as material libraries, have given something to the model. */
  readonly includes: readonly ModelFile[];
  /** These warnings tell what was skipped or repaired. */
  readonly notes: readonly { readonly problem: Problem; readonly at: FilePosition }[];
}
