import { Matrix4, Object3D, Sphere, Vector3 } from 'three';
import type { Color, Text } from '../../../schema/show/show.ts';
import { worldPoint } from '../../camera/space.ts';
import type { Lease } from '../../scene/cache.ts';
import type { Detail, LoadContext, ObjectContent } from '../../scene/object-content.ts';
import { Quad } from '../../scene/quad.ts';
import { shrinkToFit, type UploadedTexture, uploadBitmap } from '../../scene/texture.ts';
import { PIXELS_PER_EM } from '../../text/layout.ts';
import { GLYPH_WIDTH } from '../../text/place-text.ts';
import type { TypesetText } from './typesetter.ts';
import { typeset } from './typesetter.ts';

/** The resolution, origin and size of the canvas that a text is drawn on. Lengths are in canvas pixels. */
interface Grid {
  readonly pixelsPerEmX: number;
  readonly pixelsPerEmY: number;
  /** The text's position on the canvas, measured from the lower left corner. */
  readonly originX: number;
  readonly originY: number;
  readonly width: number;
  readonly height: number;
}

const MARGIN_PIXELS = 2;
let rasters = 0;

/** Lines the canvas's pixels up with the screen's, so that the text is sharp when it is at rest in the home view. */
function gridFor(set: TypesetText, anchor: Vector3, { pixels, zoom }: Detail, { slide, renderer }: LoadContext): Grid {
  const { left, right, bottom, top } = set.layout.ink;
  const nearness = anchor.y > 0 ? slide.distance / anchor.y : 1;
  const perMetreX = (pixels.width / slide.width) * nearness * zoom;
  const perMetreY = (pixels.height / slide.height) * nearness * zoom;
  const em = Math.abs(set.emMetres);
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

function draw({ layout, typeface }: TypesetText, color: Color, grid: Grid): ImageBitmap {
  const canvas = new OffscreenCanvas(grid.width, grid.height);
  // `willReadFrequently` keeps the canvas on the CPU. A GPU canvas snaps glyphs to whole pixel rows, and is slow where
  // the GPU is emulated.
  const context = canvas.getContext('2d', { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  context.fillStyle = `color(srgb ${color[0]} ${color[1]} ${color[2]})`;
  const [scaleX, scaleY] = [(grid.pixelsPerEmX * GLYPH_WIDTH) / PIXELS_PER_EM, grid.pixelsPerEmY / PIXELS_PER_EM];
  for (const { text, x, y, rightToLeft } of layout.runs) {
    typeface.use(context, rightToLeft);
    const baseline = grid.height - grid.originY - y * grid.pixelsPerEmY;
    context.setTransform(scaleX, 0, 0, scaleY, grid.originX + x * grid.pixelsPerEmX, baseline);
    context.fillText(text, 0, 0);
  }
  return canvas.transferToImageBitmap();
}

/** Draws a text into a texture on a quad. The local coordinates are in ems, with the origin at the text's position. */
export async function loadTextContent(text: Text, detail: Detail, context: LoadContext): Promise<ObjectContent> {
  const set = await typeset(text, context);
  const anchor = worldPoint(context.slide, text.placement.frame, set.position);
  const { left, right, bottom, top } = set.layout.ink;
  const quad = new Quad();
  let lease: Lease<UploadedTexture> | null = null;

  const refine = async (wanted: Detail): Promise<void> => {
    if (set.layout.runs.length === 0 || set.emMetres === 0) return;
    const grid = gridFor(set, anchor, wanted, context);
    const raster = async (): Promise<UploadedTexture> => uploadBitmap(context.renderer, draw(set, text.color, grid));
    const next = await context.cache.lease(`text ${rasters++}`, raster, false);
    lease?.release();
    lease = next;
    quad.show(next.value.texture, 'premultiplied');
    quad.matrix
      .makeScale(grid.width / grid.pixelsPerEmX, 1, grid.height / grid.pixelsPerEmY)
      .setPosition(-grid.originX / grid.pixelsPerEmX, 0, -grid.originY / grid.pixelsPerEmY);
  };
  await refine(detail);
  const quads = lease ? [quad] : [];

  return {
    root: lease ? new Object3D().add(quad) : new Object3D(),
    rest: new Matrix4().makeScale(set.emMetres, set.emMetres, set.emMetres).setPosition(anchor),
    sphere: new Sphere(
      new Vector3(left + right, 0, bottom + top).multiplyScalar(0.5),
      Math.hypot(right - left, top - bottom) / 2,
    ),
    anchor,
    animated: false,
    quads,
    alignedAtAnchor: true,
    slideY: text.follows === null ? undefined : anchor.z / context.slide.height + 0.5,
    textures: () => (lease ? [lease.value.texture] : []),
    lines: set.layout.lines,
    update(frame) {
      const [red, green, blue, alpha] = frame.tint;
      quad.update({ ...frame, tint: [red, green, blue, alpha * text.color[3]] });
    },
    refine,
    dispose() {
      lease?.release();
      quad.release();
    },
  };
}
