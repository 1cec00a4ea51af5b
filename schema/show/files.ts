import type { Action, FileName, Item, PictureSource, Show, ShowObject } from './show.ts';

export type FileUse = 'picture' | 'sequence' | 'pdf' | 'model' | 'font' | 'path' | 'material' | 'table' | 'show';

export interface UsedFile {
  readonly file: FileName;
  readonly use: FileUse;
}

/** Every file that the show names, once for each place that names it. */
export function fileNamesOf(show: Pick<Show, 'items'>): UsedFile[] {
  const used = new Map<string, UsedFile>();
  for (const entry of show.items.flatMap(filesOfItem)) {
    const { name, at } = entry.file;
    used.set(`${at.line}:${at.column}:${entry.use}:${name}`, entry);
  }
  return [...used.values()];
}

function filesOfItem(item: Item): UsedFile[] {
  if (item.kind === 'timeout') return [];
  if (item.kind === 'key-binding') return filesOfAction(item.action);
  return [
    ...contentOf(item),
    ...usedAs('path', item.placement.path?.file),
    ...usedAs('material', item.placement.material),
    ...item.actions.flatMap(filesOfAction),
  ];
}

function contentOf(object: ShowObject): UsedFile[] {
  switch (object.kind) {
    case 'background':
      return usedAs('picture', object.file);
    case 'text':
      return usedAs('font', object.font);
    case 'picture':
      return [object.left, object.right].flatMap(filesOfSource);
    case 'model':
      return [
        ...(typeof object.source === 'string' ? [] : usedAs('model', object.source)),
        ...usedAs('table', object.instances),
      ];
  }
}

function filesOfSource(source: PictureSource | null): UsedFile[] {
  return source ? usedAs(source.kind === 'image' ? 'picture' : source.kind, source.file) : [];
}

function filesOfAction(action: Action): UsedFile[] {
  return action.kind === 'load' ? usedAs('show', action.file) : [];
}

function usedAs(use: FileUse, file: FileName | null | undefined): UsedFile[] {
  return file ? [{ file, use }] : [];
}
