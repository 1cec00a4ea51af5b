/** Lays out the views that the scene renderer draws. A view is one eye's picture in one part of the canvas. */
import { Matrix4, Quaternion, Ray, Vector3 } from 'three';
import type { ShowObject } from '../../schema/show/show.ts';
import type { Size } from '../../schema/show/size.ts';
import type { Settings, SlideGeometry } from '../protocol/session.ts';
import type { Stereo } from '../protocol/stereo.ts';
import type { Eye } from './eyes.ts';
import { type Framing, frameSlide, type Rectangle } from './framing.ts';
import { halvesOf } from './stereo-split.ts';

/** The edges of a view frustum, measured in a plane one metre in front of the eye. */
interface Frustum {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

export interface EyeView extends Framing {
  /** The eye whose three.js layer this view shows. */
  readonly eye: Eye;
  /**
   * In a mode that mixes two pictures, such as anaglyph, this is the lens of the glasses that the view is meant for.
   */
  readonly lens?: Eye;
  /** The eye's position in eye space, whose origin is midway between the two eyes. */
  readonly position: Vector3;
  /**
   * Rotates the frustum's axes into eye space. It is the identity except for a screen that does not face the viewer.
   */
  readonly rotation: Quaternion;
  readonly frustum: Frustum;
}

/** Returns the views of a canvas, in drawing order. */
type ViewLayout = (canvas: Size, settings: Pick<Settings, 'slide' | 'fit'>, stereo: Stereo) => EyeView[];

function viewOf(framing: Framing, slide: SlideGeometry, eye: Eye, stereo: Stereo): EyeView {
  const offsetMetres = stereo.on ? (stereo.eyeSeparationMetres / 2) * (eye === 'left' ? -1 : 1) : 0;
  const shear = stereo.converged ? -offsetMetres / slide.distance : 0;
  const halfWidth = (slide.width / slide.distance / 2) * (framing.viewport.width / framing.slide.width);
  const halfHeight = (slide.height / slide.distance / 2) * (framing.viewport.height / framing.slide.height);
  return {
    ...framing,
    eye,
    position: new Vector3(offsetMetres, 0, 0),
    rotation: new Quaternion(),
    frustum: { left: shear - halfWidth, right: shear + halfWidth, bottom: -halfHeight, top: halfHeight },
  };
}

/** Lays out the views for a single flat screen, in mono or in any stereo mode. */
export const screenViews: ViewLayout = (canvas, { slide, fit }, stereo) => {
  const [first, second]: readonly [Eye, Eye] = stereo.on && stereo.swapped ? ['right', 'left'] : ['left', 'right'];
  const halves = halvesOf(canvas, slide, stereo);
  if (halves) {
    const { areas, squeeze, leftEyeFirst } = halves;
    const shape = { ...slide, width: slide.width * squeeze.width, height: slide.height * squeeze.height };
    return areas.map((area, index) =>
      viewOf(frameSlide(area, shape, fit), slide, (index === 0) === leftEyeFirst ? first : second, stereo),
    );
  }
  const framing = frameSlide({ x: 0, y: 0, ...canvas }, slide, fit);
  const eyes =
    !stereo.on || stereo.mode === 'LEFT_EYE' ? [first] : stereo.mode === 'RIGHT_EYE' ? [second] : [first, second];
  return eyes.map((eye, index) => ({ ...viewOf(framing, slide, eye, stereo), lens: index === 0 ? 'left' : 'right' }));
};

/**
 * Returns the view's projection matrix. The rotation goes here rather than on the camera so that lights, which are in
 * eye space, look the same on every screen of a room.
 */
export function projectionOf({ frustum, rotation }: EyeView, near: number, far: number): Matrix4 {
  const { left, right, top, bottom } = frustum;
  return new Matrix4()
    .makePerspective(left * near, right * near, top * near, bottom * near, near, far)
    .multiply(new Matrix4().makeRotationFromQuaternion(rotation).transpose());
}

/** Returns the distance from a pixel to a rectangle, which is 0 if the pixel is inside it. */
export function distanceToRectangle({ x, y, width, height }: Rectangle, pixelX: number, pixelY: number): number {
  return Math.hypot(Math.max(0, x - pixelX, pixelX - x - width), Math.max(0, y - pixelY, pixelY - y - height));
}

/**
 * Returns the ray through a pixel, in eye space. Where views overlap, both eyes see the pointer, so their rays are
 * averaged.
 */
export function rayThrough(views: readonly EyeView[], pixelX: number, pixelY: number, eyeScale: number): Ray {
  const ray = new Ray(new Vector3(), new Vector3());
  for (const { viewport, frustum, position, rotation } of views) {
    const [across, up] = [(pixelX - viewport.x) / viewport.width, (pixelY - viewport.y) / viewport.height];
    const x = frustum.left + (frustum.right - frustum.left) * across;
    const y = frustum.bottom + (frustum.top - frustum.bottom) * up;
    ray.origin.addScaledVector(position, eyeScale / views.length);
    ray.direction.add(new Vector3(x, y, -1).applyQuaternion(rotation));
  }
  ray.direction.normalize();
  return ray;
}

/** The ray that is used to find the object under a pixel. */
export interface PickRay {
  /** The ray in eye space, whose origin is midway between the two eyes. */
  readonly ray: Ray;
  /** The eye that sees the pixel, or the first one drawn if both do. */
  readonly eye: Eye;
  /**
   * Returns the ray for one object. In split stereo it differs from `ray` for objects that ignore the view, such as
   * those with `hud`.
   */
  rayFor(object: ShowObject): Ray;
}

/** A position in device pixels, measured from the display's top left corner. */
export interface ScreenPixel {
  readonly column: number;
  readonly row: number;
}
