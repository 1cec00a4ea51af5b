import type { ItemId, Show, Text } from '../../../schema/show/show.ts';
import type { LoadContext } from '../../scene/object-content.ts';
import { cursorBelow, setText, type TextSetting } from '../../text/setting.ts';
import { loadTypeface, type Typeface } from './typeface.ts';

export interface SetText extends TextSetting {
  readonly typeface: Typeface;
}

export type Typesetter = (text: Text) => Promise<SetText>;

/**
 * Returns a function that loads a text's font and lays the text out. A text placed at the text cursor starts below the
 * one that it follows, so the texts before it are measured too, whether or not they are visible.
 */
export function typesetterOf(show: Show, context: LoadContext): Typesetter {
  const { slide } = context;
  const cursors = new Map<ItemId, Promise<number>>();

  const cursorAfter = (id: ItemId): Promise<number> => {
    const cursor = cursors.get(id) ?? set(show.items[id] as Text).then((before) => cursorBelow(before, slide));
    cursors.set(id, cursor);
    return cursor;
  };

  const set: Typesetter = async (text) => {
    const typeface = await loadTypeface(text, context);
    const cursorY = text.follows === null ? 0 : await cursorAfter(text.follows);
    return { typeface, ...setText(text, typeface, slide, cursorY) };
  };
  return set;
}
