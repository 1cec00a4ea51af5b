import { Matrix4, Vector3 } from 'three';
import type { Graph, Placement } from '../../../schema/show/show.ts';
import { worldPoint } from '../../camera/space.ts';
import type { Drawing } from '../../protocol/media/typeset.ts';
import type { Detail, LoadContext } from '../../scene/object-content.ts';
import { WHOLE } from '../../scene/quad.ts';
import { ALIGN_FRACTION } from '../../text/layout.ts';
import { drawingOf } from '../../text/rich/graph-drawing.ts';
import type { Mark } from '../../text/rich/marks.ts';
import { graphPiece } from '../../text/rich/pieces.ts';
import { labelsIn } from '../../text/rich/typefaces.ts';
import type { FramedContent } from '../picture/quad-content.ts';
import { flatRest, placedIn } from '../picture/shape.ts';
import { loadFonts } from '../rich-text/fonts.ts';
import { paintMarks } from '../rich-text/paint.ts';
import { loadPieces } from '../rich-text/pieces.ts';
import { paletteFor } from '../rich-text/resources.ts';
import { type Artwork, rasterContent } from '../text/raster.ts';

export async function loadDrawing(graph: Graph, context: LoadContext): Promise<Drawing> {
  return drawingOf(graph, (await loadPieces(graph, context))(graphPiece(graph, context.show)));
}

/** Draws a graph into a texture on a quad. The local coordinates are in ems of its labels, from its top left corner. */
export async function loadGraphContent(graph: Graph, detail: Detail, context: LoadContext): Promise<FramedContent> {
  const { slide } = context;
  const [drawing, place] = await Promise.all([loadDrawing(graph, context), context.placeOf(graph)]);
  const fonts = await loadFonts(labelsIn(drawing), null, graph.at, context);
  const { width, height } = drawing;
  const placement = place ? placedIn(graph.placement, place, width / height, slide) : graph.placement;
  const restOf = (placed: Placement): Matrix4 =>
    flatRest(placed, height / width, slide).multiply(
      new Matrix4().makeScale(1 / width, 1 / width, 1 / height).setPosition(0, 0, 1),
    );
  const rest = restOf(placement);
  const marks: Mark[] = [{ kind: 'drawing', drawing, ink: 'text', x: 0, y: 0, width, height }];
  const materials = { fonts, palette: paletteFor(graph, context) };
  const artwork: Artwork = {
    ink: { left: 0, right: width, top: 0, bottom: -height },
    origin: new Vector3().setFromMatrixPosition(rest),
    emMetres: rest.getMaxScaleOnAxis(),
    opacity: 1,
    draw: (canvas, grid) => paintMarks(canvas, grid, marks, materials),
  };
  const lines = drawing.shapes.flatMap((shape) => {
    if (shape.kind !== 'label') return [];
    const x = shape.x - shape.width * ALIGN_FRACTION[shape.align];
    return { text: shape.text, x, y: -shape.y, width: shape.width, em: shape.size };
  });
  const { frame, position } = placement;
  return {
    ...(await rasterContent(artwork, detail, context)),
    rest,
    anchor: worldPoint(slide, frame, position),
    position,
    onTop: place?.onTop,
    lines,
    framing: { natural: { width, height }, region: WHOLE, restOf },
  };
}
