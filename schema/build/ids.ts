/** Keeps track of the objects that have an `id`. */
import { CHANGEABLE } from '../common/attributes.ts';
import { get, type Values } from '../common/checked-tag.ts';
import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import { excerpt } from '../diagnostics/report.ts';
import type { NewObject } from '../objects/object-kind.ts';
import { isObject } from '../show/items.ts';
import type { ItemId, ShowObject } from '../show/show.ts';
import { pushItem, type Stack, type State, spend } from './state.ts';

/** Lists a stack's objects that have an `id`, from `top` down. The walk counts towards the limit on a show's size. */
export function* namedBelow(state: State, top: ItemId | null, at: SourcePosition): Generator<ShowObject> {
  const { items } = state.output;
  for (let item = items[top ?? -1]; item; item = items[item.below ?? -1]) {
    spend(state, 'characters', 1, at);
    if (isObject(item) && item.name !== undefined) yield item;
  }
}

/** Adds an object to a stack, under the `id` that its `values` give it, if any. */
export function pushNamed(state: State, stack: Stack, object: NewObject<ShowObject>, values: Values): ItemId {
  const name = get(values, CHANGEABLE.id);
  if (name === null) return pushItem(state, stack, object);
  for (const other of state.namedInSlide.has(name) ? namedBelow(state, stack.top, object.at) : []) {
    if (other.name !== name) continue;
    const message = `The object on line ${other.at.line} has id="${excerpt(name)}" too; from here on, it means this one`;
    state.output.report('repeated-id', object.at, message, 'Give each an id of its own.');
    break;
  }
  state.namedInSlide.set(name, object.at);
  return pushItem(state, stack, { ...object, name });
}
