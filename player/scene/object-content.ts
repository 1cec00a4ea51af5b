/** What the scene asks of each kind of object. The folders of `player/objects/` implement it. */

import type { Layers, Matrix4, Object3D, Quaternion, Ray, Sphere, Texture, Vector3, WebGLRenderer } from 'three';
import type { FilePosition, Problem } from '../../schema/diagnostics/diagnostic.ts';
import type { Color, Direction, ItemId, Show, ShowObject, Vec3 } from '../../schema/show/show.ts';
import type { Size } from '../../schema/show/size.ts';
import type { Rectangle } from '../camera/framing.ts';
import type { Area, Place } from '../layout/parts.ts';
import type { SlideGeometry } from '../protocol/session.ts';
import type { Orbit, RenderOptions, SlidePointer, VolumeAdjustment } from '../protocol/snapshot.ts';
import type { TextLine } from '../text/layout.ts';
import type { ChangeProgress } from '../timeline/steps/changes.ts';
import type { Variables } from '../timeline/steps/properties.ts';
import type { Cache } from './cache.ts';
import type { Files } from './files.ts';
import type { Quad } from './quad.ts';

/**
 * A `flat` object lies in the XZ plane of its own coordinates, and is sorted and outlined by that plane.
 * A `solid` one has depth, and is sorted, outlined and framed by its bounding sphere.
 */
export type Shape = 'flat' | 'solid';

/** One row of the table in `player/objects/kinds.ts`. */
export interface ObjectLoader<T extends ShowObject> {
  readonly shape: Shape;
  /** If this rejects, the object store reports the error, and the step shows without the object. */
  load(object: T, detail: Detail, context: LoadContext): Promise<ObjectContent>;
}

export type ObjectLoaders = {
  readonly [Kind in ShowObject['kind']]: ObjectLoader<Extract<ShowObject, { kind: Kind }>>;
};

/** What loading an object needs. All the objects of one loaded show share one context. */
export interface LoadContext {
  /** A number that differs for each loaded show, for the cache keys of what two shows must not share. */
  readonly id: number;
  readonly show: Show;
  readonly slide: SlideGeometry;
  /** The colour behind a slide that has none of its own. */
  readonly clearColor: Color;
  readonly files: Files;
  readonly cache: Cache;
  readonly renderer: WebGLRenderer;
  /** Whether movies must play without sound. */
  readonly silent?: boolean;
  /** Returns where the layout or a `box` puts an object, or null if its `position` and `scale` say all. */
  placeOf(object: ShowObject): Promise<Place | null>;
  /** Loads an object that lies below the one being loaded, and so is kept for as long. Returns null if that fails. */
  loadBelow(id: ItemId, detail: Detail): Promise<PosedObject | null>;
  /** A loader that takes long calls this as it goes, with a number from 0 to 1, for the loading bar. */
  onProgress(fraction: number, object: ShowObject): void;
  report(problem: Problem, at: FilePosition): void;
}

/** What one object may know of another. A `SceneObject` is one of these, and has the details. */
export interface PosedObject {
  readonly shape: Shape;
  readonly content: ObjectContent;
  readonly group: Object3D;
  readonly sphere: Sphere;
  readonly extent: Sphere;
  readonly opacity: number;
  /** This rises whenever posing makes the object look different. */
  readonly version: number;
}

/** How large an object is on the screen, which decides how many pixels are loaded for it. */
export interface Detail {
  /** The slide's size in device pixels. */
  readonly pixels: Size;
  /** How many times larger the object looks than at rest in the home view. It is a power of two, from 1. */
  readonly zoom: number;
}

/** What an object's content needs to know of the frame that is about to be drawn. */
export interface ContentFrame {
  /** A draft may leave out fine detail, because it is one frame of many or will soon be drawn again in full. */
  readonly draft?: boolean;
  /** The time on the object's motion clock. */
  readonly motionSeconds: number;
  /** This is false while the clocks stand still. Movies are then silent, and show their exact frame. */
  readonly running: boolean;
  readonly pointer: SlidePointer;
  /** The colour and opacity by which to multiply the content. */
  readonly tint: Color;
  readonly look: RenderOptions;
  /** The object's index among those of its step. Of two at the same depth, the higher is drawn in front. */
  readonly rank: number;
  /** The matrix from the world to eye space, for this object. */
  readonly view: Readonly<Matrix4>;
  readonly variables?: Variables;
}

