import { groupBy } from '../common/lists.ts';
import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import type { Item, ItemId, Show } from './show.ts';

/** One attribute that names parts of a model. */
export interface PartNames {
  readonly model: ItemId;
  readonly kind: 'model' | 'change' | 'label' | 'part-button';
  readonly attribute: 'parts' | 'hide' | 'focus' | 'highlight' | 'part';
  readonly patterns: readonly string[];
  /** The position of the tag that has the attribute. */
  readonly at: SourcePosition;
}

function partNamesIn(item: Item): PartNames[] {
  const { kind, at } = item;
  if (kind === 'label' || kind === 'part-button')
    return [{ model: item.of, kind, attribute: 'part', patterns: item.parts, at }];
  if (kind !== 'model' && kind !== 'change') return [];
  const [model, values] = kind === 'model' ? [item.id, item] : [item.of, item.to];
  const attributes = ['parts', 'hide', 'focus', 'highlight'] as const;
  return attributes.map((attribute) => ({ model, kind, attribute, patterns: values[attribute] ?? [], at }));
}

const namesByShow = new WeakMap<Pick<Show, 'items'>, Map<ItemId, PartNames[]>>();

/** Lists every attribute that names parts of one model: its own, and those of its changes, labels and buttons. */
export function partNamesOf(show: Pick<Show, 'items'>, model: ItemId): readonly PartNames[] {
  const byModel =
    namesByShow.get(show) ??
    groupBy(
      show.items.flatMap(partNamesIn).filter(({ patterns }) => patterns.length > 0),
      (names) => names.model,
    );
  namesByShow.set(show, byModel);
  return byModel.get(model) ?? [];
}
