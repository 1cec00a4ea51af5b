/** Adds objects to a layer. What each kind of object holds is decided in `schema/objects/`. */

import type { Tag } from '../language/tags.ts';
import { backgroundOf } from '../objects/background.ts';
import { OBJECT_TAGS, type ObjectTagName, type ShowObject } from '../objects/kinds.ts';
import type { NewObject, ReadContext } from '../objects/object-kind.ts';
import { titleOf } from '../objects/text.ts';
import { pushItem, type Stack, type State, spend, type Target, takeActions } from './state.ts';

/** Adds the object that `read` makes, if it makes one. */
export function addObject(
  state: State,
  target: Target,
  read: (context: ReadContext) => NewObject<ShowObject> | null,
): void {
  const object = read({
    id: state.output.items.length,
    textStyle: state.styles.text,
    cursor: state.cursor,
    report: state.output.report,
    moveCursorTo(cursor) {
      state.cursor = cursor;
    },
    takeActions: () => takeActions(target),
    countCharacters: (count, at) => spend(state, 'characters', count, at),
  });
  if (object) pushItem(state, target.stack, object);
}

/** Reads `tag` as the object tag called `name`. The two differ for shorthands such as `<bullets>`. */
export function addObjectTag(state: State, target: Target, tag: Tag, name: ObjectTagName): void {
  addObject(state, target, (context) => OBJECT_TAGS[name].read?.(tag, context) ?? null);
}

/** Adds the background and the title that are in force, with which every fresh layer starts. */
export function addBackgroundAndTitle(state: State, stack: Stack): void {
  const { background, title } = state;
  if (background) {
    spend(state, 'characters', background.name.length, background.at);
    pushItem(state, stack, backgroundOf(background, state.backgroundIsHud));
  }
  if (title) {
    spend(state, 'characters', title.sourceCharacters, title.at);
    addObject(state, { stack, buttons: [] }, (context) => titleOf(title.text, title.at, state.styles.title, context));
  }
}
