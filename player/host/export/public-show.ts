/** Removes from a show what its audience does not see, before it is written into a site. */
import { fileNamesOf } from '../../../schema/show/files.ts';
import type { Action, Item, Show, Slide } from '../../../schema/show/show.ts';
import { fileTypeOf } from '../show/files/kinds.ts';
import { isAddress, unescaped } from '../util/location.ts';

/** Such a name may give away a folder outside the show's own, a server, a password or a signature. */
const PRIVATE_NAME = /^[/\\~]|\.\.[/\\]|\$\{|[:?]/;

/**
 * Returns the name of a file, without its folders and without any query. An address with no known extension gets a
 * plain name, because its last part may be a secret too.
 */
export function publicFileName(location: string): string {
  const address = location.trim().replaceAll('\\', '/');
  if (!isAddress(address)) return address.split('/').findLast(Boolean) ?? '';
  return fileTypeOf(address) ? unescaped(new URL(address).pathname).replace(/.*[/\\]/s, '') : 'file';
}

/** Gives each private name of a file in the show a different public one. Other names are kept. */
export function publicNamesOf(show: Show): (name: string) => string {
  const names = new Set(fileNamesOf(show).map(({ file }) => file.name));
  const taken = new Set(names);
  const renamed = new Map<string, string>();
  for (const name of [...names].filter((each) => PRIVATE_NAME.test(each))) {
    // In a show on the web, a relative name can have a query too.
    const plain = publicFileName(name.replace(/\?.*/s, ''));
    let unique = plain;
    for (let count = taken.size; taken.has(unique); count++) unique = `${count}/${plain}`;
    taken.add(unique);
    renamed.set(name, unique);
  }
  return (name) => renamed.get(name) ?? name;
}

function withoutCommand(action: Action): Action {
  return action.kind === 'run' ? { kind: 'jump', jump: action.jump } : action;
}

function publicItem(item: Item): Item {
  if (item.kind === 'timeout') return item;
  return item.kind === 'key-binding'
    ? { ...item, action: withoutCommand(item.action) }
    : { ...item, actions: item.actions.map(withoutCommand) };
}

function publicSlide(slide: Slide): Slide {
  return { ...slide, notes: '', layers: slide.layers.map((layer) => ({ ...layer, commands: [] })) };
}

/** Every kind of item holds its `FileName`s in fields of its own, so they are found by their shape. */
function withFilesRenamed(items: readonly Item[], rename: (name: string) => string): Item[] {
  return JSON.parse(JSON.stringify(items), (_key, value) =>
    typeof value?.name === 'string' && value.at && Object.keys(value).length === 2
      ? { ...value, name: rename(value.name) }
      : value,
  );
}

/**
 * Returns a copy of the show that is safe to publish, with no notes, commands, `<env>` values, search paths, addresses
 * or names of outside folders.
 */
export function publicShow(show: Show, rename: (name: string) => string): Show {
  return {
    ...show,
    file: publicFileName(show.file),
    paths: [],
    env: [],
    pdfDocuments: [],
    items: withFilesRenamed(show.items.map(publicItem), rename),
    slides: show.slides.map(publicSlide),
    holdingSlide: show.holdingSlide && publicSlide(show.holdingSlide),
  };
}
