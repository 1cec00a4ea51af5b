import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import { isObject } from './items.ts';
import type { Command, Show } from './show.ts';

export function samePlace(a: SourcePosition, b: SourcePosition): boolean {
  return a.line === b.line && a.column === b.column;
}

/** Lists every command that the show can run, once for each place that names it, in the order of the file. */
export function commandsOf(show: Pick<Show, 'items' | 'slides'>): Command[] {
  const actions = show.items.flatMap((item) => {
    if (isObject(item)) return item.actions;
    return item.kind === 'key-binding' ? [item.action] : [];
  });
  const commands = [
    ...show.slides.flatMap(({ layers }) => layers.flatMap((layer) => layer.commands)),
    ...actions.flatMap((action) => (action.kind === 'run' ? [action.command] : [])),
  ];
  const byPlace = new Map(commands.map((command) => [`${command.at.line}:${command.at.column}`, command]));
  return [...byPlace.values()].sort((a, b) => a.at.line - b.at.line || a.at.column - b.at.column);
}
