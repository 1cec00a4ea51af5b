import type { Object3D, Sphere, WebGLRenderer } from 'three';
import type { FilePosition, Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Color, Model } from '../../../../schema/show/show.ts';
import type { RenderOptions } from '../../../protocol/snapshot.ts';
import type { Cache } from '../../../scene/cache.ts';
import type { Files } from '../../../scene/files.ts';
import type { CopySet } from './instancing.ts';

/** A model's meshes and textures, shared by every object that names its file. */
export interface LoadedModel {
  readonly bytes: number;
  /** OpenSceneGraph's bounding sphere, by which the model is fitted to the slide. */
  readonly sphere: Sphere;
  /** Those of its nodes, and of its animations. */
  readonly names: { readonly nodes: readonly string[]; readonly animations: readonly string[] };
  instantiate(object: Model, copies: CopySet | null): ModelInstance;
  dispose(): void;
}

export interface ModelFrame {
  /** The object's clock. */
  readonly seconds: number;
  /** From the object's fade and `.material` file: multiplies colour and opacity. */
  readonly tint: Color;
  readonly look: RenderOptions;
  /** The slide's distance in device pixels, for parts that are sized in pixels. */
  readonly focalPixels: number;
  /** Detail that is smaller than a pixel may be left out. */
  readonly draft?: boolean;
}

/** One object's use of a model. */
export interface ModelInstance {
  /**
   * In the model's own coordinates. World space is the space of an eye between the two (it looks down −Z). The tree
   * holds no `Group`, since a group's `renderOrder` is how the scene sorts whole objects.
   */
  readonly root: Object3D;
  /** Whether the picture changes with the clock. */
  readonly animated: boolean;
  /** Called before each frame is drawn, once `root.matrixWorld` is current. */
  update(frame: ModelFrame): void;
  dispose(): void;
}

export interface ModelContext {
  readonly files: Files;
  readonly cache: Cache;
  readonly renderer: WebGLRenderer;
  /** OpenSceneGraph's reader options. */
  readonly options: string;
  /** `at` is a place in one of the model's own files. */
  report(problem: Problem, at?: FilePosition): void;
}
