/** Removes from a show what its audience does not see, before it is written into a site. */

import { extensionIn } from '../../../schema/common/file-types.ts';
import { fileNamesOf } from '../../../schema/show/files.ts';
import type { Action, Item, Show, Slide, Volume } from '../../../schema/show/show.ts';
import { unescaped } from '../../../schema/text/percent-escapes.ts';
import { wholeText } from '../../../schema/text/source-text.ts';
import type { Survey } from '../../protocol/export/renderer.ts';
import { pieceKey } from '../../protocol/media/typeset.ts';
import { fileTypeOf } from '../show/files/kinds.ts';
import { isAddress } from '../util/location.ts';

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

export function volumesOf({ items }: Pick<Show, 'items'>): Volume[] {
  return items.filter((item) => item.kind === 'volume');
}

/** Maps the names of the show's volumes, and of the files that go with them, to names that say only what they are. */
export function neutralNamesOf(show: Show): Map<string, string> {
  const neutral = new Map<string, string>();
  for (const { source, transferFunction, settings, hull } of volumesOf(show)) {
    for (const [role, file] of Object.entries({
      volume: source,
      colors: transferFunction,
      settings,
      hull: hull?.file,
    })) {
      if (!file || neutral.has(file.name)) continue;
      const extension = role === 'volume' ? 'voxels' : extensionIn(file.name);
      neutral.set(file.name, `${role}-${neutral.size + 1}.${extension}`);
    }
  }
  return neutral;
}

/** A volume's options may name a series by its description, so a site knows them by a number. */
export function publicOptionsOf(show: Pick<Show, 'items'>, { options }: Volume): string {
  return options && `${volumesOf(show).findIndex((volume) => volume.options === options) + 1}`;
}

/**
 * Gives each private name of a file in the show a different public one. Other names are kept. In a show with a volume
 * every folder's name is private, because it may be the scan's folder.
 */
export function publicNamesOf(show: Show): (name: string) => string {
  const names = new Set(fileNamesOf(show).map(({ file }) => file.name));
  const taken = new Set(names);
  const renamed = new Map<string, string>();
  const neutral = neutralNamesOf(show);
  const isPrivate = (name: string): boolean =>
    PRIVATE_NAME.test(name) || neutral.has(name) || (neutral.size > 0 && /[/\\]/.test(name));
  for (const name of [...names].filter(isPrivate)) {
    // In a show on the web, a relative name can have a query too.
    const plain = neutral.get(name) ?? publicFileName(name.replace(/\?.*/s, ''));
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

function publicItem(item: Item, show: Show): Item {
  if (item.kind === 'timeout' || item.kind === 'change') return item;
  if (item.kind === 'key-binding') return { ...item, action: withoutCommand(item.action) };
  const actions = item.actions.map(withoutCommand);
  return item.kind === 'volume' ? { ...item, actions, options: publicOptionsOf(show, item) } : { ...item, actions };
}

function publicSlide(slide: Slide): Slide {
  return { ...slide, notes: '', layers: slide.layers.map((layer) => ({ ...layer, commands: [] })) };
}

/**
 * Every kind of item holds its `FileName`s in fields of its own, so they are found by their shape. So are the positions
 * in other files, whose paths are dropped.
 */
function withFilesRenamed<Value>(holder: Value, rename: (name: string) => string): Value {
  return JSON.parse(JSON.stringify(holder), (key, value) => {
    if (key === 'file' && typeof value === 'string') return undefined;
    const isFileName = typeof value?.name === 'string' && value.at && Object.keys(value).length === 2;
    return isFileName ? { ...value, name: rename(value.name) } : value;
  });
}

/** A graph's text may have comments and paths that its drawing does not show, so a site knows a drawn one by a number. */
export function withoutGraphSources(
  show: Show,
  pieces: Survey['pieces'],
): Pick<Show, 'items'> & Pick<Survey, 'pieces'> {
  if (!pieces) return { items: show.items };
  const kept = Object.entries(pieces).filter(([key]) => !key.startsWith('graph '));
  const items = show.items.map((item) => {
    if (item.kind !== 'graph') return item;
    const keyOf = (source: string): string => pieceKey({ kind: 'graph', source, themed: show.theme !== undefined });
    const typeset = pieces[keyOf(item.source.text)];
    if (!typeset?.drawing) return item;
    kept.push([keyOf(`${item.id}`), typeset]);
    return { ...item, source: wholeText(`${item.id}`) };
  });
  return { items, pieces: Object.fromEntries(kept.map(([key, typeset]) => [key, { ...typeset, problems: [] }])) };
}

/**
 * Returns a copy of the show that is safe to publish, with no notes, commands, `<env>` values, search paths, addresses,
 * names of outside folders or names of scans.
 */
export function publicShow(show: Show, rename: (name: string) => string): Show {
  return {
    ...show,
    file: publicFileName(show.file),
    paths: [],
    env: [],
    pdfDocuments: [],
    includes: undefined,
    // Its pictures are items already.
    theme: show.theme && withFilesRenamed({ ...show.theme, background: null, logo: null }, rename),
    items: withFilesRenamed(
      show.items.map((item) => publicItem(item, show)),
      rename,
    ),
    slides: show.slides.map(publicSlide),
    holdingSlide: show.holdingSlide && publicSlide(show.holdingSlide),
  };
}
