/**
 * The 2D path draws texts, pictures and movies that face the screen on a 2D canvas, which lies over the WebGL one.
 * Without a graphics card this is much faster, because it copies pixels where WebGL would run a shader for each.
 */
import { Matrix4, Vector4 } from 'three';
import type { Color } from '../../schema/show/show.ts';
import type { Size } from '../../schema/show/size.ts';
import { type EyeView, projectionOf } from '../camera/eye-views.ts';
import { EYE_LAYER, eyeScaleOf } from '../camera/eyes.ts';
import type { Rectangle } from '../camera/framing.ts';
import type { Quad, QuadImage } from '../scene/quad.ts';
import type { SceneObject } from '../scene/scene-object.ts';

export interface Frame2D {
  readonly size: Size;
  readonly views: readonly EyeView[];
  /** The objects of each pass are drawn over those of the pass before. */
  readonly passes: readonly (readonly SceneObject[])[];
  readonly viewScale: number;
  readonly slideColor: Color;
  readonly marginColor: Color;
}

interface Placed extends QuadImage {
  /** The canvas transform that takes the unit square, with its origin at the top left, to where the image goes. */
  readonly place: readonly [a: number, b: number, c: number, d: number, e: number, f: number];
}

/** A slant below this is only a rounding error. It is used as a fraction of the depth, and also in pixels. */
const NO_SLANT = 1e-6;
/** An image that shrinks below this scale needs mipmaps, because bilinear filtering would skip some of its pixels. */
const MIPMAP_SCALE = 0.45;

/** Whether the object may need WebGL at some time, judging by its content and its attributes. */
export function mayNeedWebGL({ object, content }: SceneObject): boolean {
  const { rotate, spin, path, material } = object.placement;
  return !content.quads || rotate[0] !== 0 || spin[0] !== 0 || path !== null || material !== null;
}

/** Returns the quad's canvas transform, or null unless the quad is parallel to the screen and in front of the eye. */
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
  // Rounding to whole pixels leaves no seam between pictures that meet.
  const [x, y] = [Math.round(left), Math.round(top)];
  return [Math.round(right) - x, 0, 0, Math.round(bottom) - y, x, y];
}

/** Lists the view's images from back to front, with null for each one that needs WebGL. */
function imagesIn(view: EyeView, { passes, viewScale, size }: Frame2D): (Placed | null)[] {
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

/** The scene renderer offers each draft frame to this first, on a machine without a graphics card. */
export class Canvas2DRenderer {
  readonly canvas: HTMLCanvasElement;
  readonly #context: CanvasRenderingContext2D;
  /** Safari's canvas has no `filter`, and so cannot dim an image. */
  readonly #hasFilter: boolean;

  constructor(canvas: HTMLCanvasElement) {
    this.canvas = canvas;
    // `willReadFrequently` keeps the canvas on the CPU, away from the emulated graphics card.
    this.#context = canvas.getContext('2d', { alpha: false, willReadFrequently: true }) as CanvasRenderingContext2D;
    this.#hasFilter = 'filter' in this.#context;
  }

  /** Draws the frame and returns true. If anything in the frame needs WebGL, it draws nothing and returns false. */
  draw(frame: Frame2D): boolean {
    const { size, views } = frame;
    const images = views.map((view) => imagesIn(view, frame));
    const canDraw = (image: Placed | null): boolean => image !== null && (this.#hasFilter || image.brightness === 1);
    if (!images.every((ofView) => ofView.every(canDraw))) return false;
    if (this.canvas.width !== size.width || this.canvas.height !== size.height) Object.assign(this.canvas, size);
    const context = this.#context;
    const fill = ({ x, y, width, height }: Rectangle, [red, green, blue]: Color): void => {
      context.beginPath();
      context.rect(x, size.height - y - height, width, height);
      context.fillStyle = `rgb(${red * 255} ${green * 255} ${blue * 255})`;
      context.fill();
    };
    if (!views.some(({ viewport }) => viewport.width === size.width && viewport.height === size.height))
      fill({ x: 0, y: 0, ...size }, frame.marginColor);
    for (const [index, { viewport }] of views.entries()) {
      context.save();
      fill(viewport, frame.slideColor);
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
