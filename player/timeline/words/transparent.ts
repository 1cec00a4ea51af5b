import { isAttached, stackOf } from '../../../schema/show/items.ts';
import type { ItemId, Show, ShowObject } from '../../../schema/show/show.ts';
import { layerOf } from '../steps/steps.ts';
import type { Step } from '../steps/when.ts';

/** Leaves out the objects whose `opacity` ends at 0 on this step, and their labels and captions. Nobody can read those. */
export function withoutTransparent(show: Show, step: Step, objects: readonly ShowObject[]): ShowObject[] {
  const opacities = new Map<ItemId | null, number | undefined>(
    objects.map(({ id, placement }) => [id, placement.opacity]),
  );
  for (const item of stackOf(show, layerOf(show, step).top))
    if (item.kind === 'change' && item.to.opacity !== undefined) opacities.set(item.of, item.to.opacity);
  const isGone = (id: ItemId | null): boolean => opacities.get(id) === 0;
  return objects.filter(
    (object) =>
      !isGone(('partOf' in object ? object.partOf : null) ?? object.id) && !(isAttached(object) && isGone(object.of)),
  );
}
