/** Adds objects to a layer. What each kind of object holds is decided in `schema/objects/`. */

import { CAPTIONED } from '../common/attributes.ts';
import { get, NO_VALUES, type Values } from '../common/checked-tag.ts';
import { placementOf } from '../common/placement.ts';
import { inlinesOf, styledAttribute } from '../common/white-space.ts';
import type { Tag } from '../language/tags.ts';
import { backgroundOf } from '../objects/background.ts';
import { OBJECT_TAGS, type ObjectTagName, type ShowObject } from '../objects/kinds.ts';
import type { NewObject, ReadContext } from '../objects/object-kind.ts';
import { richTextOf } from '../objects/rich-text.ts';
import { titleOf } from '../objects/text.ts';
import { pushNamed } from './ids.ts';
import { include, pushItem, type Stack, type State, spend, type Target, takeActions } from './state.ts';

/** Adds the object that `read` makes, if it makes one, and the caption that its `values` give it. */
export function addObject(
  state: State,
  target: Target,
  read: (context: ReadContext) => NewObject<ShowObject> | null,
  values: Values = NO_VALUES,
): void {
  const object = read({
    id: state.output.items.length,
    textStyle: state.styles.text,
    cursor: state.cursor,
    laysOut: state.laysOut,
    themed: state.output.theme !== null,
    report: state.output.report,
    include: (file, extensions) => include(state.output, file, extensions),
    moveCursorTo(cursor) {
      state.cursor = cursor;
    },
    takeActions: () => takeActions(target),
    countCharacters: (count, at) => spend(state, 'characters', count, at),
  });
  if (!object) return;
  const id = pushNamed(state, target.stack, object, values);
  const caption = get(values, CAPTIONED.caption);
  if (caption !== null) addCaption(state, target.stack, caption, { ...object, id });
}

function addCaption(
  state: State,
  stack: Stack,
  caption: string,
  { id, at, actions, placement }: Pick<ShowObject, 'id' | 'at' | 'actions' | 'placement'>,
): void {
  if (placement.frame === 'model') {
    const message = 'A caption is not drawn under an object in the model frame, though screen readers say it';
    state.output.report('no-effect', at, message, 'Use alt, and a text with a box.');
    return;
  }
  // The caption fades and moves with its object, but does not turn with it.
  const { spin, rotate } = placementOf(NO_VALUES, placement.position);
  const { seenFrom, ...followed } = { ...placement, spin, rotate };
  const blocks = [{ kind: 'paragraph', inlines: inlinesOf(styledAttribute(caption)) } as const];
  const text = richTextOf('caption', blocks, at, NO_VALUES, followed);
  pushItem(state, stack, { ...text, partOf: id, actions, alt: '' });
}

/** Reads `tag` as the object tag called `name`. The two differ for shorthands such as `<bullets>`. */
export function addObjectTag(state: State, target: Target, tag: Tag, name: ObjectTagName): void {
  addObject(state, target, (context) => OBJECT_TAGS[name].read?.(tag, context) ?? null, tag.values);
}

/** Adds the background and the title that are in force, with which every fresh layer starts. */
export function addBackgroundAndTitle(state: State, stack: Stack): void {
  const { title, output } = state;
  const background = state.background ?? (state.backgroundColor ? null : output.theme?.background);
  if (background) {
    spend(state, 'characters', background.name.length, background.at);
    // The theme's own picture stays put when the view is turned, as its colour does.
    const isHud = state.backgroundIsHud || !state.background;
    pushItem(state, stack, backgroundOf(background, isHud, output.theme !== null));
  }
  if (title) {
    spend(state, 'characters', title.sourceCharacters, title.at);
    addObject(
      state,
      { stack, buttons: [] },
      (context) => titleOf(title, state.styles.title, context),
      state.styles.title,
    );
  }
}
