import { mainFileOf, objectsOf } from '../../../schema/show/items.ts';
import type { ItemId, Show, ShowObject } from '../../../schema/show/show.ts';

const slidesByShow = new WeakMap<Show, Map<ItemId, number>>();

function slidesOfItems({ items, slides }: Show): Map<ItemId, number> {
  const found = new Map<ItemId, number>();
  for (const [index, { layers }] of slides.entries()) {
    for (const { top } of layers) {
      for (let id = top; id !== null && !found.has(id); id = items[id]?.below ?? null) found.set(id, index);
    }
  }
  return found;
}

/**
 * Returns a key for sharing a video element. Objects of one slide that can carry one movie on from layer to layer get
 * the same key, and any two that can show together get different keys.
 */
export function videoKeyOf(show: Show, object: ShowObject): string {
  const slides = slidesByShow.get(show) ?? slidesOfItems(show);
  slidesByShow.set(show, slides);
  const slide = slides.get(object.id);
  if (slide === undefined) return `item ${object.id}`;
  const namesOf = (each: ShowObject): (string | undefined)[] =>
    [mainFileOf(each), each.kind === 'picture' ? each.right?.file : null].map((file) =>
      file?.name.split(/[/\\]/).at(-1)?.toLowerCase(),
    );
  const own = namesOf(object);
  const earlier = objectsOf(show, object.below).filter((each) =>
    namesOf(each).some((name) => name && own.includes(name)),
  );
  return `slide ${slide} copy ${earlier.length}`;
}
