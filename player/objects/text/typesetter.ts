import type { ItemId, RichText, Text } from '../../../schema/show/show.ts';
import type { LoadContext } from '../../scene/object-content.ts';
import { cursorBelow, type PlacedText, placeText } from '../../text/place-text.ts';
import { loadTypeface, type Typeface } from './typeface.ts';

export interface TypesetText extends PlacedText {
  readonly typeface: Typeface;
}

/** For each loaded show, this remembers the height of the cursor below each text that has been measured. */
const cursorsByShow = new WeakMap<LoadContext, Map<ItemId, Promise<number>>>();

async function findCursorAfter(text: Text | RichText, context: LoadContext): Promise<number> {
  if (text.kind === 'text') return cursorBelow(await typeset(text, context), context.slide);
  return (await context.placeOf(text))?.cursorBelow ?? 0;
}

export function cursorAfter(id: ItemId, context: LoadContext): Promise<number> {
  const cursors = cursorsByShow.get(context) ?? new Map<ItemId, Promise<number>>();
  cursorsByShow.set(context, cursors);
  const cursor = cursors.get(id) ?? findCursorAfter(context.show.items[id] as Text | RichText, context);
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
