import type { FileName, Item, ItemId, Show, ShowObject } from './show.ts';

/** The items from the bottom of a stack up to `top`: the order in which the show names them. */
export function stackOf(show: Pick<Show, 'items'>, top: ItemId | null): Item[] {
  const stack: Item[] = [];
  for (let item = show.items[top ?? -1]; item; item = show.items[item.below ?? -1]) stack.push(item);
  return stack.reverse();
}

export function isObject(item: Item): item is ShowObject {
  return 'placement' in item;
}

export function objectsOf(show: Pick<Show, 'items'>, top: ItemId | null): ShowObject[] {
  return stackOf(show, top).filter(isObject);
}

/** The file that an object shows: a pair's left one, and none for text or a built-in shape. */
export function mainFileOf(object: ShowObject): FileName | null {
  if (object.kind === 'picture') return object.left.file;
  if (object.kind === 'background') return object.file;
  return object.kind === 'model' && typeof object.source !== 'string' ? object.source : null;
}
