import type { Matrix4, Object3D, Sphere, Texture, Vector3, WebGLRenderer } from 'three';
import type { FilePosition, Problem } from '../../schema/diagnostics/diagnostic.ts';
import type { Color } from '../../schema/show/show.ts';
import type { Size } from '../../schema/show/size.ts';
import type { SlideGeometry } from '../protocol/session.ts';
import type { RenderOptions, SlidePointer } from '../protocol/snapshot.ts';
import type { WrittenLine } from '../text/layout.ts';
import type { Cache } from './cache.ts';
import type { Files } from './files.ts';

/** What loading an object takes. */
export interface LoadContext {
  readonly slide: SlideGeometry;
  readonly files: Files;
  readonly cache: Cache;
  readonly renderer: WebGLRenderer;
  /** Movies make no sound. */
  readonly silent?: boolean;
  report(problem: Problem, at: FilePosition): void;
}

/** How finely an object is seen. */
export interface Detail {
  /** The slide's size in device pixels. */
  readonly pixels: Size;
  /** How many times larger the object looks than at rest in the home view: a power of two, from 1. */
  readonly zoom: number;
}

export interface ContentFrame {
  /** The picture is one of many, or will be drawn again once all is still. */
  readonly draft?: boolean;
  readonly motionSeconds: number;
  /** False while the clocks stand still: movies are then silent, and show their exact frame. */
  readonly running: boolean;
  readonly pointer: SlidePointer;
  readonly tint: Color;
  readonly look: RenderOptions;
  /** The object's place among its step's: at one depth, the higher is in front. */
  readonly rank: number;
}

/** The side of a body that plays: its pixels arrive in their own time, and it may make sound. */
export interface Playback {
  /** Called before each `update`. True if there is a new frame to draw. */
  follow(frame: ContentFrame): boolean;
  /** Of one pass, with its delay. */
  readonly lengthSeconds: number;
  /** Whether the clock has no more to ask of it. */
  readonly settled: boolean;
  /** Settles when a frame that is awaited has come, or cannot. */
  readonly pending: Promise<unknown> | null;
  /** It is no longer drawn. */
  leave(): void;
}

/** What an object looks like before any effect: a text, a picture or a model. */
export interface ObjectContent {
  readonly root: Object3D;
  /** From `root`'s coordinates to the world, before any spin or path. */
  readonly rest: Matrix4;
  /** In `root`'s coordinates. */
  readonly sphere: Sphere;
  /** The world point, at rest, about which a billboard turns. */
  readonly anchor: Vector3;
  /** Whether the picture changes with the clock. */
  readonly animated: boolean;
  readonly playback?: Playback;
  /** Of a text or a still picture. */
  textures?(): Texture[];
  /** Of a text, in ems. */
  readonly lines?: readonly WrittenLine[];
  update(frame: ContentFrame): void;
  /** Loads pixels to suit `detail`, showing the old ones meanwhile. Never called while an earlier call runs. */
  refine?(detail: Detail): Promise<void>;
  dispose(): void;
}
