/** What the painter draws: a list of views, each one eye's picture in one part of the canvas. */
import { Matrix4, Quaternion, Ray, Vector3 } from 'three';
import type { ShowObject } from '../../schema/show/show.ts';
import type { Size } from '../../schema/show/size.ts';
import type { Settings, SlideGeometry } from '../protocol/session.ts';
import type { Stereo } from '../protocol/stereo.ts';
import type { Eye } from './eyes.ts';
import { type Framing, frameSlide, type Rectangle } from './framing.ts';
import { halvesOf } from './stereo-split.ts';

/** The edges of a viewport, one metre in front of the eye. */
export interface Frustum {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

export interface EyeView extends Framing {
  /** Whose layer it shows. */
  readonly eye: Eye;
  /** Where a mode mixes two pictures, the one that it is part of. */
  readonly lens?: Eye;
  /** In eye space, which is that of the point between the eyes. */
  readonly position: Vector3;
  /** From the frustum's axes to those of eye space, for a wall that does not face the viewer. */
  readonly turn: Quaternion;
  readonly frustum: Frustum;
}

/** The views of a canvas, in the order of drawing. */
export type ViewLayout = (canvas: Size, settings: Pick<Settings, 'slide' | 'fit'>, stereo: Stereo) => EyeView[];

function viewOf(framing: Framing, slide: SlideGeometry, eye: Eye, stereo: Stereo): EyeView {
  const offsetMetres = stereo.on ? (stereo.eyeSeparationMetres / 2) * (eye === 'left' ? -1 : 1) : 0;
  const shear = stereo.converged ? -offsetMetres / slide.distance : 0;
  const halfWidth = (slide.width / slide.distance / 2) * (framing.viewport.width / framing.slide.width);
  const halfHeight = (slide.height / slide.distance / 2) * (framing.viewport.height / framing.slide.height);
  return {
    ...framing,
    eye,
    position: new Vector3(offsetMetres, 0, 0),
    turn: new Quaternion(),
    frustum: { left: shear - halfWidth, right: shear + halfWidth, bottom: -halfHeight, top: halfHeight },
  };
}

/** One flat screen, in mono or any stereo mode. */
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

/** The turn goes here and not on the camera, so that lights, which are in eye space, are the same on every wall. */
export function projectionOf({ frustum, turn }: EyeView, near: number, far: number): Matrix4 {
  const { left, right, top, bottom } = frustum;
  return new Matrix4()
    .makePerspective(left * near, right * near, top * near, bottom * near, near, far)
    .multiply(new Matrix4().makeRotationFromQuaternion(turn).transpose());
}

/** 0 inside it. */
export function pixelsFrom({ x, y, width, height }: Rectangle, pixelX: number, pixelY: number): number {
  return Math.hypot(Math.max(0, x - pixelX, pixelX - x - width), Math.max(0, y - pixelY, pixelY - y - height));
}

/** In eye space. Of views that overlap, the pointer is midway between, as it is itself seen by both eyes. */
export function rayThrough(views: readonly EyeView[], pixelX: number, pixelY: number, eyeScale: number): Ray {
  const ray = new Ray(new Vector3(), new Vector3());
  for (const { viewport, frustum, position, turn } of views) {
    const [across, up] = [(pixelX - viewport.x) / viewport.width, (pixelY - viewport.y) / viewport.height];
    const x = frustum.left + (frustum.right - frustum.left) * across;
    const y = frustum.bottom + (frustum.top - frustum.bottom) * up;
    ray.origin.addScaledVector(position, eyeScale / views.length);
    ray.direction.add(new Vector3(x, y, -1).applyQuaternion(turn));
  }
  ray.direction.normalize();
  return ray;
}

/** What lies under a pixel. */
export interface PickRay {
  /** In eye space, which is that of the point between the eyes. */
  readonly ray: Ray;
  /** Where both eyes share the pixel, the first of them. */
  readonly eye: Eye;
  /** The ray for one object. In a split it differs from `ray` for those that ignore the view, such as `hud`'s. */
  rayFor(object: ShowObject): Ray;
}

/** In device pixels, from the display's top left. */
export interface ScreenPixel {
  readonly column: number;
  readonly row: number;
}
