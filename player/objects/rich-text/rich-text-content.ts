import { Vector3 } from 'three';
import type { RichText, ShowObject } from '../../../schema/show/show.ts';
import { centerOfArea, worldPoint } from '../../camera/space.ts';
import { misfitProblem } from '../../layout/misfit.ts';
import type { Place } from '../../layout/parts.ts';
import type { Detail, LoadContext, ObjectContent } from '../../scene/object-content.ts';
import { layOutRichText } from '../../text/rich/lay-out.ts';
import { fill, type Mark } from '../../text/rich/marks.ts';
import { type Grid, rasterContent } from '../text/raster.ts';
import { inkOf, paintMarks } from './paint.ts';
import { paletteFor, resourcesOf, type TextResources } from './resources.ts';

/** Leaves out what lies below `height`. A line goes whole or not at all, and a panel is shortened. */
function cutAt(marks: readonly Mark[], height: number): Mark[] {
  return marks.flatMap((mark) => {
    if (mark.kind === 'fill' && mark.ink === 'panel' && mark.y + 2 < height)
      return { ...mark, height: Math.min(mark.height, height - mark.y) };
    const foot = mark.y + (mark.kind === 'words' ? mark.ascent : mark.kind === 'line' ? 0 : mark.height);
    return foot <= height ? mark : [];
  });
}

function marksOf(
  text: RichText,
  { area, misfit, decorations = [] }: Place,
  { em, room }: NonNullable<Place['text']>,
  resources: TextResources,
): Mark[] {
  const { marks } = layOutRichText(text, room, resources);
  const behind = decorations.map(({ ink, x, y, width, height }) =>
    fill(ink, (x - area.x) / em, (y - area.y) / em, width / em, height / em, ink === 'accent' ? height / em / 2 : 0),
  );
  return [...behind, ...(misfit === 'tall' ? cutAt(marks, area.height / em) : marks)];
}

async function decodePictures(
  marks: readonly Mark[],
  grid: Grid,
  { pictures }: TextResources,
): Promise<Map<Mark, ImageBitmap>> {
  const bitmaps = new Map<Mark, ImageBitmap>();
  for (const mark of marks) {
    const size = { width: mark.width * grid.pixelsPerEmX, height: mark.height * grid.pixelsPerEmY };
    const bitmap = mark.kind === 'picture' && (await pictures.get(mark.name)?.decode(size));
    if (bitmap) bitmaps.set(mark, bitmap);
  }
  return bitmaps;
}

/** Draws a rich text into a texture on a quad. The local coordinates are in ems, from the top left corner of its area. */
export async function loadRichTextContent(
  text: RichText,
  detail: Detail,
  context: LoadContext,
): Promise<ObjectContent> {
  const { slide, show } = context;
  const owner = (show.items[text.partOf ?? -1] ?? text) as ShowObject;
  const [resources, place, ownerPlace] = await Promise.all([
    resourcesOf(text, context),
    context.placeOf(text),
    context.placeOf(owner),
  ]);
  if (!place?.text) throw new Error('it has no place on the slide');
  const { area, misfit, onTop } = place;
  if (misfit) context.report(misfitProblem(text, misfit), text.at);

  // A caption and the later parts of a text move about the same point as the object that they belong to.
  const position = place.anchor ?? centerOfArea(slide, (ownerPlace ?? place).area);
  const anchor = worldPoint(slide, text.placement.frame, position);
  const toCorner = new Vector3(
    area.x * slide.height - position[0] * slide.width,
    0,
    (1 - area.y - position[1]) * slide.height,
  );
  const marks = marksOf(text, place, place.text, resources);
  const palette = paletteFor(text, context, onTop);
  const draw = async (canvas: OffscreenCanvasRenderingContext2D, grid: Grid): Promise<void> => {
    const pictures = await decodePictures(marks, grid, resources);
    paintMarks(canvas, grid, marks, { fonts: resources.fonts, palette, pictures });
    for (const bitmap of pictures.values()) bitmap.close();
  };
  const artwork = {
    ink: inkOf(marks),
    origin: toCorner.add(anchor),
    emMetres: place.text.em * slide.height,
    opacity: 1,
    draw,
  };
  return {
    ...(await rasterContent(artwork, detail, context)),
    anchor,
    alignedAtAnchor: true,
    position,
    onTop,
    lines: marks.flatMap((mark) => (mark.kind === 'line' ? { ...mark, y: -mark.y, em: mark.height } : [])),
    links: marks.flatMap((mark) => (mark.kind === 'link' ? { ...mark, y: -mark.y - mark.height } : [])),
  };
}
