/** The page uses these functions. They do not import the table of kinds, so that the page need not load every tag. */
import { plainText } from '../common/rich-text.ts';
import type { FileName, Item, ItemId, Label, Model, PartButton, Show, ShowObject, Volume } from './show.ts';

/** Lists the items from the bottom of a stack up to `top`, which is the order in which the show names them. */
export function stackOf(show: Pick<Show, 'items'>, top: ItemId | null): Item[] {
  const stack: Item[] = [];
  for (let item = show.items[top ?? -1]; item; item = show.items[item.below ?? -1]) stack.push(item);
  return stack.reverse();
}

export function isObject(item: Item): item is ShowObject {
  return 'placement' in item;
}

/** Whether the object goes wherever another one goes, and so takes no room in a layout. */
export function isAttached(object: ShowObject): object is Label | PartButton {
  return 'of' in object;
}

export function objectsOf(show: Pick<Show, 'items'>, top: ItemId | null): ShowObject[] {
  return stackOf(show, top).filter(isObject);
}

/**
 * Returns the file, or the name of the built-in shape, that an object shows. Messages name it. An object that replaces
 * one with the same subject, from one layer to the next, carries on its motion.
 */
function subjectOf(object: ShowObject): FileName | string | null {
  switch (object.kind) {
    case 'background':
      return object.file;
    case 'picture':
      return object.left.file;
    case 'model':
    case 'volume':
      return object.source;
    case 'text':
    case 'rich-text':
    case 'graph':
    case 'label':
    case 'part-button':
      return null;
  }
}

/** Returns the file that an object shows, which for a stereo pair is the left one. Texts and built-in shapes have none. */
export function mainFileOf(object: ShowObject): FileName | null {
  const subject = subjectOf(object);
  return typeof subject === 'string' ? null : subject;
}

/** Returns the name of the file or built-in shape that an object shows. */
export function subjectNameOf(object: ShowObject): string | null {
  const subject = subjectOf(object);
  return typeof subject === 'string' ? subject : (subject?.name ?? null);
}

/** Returns the words that an object shows, for screen readers and search, or null if it is not made of words. */
export function textOf(object: ShowObject): string | null {
  switch (object.kind) {
    case 'text':
      return object.text;
    case 'rich-text':
    case 'label':
      return plainText(object.blocks);
    case 'part-button':
    case 'graph':
    case 'background':
    case 'picture':
    case 'model':
    case 'volume':
      return null;
  }
}

/** Whether the object has depth, so that it can be seen from a side, cut and turned. */
export function isSolid(object: ShowObject): object is Model | Volume {
  return object.kind === 'model' || object.kind === 'volume';
}

/** Lists the properties for which the object has a `$name`. */
export function propertyNamesOf(object: ShowObject): string[] {
  const values = [
    ...(object.kind === 'picture' ? [object.left.volumeProperty, object.right?.volumeProperty] : []),
    ...(isSolid(object) ? (object.regionProperties ?? []) : []),
    ...(object.kind === 'volume' ? Object.values(object.numbers) : []),
  ];
  return values.filter((value) => typeof value === 'string');
}

export function isTitle(object: ShowObject): boolean {
  return 'role' in object && object.role === 'title';
}