/** One eye's view of one screen, which is about to be drawn. */
export interface ViewPass {
  /** The views of a frame have the same numbers in every frame. */
  readonly index: number;
  readonly viewport: Rectangle;
  /** This is the eye's place in eye space, and the turn that takes the screen's axes to those of eye space. */
  readonly position: Vector3;
  readonly rotation: Quaternion;
  /** These choose the eye's own picture of a stereo pair. */
  readonly layers: Layers;
  projection(near: number, far: number): Matrix4;
  /** These objects are drawn in the same pass, and so share one depth buffer. */
  readonly objects: readonly PosedObject[];
}

/** This is all that can move an object from where its own tag puts it. */
export interface PostureFrame {
  readonly changes?: ChangeProgress;
  readonly orbit?: Orbit;
  readonly pressedParts?: readonly string[];
  readonly adjustment?: VolumeAdjustment;
  readonly variables?: Variables;
}

/** Where an object rests once its changes and the user's dragging have been applied. Its spin and path follow. */
export interface Posture extends Pick<ObjectContent, 'rest' | 'sphere' | 'anchor' | 'position'> {
  readonly seenFrom?: Direction;
  /** This takes the place of the `opacity` attribute. */
  readonly opacity?: number;
  /** This rises from 0 to 1 as a change takes the object from the place that the layout gave it. */
  readonly moved?: number;
  /** If the object reaches beyond `sphere`, as a model with a `focus` does, this sphere holds all of it. */
  readonly extent?: Sphere;
}

/** Controls content that plays, such as a movie: its frames arrive asynchronously, and it may make sound. */
export interface Playback {
  /** Moves it to the frame's time, before each `update`. Returns true if there is a new picture to draw. */
  follow(frame: ContentFrame): boolean;
  /** The length of one pass, including the delay before it starts. */
  readonly lengthSeconds: number;
  /** Whether it has finished, so that it needs no more frames to be drawn. */
  readonly settled: boolean;
  /** Settles when an awaited picture has arrived or failed. It is null when none is awaited. */
  readonly pending: Promise<unknown> | null;
  /** Stops it, because the object is no longer drawn. */
  leave(): void;
}

/** What an object looks like, without its motion and tint. A `SceneObject` adds those. */
export interface ObjectContent {
  /** What is drawn. Picking calls three's `raycast` on each visible part of it. */
  readonly root: Object3D;
  /** The matrix from `root`'s coordinates to the world, before any spin or path. */
  readonly rest: Matrix4;
  /** The bounding sphere, in `root`'s coordinates. */
  readonly sphere: Sphere;
  /** The world point, at rest, about which a billboard turns. */
  readonly anchor: Vector3;
  /** Whether the content itself changes as the clock runs. */
  readonly animated: boolean;
  /**
   * Content that draws nothing but quads may list them here, to opt in to the 2D path that is used without a graphics
   * card. A frame that holds any content without this list is drawn by WebGL.
   */
  readonly quads?: readonly Quad[];
  /**
   * Text sets this, to keep its alignment. A path then carries the anchor instead of the centre, and a billboard stays
   * parallel to the screen.
   */
  readonly alignedAtAnchor?: boolean;
  /** The point on the slide from which a path starts, for content that has worked out its own `position`. */
  readonly position?: Vec3;
  /** Content that can be changed or dragged has this. It returns the same posture for as long as nothing changes. */
  postureAt?(frame: PostureFrame): Posture;
  /** Returns where a ray in eye space first hits the content. Without this, three's `raycast` decides. */
  pick?(ray: Ray): Vector3 | null;
  /** Returns points in eye space around what shows, if the content's meshes or sphere would be too wide a guess. */
  outline?(): Vector3[];
  /** Content that lies on a picture or model which fills the slide sets this, to be drawn over it whatever their order. */
  readonly onTop?: boolean;
  /** A theme's background sets this, to be drawn before all else whatever its depth. */
  readonly behind?: boolean;
  readonly playback?: Playback;
  /** Lists the textures that can be uploaded before the step shows. */
  textures?(): Texture[];
  /** The lines of any words that it shows, in `root`'s coordinates, for the searchable text of a PDF. */
  readonly lines?: readonly TextLine[];
  /** The areas that lead to addresses, in `root`'s coordinates from their lower left corners, for the links of a PDF. */
  readonly links?: readonly (Area & { readonly address: string })[];
  update(frame: ContentFrame): void;
  /** Content that draws into textures of its own does so here, before each view in which it shows. */
  beforeView?(view: ViewPass): void;
  /** Frees those textures, because the object is no longer drawn. */
  leave?(): void;
  /** While a coarse picture of the content is being redrawn between frames, this settles when that is done. */
  readonly sharpening?: Promise<unknown> | null;
  /** Loads pixels to suit `detail`, and shows the old ones meanwhile. It is never called while an earlier call runs. */
  refine?(detail: Detail): Promise<void>;
  dispose(): void;
}
