import type { ItemId, Text } from '../../../schema/show/show.ts';
import type { LoadContext } from '../../scene/object-content.ts';
import { cursorBelow, type PlacedText, placeText } from '../../text/place-text.ts';
import { loadTypeface, type Typeface } from './typeface.ts';

export interface TypesetText extends PlacedText {
  readonly typeface: Typeface;
}

/** For each loaded show, this remembers the height of the cursor below each text that has been measured. */
const cursorsByShow = new WeakMap<LoadContext, Map<ItemId, Promise<number>>>();

function cursorAfter(id: ItemId, context: LoadContext): Promise<number> {
  const { show, slide } = context;
  const cursors = cursorsByShow.get(context) ?? new Map<ItemId, Promise<number>>();
  cursorsByShow.set(context, cursors);
  const cursor =
    cursors.get(id) ?? typeset(show.items[id] as Text, context).then((before) => cursorBelow(before, slide));
  cursors.set(id, cursor);
  return cursor;
}

/**
 * Loads a text's font and lays the text out. A text placed at the text cursor starts below the one that it follows, so
 * the texts before it are measured too, whether or not they are visible.
 */
export async function typeset(text: Text, context: LoadContext): Promise<TypesetText> {
  const typeface = await loadTypeface(text, context);
  const cursorY = text.follows === null ? 0 : await cursorAfter(text.follows, context);
  return { typeface, ...placeText(text, typeface, context.slide, cursorY) };
}
