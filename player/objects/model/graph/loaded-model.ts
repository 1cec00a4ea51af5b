import type { Box3, Object3D, Sphere, WebGLRenderer } from 'three';
import type { FilePosition, Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Color, Model } from '../../../../schema/show/show.ts';
import type { RenderOptions } from '../../../protocol/snapshot.ts';
import type { Cache } from '../../../scene/cache.ts';
import type { Files } from '../../../scene/files.ts';
import type { Grouping, Piece } from '../parts/piece.ts';
import type { StudioLight } from '../studio/studio-light.ts';
import type { CopySet } from './instancing.ts';

/** A model's meshes and textures, shared by every object that names its file. */
export interface LoadedModel {
  readonly bytes: number;
  /** The bounding sphere as OpenSceneGraph computes it, which is used to fit the model to the slide. */
  readonly sphere: Sphere;
  /** Works out the smallest sphere about the centre of its bounding box, by which it is fitted to a box or a layout. */
  enclosingSphere(): Sphere;
  /** Works out the bounding box, of which a `region` is a part. */
  box(): Box3;
  /** The names of the model's nodes and animations, which a show can use to select them. */
  readonly names: { readonly nodes: readonly string[]; readonly animations: readonly string[] };
  /** If the model cannot be drawn properly with `instances`, this is the warning that says so. */
  readonly problemWithCopies?: Problem;
  /** If the model can be drawn properly only in studio lighting, this is the warning that says so. */
  readonly problemInClassicLight?: Problem;
  /** With `grouping`, the groups decide what shows, in place of the object's `parts`, `hide` and `region`. */
  instantiate(object: Model, copies: CopySet | null, grouping?: Grouping): ModelInstance;
  dispose(): void;
}

export interface ModelFrame {
  /** The time on the object's clock. */
  readonly seconds: number;
  /** Multiplies the model's colour and opacity. It comes from the object's fade and `.material` file. */
  readonly tint: Color;
  readonly look: RenderOptions;
  /** The distance from the eye to the slide in device pixels, for parts that are sized in pixels. */
  readonly focalPixels: number;
  /** If this is true, detail smaller than a pixel may be left out. */
  readonly draft?: boolean;
  /** Without this, the model has Present3D's lighting. */
  readonly studio?: StudioLight | null;
}

/** The part of a model that each show object has to itself. */
export interface ModelInstance {
  /**
   * The root of the tree, in the model's own coordinates. three.js's world space is eye space here: its origin is
   * between the eyes, and it looks down −Z. The tree must hold no `Group`, because the scene sorts whole objects by
   * their groups' `renderOrder`.
   */
  readonly root: Object3D;
  /** True if the model's appearance changes with the clock. */
  readonly animated: boolean;
  /** Whatever its clips and particles take outside the model's sphere stays within this one, which may be empty. */
  readonly reach?: Sphere;
  /** Lists what it draws, mesh by mesh. */
  pieces(): readonly Piece[];
  /** The scene calls this before it draws each frame, once `root.matrixWorld` is up to date. */
  update(frame: ModelFrame): void;
  dispose(): void;
}

export interface ModelContext {
  readonly files: Files;
  readonly cache: Cache;
  readonly renderer: WebGLRenderer;
  /** The option string for the file's reader, in OpenSceneGraph's syntax. */
  readonly options: string;
  /** Reports a problem. `at` is a position in one of the model's own files. */
  report(problem: Problem, at?: FilePosition): void;
}
