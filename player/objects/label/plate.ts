/** Draws a label's words on an opaque plate with a rim, which keeps them legible on any background. */
import { Vector3 } from 'three';
import { contrastOf } from '../../../schema/common/theme.ts';
import type { Color, Label } from '../../../schema/show/show.ts';
import type { Size } from '../../../schema/show/size.ts';
import type { Detail, LoadContext, ObjectContent } from '../../scene/object-content.ts';
import { textOfLabel } from '../../text/rich/label-text.ts';
import { layOutRichText } from '../../text/rich/lay-out.ts';
import { fill, moved } from '../../text/rich/marks.ts';
import { wordsIn } from '../../text/rich/typefaces.ts';
import { paintMarks } from '../rich-text/paint.ts';
import { paletteFor, resourcesOf } from '../rich-text/resources.ts';
import { rasterContent } from '../text/raster.ts';

export interface Plate {
  /** Its coordinates are in ems, from the plate's top left corner. */
  readonly content: ObjectContent;
  readonly ems: Size;
  /** The colour of the line, and that of the edge which sets the line off from what is behind it. */
  readonly colors: readonly [Color, Color];
}

/** These lengths are in ems. Lines wrap at a width between the first two, or at the longest word up to the third. */
const [MIN_WIDTH, MAX_WIDTH, MAX_WORD] = [6, 11, 16];
const [PAD_X, PAD_Y, RADIUS, RIM] = [0.55, 0.24, 0.36, 0.07];

/** `em` is in heights of the slide, and `roomEms` is the width that the label can take without covering its object. */
export async function loadPlate(
  label: Label,
  em: number,
  roomEms: number,
  detail: Detail,
  context: LoadContext,
): Promise<Plate> {
  const { slide } = context;
  const palette = paletteFor(label, context);
  const isButton = label.actions.length > 0;
  const ground = isButton ? palette.accent : palette.surface;
  const [ink] = [palette.text, palette.background].sort((a, b) => contrastOf(b, ground) - contrastOf(a, ground));
  const text = { ...textOfLabel(label), color: label.color ?? ink ?? null };
  const resources = await resourcesOf(text, context);
  const longest = wordsIn(text, resources)
    .flatMap((words) => words.text.split(/\s+/).map((word) => resources.advance(word, words.font)))
    .reduce((most, width) => (width < MAX_WORD ? Math.max(most, width) : most), 0);
  const width = Math.max(longest + 0.01, MIN_WIDTH, Math.min(MAX_WIDTH, roomEms - 2 * PAD_X));
  const laid = layOutRichText(text, { width, minScale: 1, align: 'left' }, resources);
  const ems = { width: laid.width + 2 * PAD_X, height: laid.height + 2 * PAD_Y };
  const marks = [
    fill(isButton ? palette.background : palette.accent, 0, 0, ems.width, ems.height, RADIUS),
    fill(ground, RIM, RIM, ems.width - 2 * RIM, ems.height - 2 * RIM, RADIUS - RIM),
    ...moved(laid.marks, PAD_X, PAD_Y),
  ];
  const content = await rasterContent(
    {
      ink: { left: 0, right: ems.width, top: 0, bottom: -ems.height },
      // The slide's corner lies on the corner of a pixel, so the words are sharp wherever the label's corner does.
      origin: new Vector3(-slide.width / 2, slide.distance, slide.height / 2),
      emMetres: em * slide.height,
      opacity: 1,
      draw: (canvas, grid) => paintMarks(canvas, grid, marks, { fonts: resources.fonts, palette }),
    },
    detail,
    context,
  );
  const lines = marks.flatMap((mark) => (mark.kind === 'line' ? { ...mark, y: -mark.y, em: mark.height } : []));
  return { content: { ...content, lines }, ems, colors: [palette.accent, palette.background] };
}
