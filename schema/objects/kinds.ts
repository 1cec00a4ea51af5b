/** The table of the kinds of object. `player/objects/kinds.ts` must have a row for each, and the compiler checks that. */

import { PART_BUTTON_KIND } from './attached.ts';
import { BACKGROUND_KIND } from './background.ts';
import { GRAPH_KIND } from './graph.ts';
import { LABEL_KIND } from './label.ts';
import { MODEL_KIND } from './model.ts';
import type { ObjectKind, ObjectTag } from './object-kind.ts';
import { PICTURE_KIND } from './picture.ts';
import { RICH_TEXT_KIND } from './rich-text.ts';
import { TEXT_KIND } from './text.ts';
import { VOLUME_KIND } from './volume.ts';

const OBJECT_KINDS = {
  background: BACKGROUND_KIND,
  text: TEXT_KIND,
  'rich-text': RICH_TEXT_KIND,
  picture: PICTURE_KIND,
  graph: GRAPH_KIND,
  model: MODEL_KIND,
  volume: VOLUME_KIND,
  label: LABEL_KIND,
  'part-button': PART_BUTTON_KIND,
};

type Kinds = typeof OBJECT_KINDS;

/** An object of any kind in the table. */
export type ShowObject = Parameters<Kinds[keyof Kinds]['files']>[0];

export type ObjectTagName = { [Kind in keyof Kinds]: keyof Kinds[Kind]['tags'] }[keyof Kinds];

/** The tags of all kinds, by name. */
export const OBJECT_TAGS: Readonly<Record<ObjectTagName, ObjectTag<ShowObject>>> = Object.assign(
  {},
  ...Object.values(OBJECT_KINDS).map(({ tags }) => tags),
);

/** Returns the object's row in the table. */
export function kindOf({ kind }: ShowObject): ObjectKind<ShowObject, never> {
  return OBJECT_KINDS[kind];
}
