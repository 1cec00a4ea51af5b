import type { Color, Text } from '../../../schema/show/show.ts';
import { worldPoint } from '../../camera/space.ts';
import type { Detail, LoadContext, ObjectContent } from '../../scene/object-content.ts';
import { PIXELS_PER_EM, SHIFTS } from '../../text/layout.ts';
import { GLYPH_WIDTH } from '../../text/place-text.ts';
import { type Artwork, cssColor, type Grid, rasterContent } from './raster.ts';
import { type TypesetText, typeset } from './typesetter.ts';

function draw(
  { layout, typeface }: TypesetText,
  color: Color,
  canvas: OffscreenCanvasRenderingContext2D,
  grid: Grid,
): void {
  const [scaleX, scaleY] = [(grid.pixelsPerEmX * GLYPH_WIDTH) / PIXELS_PER_EM, grid.pixelsPerEmY / PIXELS_PER_EM];
  for (const { text, x, y, rightToLeft, style = {} } of layout.runs) {
    const { scale } = SHIFTS[style.shift ?? 'none'];
    typeface.variant(style).use(canvas, rightToLeft);
    canvas.fillStyle = cssColor(style.color ?? [color[0], color[1], color[2], 1]);
    const baseline = grid.height - grid.originY - y * grid.pixelsPerEmY;
    canvas.setTransform(scaleX * scale, 0, 0, scaleY * scale, grid.originX + x * grid.pixelsPerEmX, baseline);
    canvas.fillText(text, 0, 0);
  }
}

/** Draws a text into a texture on a quad. The local coordinates are in ems, with the origin at the text's position. */
export async function loadTextContent(text: Text, detail: Detail, context: LoadContext): Promise<ObjectContent> {
  const set = await typeset(text, context);
  const { layout, position, emMetres } = set;
  const artwork: Artwork = {
    ink: layout.runs.length > 0 ? layout.ink : null,
    origin: worldPoint(context.slide, text.placement.frame, position),
    emMetres,
    opacity: text.color[3],
    draw: (canvas, grid) => draw(set, text.color, canvas, grid),
  };
  const content = await rasterContent(artwork, detail, context);
  return { ...content, alignedAtAnchor: true, position, lines: layout.lines };
}
