/** Groups a show's objects into runs. A run is all that shows from one fresh layer up to the next `clean_layer`. */
import { isObject } from '../../schema/show/items.ts';
import type { ItemId, Show, ShowObject, Slide } from '../../schema/show/show.ts';

export interface Run {
  /** This is null for objects that no layer shows. */
  readonly slide: Slide | null;
  /** The objects are in the order in which they were read. */
  readonly objects: ShowObject[];
}

const runsByShow = new WeakMap<Show, Map<ItemId, Run>>();

/** Layers that build on one another share the item at the bottom of their stacks, and so the run of that item. */
function runsOf({ items, slides, holdingSlide }: Show): Map<ItemId, Run> {
  const runs = new Map<ItemId, Run>();
  const addStack = (top: ItemId | null, slide: Slide | null): void => {
    const ids: ItemId[] = [];
    let id = top;
    for (; id !== null && !runs.has(id); id = items[id]?.below ?? null) ids.push(id);
    const run = runs.get(id ?? -1) ?? { slide, objects: [] };
    for (const each of ids) runs.set(each, run);
  };
  for (const slide of holdingSlide ? [...slides, holdingSlide] : slides)
    for (const { top } of slide.layers) addStack(top, slide);
  // A timeout's objects form a run of their own, in the colours of its slide.
  for (const item of items) {
    const slide = runs.get(item.id)?.slide;
    if (item.kind === 'timeout') addStack(item.top, slide ? { ...slide, layout: undefined } : null);
  }
  for (const { id } of items.toReversed()) addStack(id, null);
  for (const object of items.filter(isObject)) runs.get(object.id)?.objects.push(object);
  return runs;
}

export function runOf(show: Show, object: ShowObject): Run {
  const runs = runsByShow.get(show) ?? runsOf(show);
  runsByShow.set(show, runs);
  return runs.get(object.id) ?? { slide: null, objects: [object] };
}
