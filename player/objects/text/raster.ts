/** Draws text, or any other vector art, into a texture on a quad, and draws it again when it is seen larger. */

import { Matrix4, Object3D, Sphere, Vector3 } from 'three';
import type { Color } from '../../../schema/show/show.ts';
import type { Lease } from '../../scene/cache.ts';
import type { Detail, LoadContext, ObjectContent } from '../../scene/object-content.ts';
import { Quad } from '../../scene/quad.ts';
import { shrinkToFit, type UploadedTexture, uploadBitmap } from '../../scene/texture.ts';
import type { Box } from '../../text/layout.ts';

/** The resolution, origin and size of the canvas that a text is drawn on. Lengths are in canvas pixels. */
export interface Grid {
  readonly pixelsPerEmX: number;
  readonly pixelsPerEmY: number;
  /** The text's position on the canvas, measured from the lower left corner. */
  readonly originX: number;
  readonly originY: number;
  readonly width: number;
  readonly height: number;
}

export interface Artwork {
  /** The box around all that is drawn, in ems from `origin` with y up. It is null if nothing is. */
  readonly ink: Box | null;
  readonly origin: Vector3;
  readonly emMetres: number;
  readonly opacity: number;
  draw(canvas: OffscreenCanvasRenderingContext2D, grid: Grid): void | Promise<void>;
}

const MARGIN_PIXELS = 2;
let rasters = 0;

/** Lines the canvas's pixels up with the screen's, so that the text is sharp when it is at rest in the home view. */
function gridFor(
  ink: Box,
  { origin: anchor, emMetres }: Artwork,
  { pixels, zoom }: Detail,
  { slide, renderer }: LoadContext,
): Grid {
  const { left, right, bottom, top } = ink;
  const nearness = anchor.y > 0 ? slide.distance / anchor.y : 1;
  const perMetreX = (pixels.width / slide.width) * nearness * zoom;
  const perMetreY = (pixels.height / slide.height) * nearness * zoom;
  const em = Math.abs(emMetres);
  const room = 4 * MARGIN_PIXELS;
  const wanted = { width: (right - left) * em * perMetreX + room, height: (top - bottom) * em * perMetreY + room };
  const shrink = shrinkToFit(wanted, renderer);
  const scale = shrink < 1 ? shrink * 0.99 : 1;
  const [pixelsPerEmX, pixelsPerEmY] = [em * perMetreX * scale, em * perMetreY * scale];

  const fraction = (pixel: number): number => pixel - Math.floor(pixel);
  const originX = Math.ceil(-left * pixelsPerEmX) + MARGIN_PIXELS + fraction(anchor.x * perMetreX + pixels.width / 2);
  const originY =
    Math.ceil(-bottom * pixelsPerEmY) + MARGIN_PIXELS + fraction(anchor.z * perMetreY + pixels.height / 2);
  const width = Math.ceil(originX + right * pixelsPerEmX) + MARGIN_PIXELS;
  const height = Math.ceil(originY + top * pixelsPerEmY) + MARGIN_PIXELS;
  return { pixelsPerEmX, pixelsPerEmY, originX, originY, width, height };
}

export function cssColor([red, green, blue, alpha]: Color): string {
  return `color(srgb ${red} ${green} ${blue} / ${alpha})`;
}

async function bitmapOf(artwork: Artwork, grid: Grid): Promise<ImageBitmap> {
  const canvas = new OffscreenCanvas(grid.width, grid.height);
  // `willReadFrequently` keeps the canvas on the CPU. A GPU canvas snaps glyphs to whole pixel rows, and is slow where
  // the GPU is emulated.
  await artwork.draw(canvas.getContext('2d', { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D, grid);
  return canvas.transferToImageBitmap();
}

/** The content's local coordinates are in ems, from the artwork's origin. */
export async function rasterContent(artwork: Artwork, detail: Detail, context: LoadContext): Promise<ObjectContent> {
  const { ink, origin, emMetres, opacity } = artwork;
  const { left, right, bottom, top } = ink ?? { left: 0, right: 0, bottom: 0, top: 0 };
  const quad = new Quad();
  let lease: Lease<UploadedTexture> | null = null;

  const refine = async (wanted: Detail): Promise<void> => {
    if (!ink || emMetres === 0) return;
    const grid = gridFor(ink, artwork, wanted, context);
    const raster = async (): Promise<UploadedTexture> => uploadBitmap(context.renderer, await bitmapOf(artwork, grid));
    const next = await context.cache.lease(`text ${rasters++}`, raster, false);
    lease?.release();
    lease = next;
    quad.show(next.value.texture, 'premultiplied');
    quad.matrix
      .makeScale(grid.width / grid.pixelsPerEmX, 1, grid.height / grid.pixelsPerEmY)
      .setPosition(-grid.originX / grid.pixelsPerEmX, 0, -grid.originY / grid.pixelsPerEmY);
  };
  await refine(detail);

  return {
    root: lease ? new Object3D().add(quad) : new Object3D(),
    rest: new Matrix4().makeScale(emMetres, emMetres, emMetres).setPosition(origin),
    sphere: new Sphere(
      new Vector3(left + right, 0, bottom + top).multiplyScalar(0.5),
      Math.hypot(right - left, top - bottom) / 2,
    ),
    anchor: origin,
    animated: false,
    quads: lease ? [quad] : [],
    textures: () => (lease ? [lease.value.texture] : []),
    update(frame) {
      const [red, green, blue, alpha] = frame.tint;
      quad.update({ ...frame, tint: [red, green, blue, alpha * opacity] });
    },
    refine,
    dispose() {
      lease?.release();
      quad.release();
    },
  };
}
