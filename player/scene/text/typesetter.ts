import type { ItemId, Show, Text, Vec3 } from '../../../schema/show.ts';
import type { Workshop } from '../body.ts';
import { layOutText, type TextLayout } from './layout.ts';
import { loadTypeface, type Typeface } from './typeface.ts';

export interface SetText {
  readonly typeface: Typeface;
  readonly layout: TextLayout;
  /** With the text cursor resolved. */
  readonly position: Vec3;
  readonly emMetres: number;
}

export type Typesetter = (text: Text) => Promise<SetText>;

/** How far below a text's lowest ink the cursor goes, in that text's ems. */
const CURSOR_DROP = 1.5;
/** A size in pixels is taken as of Present3D's screen, so that the text is the same on every display. */
const SCREEN_HEIGHT_PIXELS = 1024;

/** Sets a show's texts. One at the cursor needs those before it measured, whether or not they show. */
export function typesetterOf(show: Show, workshop: Workshop): Typesetter {
  const { width, height } = workshop.slide;
  const cursors = new Map<ItemId, Promise<number>>();

  const cursorBelow = ({ position, layout, emMetres }: SetText): number =>
    position[1] + ((layout.ink.bottom - CURSOR_DROP) * emMetres) / height;

  const cursorAfter = (id: ItemId): Promise<number> => {
    const cursor = cursors.get(id) ?? set(show.items[id] as Text).then(cursorBelow);
    cursors.set(id, cursor);
    return cursor;
  };

  const set: Typesetter = async (text) => {
    const typeface = await loadTypeface(text, workshop);
    const [x, y, z] = text.placement.position;
    const size =
      text.sizeMode === 'screen' ? (text.characterSize / SCREEN_HEIGHT_PIXELS) * (1 - z) : text.characterSize;
    const emMetres = size * height;
    const layout = layOutText(
      text.text.replaceAll('\t', '\u2002'),
      (text.wrapWidth * width) / emMetres,
      text,
      typeface,
    );
    return {
      typeface,
      layout,
      emMetres,
      position: [x, text.follows === null ? y : y + (await cursorAfter(text.follows)), z],
    };
  };
  return set;
}
