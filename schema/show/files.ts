import { kindOf } from '../objects/kinds.ts';
import { type UsedFile, usedAs } from '../objects/object-kind.ts';
import type { Action, Item, Show } from './show.ts';

/** Lists every file that the show names, once for each place that names it. */
export function fileNamesOf(show: Pick<Show, 'items' | 'theme' | 'includes'>): UsedFile[] {
  const used = new Map<string, UsedFile>();
  const fonts = Object.values(show.theme?.fonts ?? {}).flatMap((font) =>
    typeof font === 'string' ? [] : usedAs('font', font),
  );
  const includes = (show.includes ?? []).flatMap((file) => usedAs('include', file));
  for (const entry of [...includes, ...fonts, ...show.items.flatMap(filesOfItem)]) {
    const { name, at } = entry.file;
    used.set(`${at.file}:${at.line}:${at.column}:${entry.use}:${name}`, entry);
  }
  return [...used.values()];
}

function filesOfItem(item: Item): UsedFile[] {
  if (item.kind === 'timeout' || item.kind === 'change') return [];
  if (item.kind === 'key-binding') return filesOfAction(item.action);
  return [
    ...kindOf(item).files(item),
    ...usedAs('path', item.placement.path?.file),
    ...usedAs('material', item.placement.material),
    ...item.actions.flatMap(filesOfAction),
  ];
}

function filesOfAction(action: Action): UsedFile[] {
  return action.kind === 'load' ? usedAs('show', action.file) : [];
}
