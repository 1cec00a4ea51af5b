/**
 * Draws texts, pictures and movies that face the screen on a 2D canvas, which lies over the WebGL one. Without a
 * graphics card that is a copy of their pixels, where WebGL would run a shader for each.
 */
import { Matrix4, Vector4 } from 'three';
import type { Color } from '../../schema/show/show.ts';
import type { Size } from '../../schema/show/size.ts';
import { type EyeView, projectionOf } from '../camera/eye-views.ts';
import { EYE_LAYER, eyeScaleOf } from '../camera/eyes.ts';
import type { Rectangle } from '../camera/framing.ts';
import type { Quad, QuadImage } from '../scene/quad.ts';
import type { SceneObject } from '../scene/scene-object.ts';

export interface Picture {
  readonly size: Size;
  readonly views: readonly EyeView[];
  /** Each is drawn over the one before. */
  readonly passes: readonly (readonly SceneObject[])[];
  readonly viewScale: number;
  readonly slideColor: Color;
  readonly marginColor: Color;
}

interface Placed extends QuadImage {
  /** From the unit square, with its origin at the top left, to the canvas. */
  readonly place: readonly [a: number, b: number, c: number, d: number, e: number, f: number];
}

/** What is left by rounding of a slant that should be none, as a share of the depth or in pixels. */
const NO_SLANT = 1e-6;
/** Below this scale, four pixels no longer stand for all that lie between them. */
const MIPMAP_SCALE = 0.45;

/** Whether it may need WebGL, as far as the show tells. */
export function mayNeedWebGL({ object, content }: SceneObject): boolean {
  const { rotate, spin, path, material } = object.placement;
  return !content.quads || rotate[0] !== 0 || spin[0] !== 0 || path !== null || material !== null;
}

/** Null unless it is parallel to the screen, and before the eye. */
function placeOf(toClip: Matrix4, viewport: Rectangle, canvas: Size, moves: boolean): Placed['place'] | null {
  const cornerAt = (x: number, z: number): Vector4 => new Vector4(x, 0, z, 1).applyMatrix4(toClip);
  const corners = [cornerAt(0, 1), cornerAt(1, 1), cornerAt(0, 0)];
  const depth = corners[0]?.w ?? 0;
  if (!corners.every(({ w }) => Math.abs(w - depth) < NO_SLANT * depth)) return null;
  const [left = 0, top = 0, right = 0, rightY = 0, bottomX = 0, bottom = 0] = corners.flatMap(({ x, y, w }) => [
    viewport.x + ((x / w + 1) / 2) * viewport.width,
    canvas.height - viewport.y - ((y / w + 1) / 2) * viewport.height,
  ]);
  const upright = Math.abs(rightY - top) < NO_SLANT && Math.abs(bottomX - left) < NO_SLANT;
  if (moves || !upright) return [right - left, rightY - top, bottomX - left, bottom - top, left, top];
  // On whole pixels, pictures that meet show no seam.
  const [x, y] = [Math.round(left), Math.round(top)];
  return [Math.round(right) - x, 0, 0, Math.round(bottom) - y, x, y];
}

/** From the back to the front. Null for each that needs WebGL. */
function imagesIn(view: EyeView, { passes, viewScale, size }: Picture): (Placed | null)[] {
  if (view.rotation.w !== 1) return [null];
  const projection = projectionOf(view, 1, 2);
  const ordered = passes.flatMap((pass) => pass.toSorted((a, b) => a.group.renderOrder - b.group.renderOrder));
  return ordered.flatMap(({ object, content }) => {
    if (!content.quads) return [null];
    const toEye = new Matrix4().makeTranslation(view.position.clone().multiplyScalar(-eyeScaleOf(object, viewScale)));
    const seen = ({ visible, layers }: Quad): boolean =>
      visible && (layers.isEnabled(0) || layers.isEnabled(EYE_LAYER[view.eye]));
    return content.quads.filter(seen).map(({ image, matrixWorld }) => {
      const toClip = projection.clone().multiply(toEye).multiply(matrixWorld);
      const place = placeOf(toClip, view.viewport, size, Boolean(object.placement.path));
      return image && place && { ...image, place };
    });
  });
}

export class Canvas2DRenderer {
  readonly canvas: HTMLCanvasElement;
  readonly #context: CanvasRenderingContext2D;

  constructor(canvas: HTMLCanvasElement) {
    this.canvas = canvas;
    // The second option keeps it off the emulated graphics card.
    this.#context = canvas.getContext('2d', { alpha: false, willReadFrequently: true }) as CanvasRenderingContext2D;
  }

  /** False, having drawn nothing, if anything in the picture needs WebGL. */
  draw(picture: Picture): boolean {
    const { size, views } = picture;
    const images = views.map((view) => imagesIn(view, picture));
    if (images.some((ofView) => ofView.includes(null))) return false;
    if (this.canvas.width !== size.width || this.canvas.height !== size.height) Object.assign(this.canvas, size);
    const context = this.#context;
    const fill = ({ x, y, width, height }: Rectangle, [red, green, blue]: Color): void => {
      context.beginPath();
      context.rect(x, size.height - y - height, width, height);
      context.fillStyle = `rgb(${red * 255} ${green * 255} ${blue * 255})`;
      context.fill();
    };
    if (!views.some(({ viewport }) => viewport.width === size.width && viewport.height === size.height))
      fill({ x: 0, y: 0, ...size }, picture.marginColor);
    for (const [index, { viewport }] of views.entries()) {
      context.save();
      fill(viewport, picture.slideColor);
      context.clip();
      for (const image of images[index] ?? []) if (image) this.#drawImage(image);
      context.restore();
    }
    return true;
  }

  #drawImage({ pixels, width, height, region: [x0, y0, x1, y1], place, brightness, opacity }: Placed): void {
    const context = this.#context;
    const [across, down] = [(x1 - x0) * width, (y1 - y0) * height];
    const [a, b, c, d, e, f] = place;
    const scale = Math.min(Math.hypot(a, b) / across, Math.hypot(c, d) / down);
    context.imageSmoothingQuality = scale < MIPMAP_SCALE ? 'medium' : 'low';
    context.globalAlpha = Math.max(0, opacity);
    context.filter = brightness === 1 ? 'none' : `brightness(${brightness})`;
    context.setTransform(a / across, b / across, c / down, d / down, e, f);
    context.drawImage(pixels, x0 * width, (1 - y1) * height, across, down, 0, 0, across, down);
  }
}
