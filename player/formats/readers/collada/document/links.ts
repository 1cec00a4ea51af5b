/** Follows the URLs by which Collada's elements refer to each other and to other files. */

import { unescaped } from '../../../../../schema/text/percent-escapes.ts';
import { childrenOf, type Element, type Maybe, warnDamaged } from './elements.ts';

/** Turns a URL into a file's name. Exporters write Windows paths with and without `file:` and its slashes. */
export function fileNameOf(url: string): string {
  if (/^https?:/i.test(url)) return url;
  return unescaped(url.replace(/^"(.*)"$/, '$1'))
    .replaceAll('\\', '/')
    .replace(/^file:(\/\/(localhost(?=\/))?)?/i, '')
    .replace(/^\/(?=[a-z][:|]\/)/i, '');
}

/** Splits a URL into its file, which is empty for the same document, and an id. Some exporters leave out the `#`. */
export function splitUrl(url: string, { document }: Element): [file: string, id: string] {
  if (!url.startsWith('#') && document.ids.has(url)) return ['', url];
  const mark = url.indexOf('#');
  if (mark >= 0) return [url.slice(0, mark), url.slice(mark + 1)];
  return /\.dae$/i.test(url) ? [url, ''] : ['', url];
}

/** Returns the element of `from`'s document that has this id and one of these tags. */
export function elementWithId(id: string, from: Element, tags: readonly string[]): Element | undefined {
  const { ids } = from.document;
  const all = ids.get(id) ?? ids.get(unescaped(id)) ?? [];
  const fits = ({ tag }: Element): boolean => tags.includes(tag);
  if (all.length < 2) return all.find(fits);
  // Some exporters give the sources of every mesh the same ids, so one close to the reference is preferred.
  const scope = from.parent?.parent;
  const near = scope ? tags.flatMap((tag) => childrenOf(scope, tag)) : [];
  return near.find(({ attributes }) => attributes.id === id) ?? all.find(fits);
}

/**
 * Returns the element that an attribute refers to, or warns that it is missing. The first of `tags` names the kind in
 * the warning. A URL without an id refers to the root of its file.
 */
export function follow(from: Maybe, attribute: string, ...tags: string[]): Element | undefined {
  if (!from) return undefined;
  const url = from.attributes[attribute]?.trim() ?? '';
  const [file, id] = splitUrl(url, from);
  const start = file ? from.document.others.get(file) : from;
  // A file that could not be read has had its own warning.
  if (start === null) return undefined;
  const found = start && (file && !id && tags.includes(start.tag) ? start : elementWithId(id, start, tags));
  if (!found) warnDamaged(from, `The <${tags[0]}> "${url.slice(0, 200)}" is missing, so it is left out.`);
  return found;
}
