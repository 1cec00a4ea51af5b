import { isObject, textOf } from '../../../schema/show/items.ts';
import type { ItemId, Show, ShowObject, Slide } from '../../../schema/show/show.ts';
import { inReadingOrder, wordsOf } from './reading-order.ts';

/** One slide in the search index. The `plain` fields have no upper case and no accents. */
export interface SearchEntry {
  /** The slide's index, counting from 0. */
  readonly slide: number;
  /** The slide's title or, failing that, its first text or its name. */
  readonly label: string;
  readonly plainLabel: string;
  readonly plainText: string;
}

const MAX_LABEL_LENGTH = 120;

/** Removes case and accents, so that a search ignores them. */
function plain(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
}

/** Returns the objects of all the slide's layers, each once. */
function objectsOn(show: Show, { layers }: Slide): ShowObject[] {
  const found = new Map<ItemId, ShowObject | null>();
  for (const { top } of layers) {
    for (let item = show.items[top ?? -1]; item && !found.has(item.id); item = show.items[item.below ?? -1]) {
      found.set(item.id, isObject(item) ? item : null);
    }
  }
  return [...found.values()].filter((object) => object !== null).sort((a, b) => a.id - b.id);
}

export function searchEntriesOf(show: Show): SearchEntry[] {
  return show.slides.map((slide, index) => {
    const objects = objectsOn(show, slide);
    const title = slide.title.replace(/\s+/g, ' ').trim();
    const label = (title || inReadingOrder(objects)[0]?.text || slide.name || '').slice(0, MAX_LABEL_LENGTH);
    const texts = objects.flatMap((object) => [wordsOf(object), object.alt ? (textOf(object) ?? '') : '']);
    return { slide: index, label, plainLabel: plain(label), plainText: plain([label, slide.name, ...texts].join(' ')) };
  });
}

/**
 * Returns the slides that contain every word of the query, those with the words in their label first. If the query is a
 * number, the slide with that number comes before them all.
 */
export function searchSlides(entries: readonly SearchEntry[], query: string): SearchEntry[] {
  const words = plain(query).split(/\s+/).filter(Boolean);
  const containsAll = (text: string): boolean => words.every((word) => text.includes(word));
  const numbered = /^\d+$/.test(query.trim()) ? entries[Number(query) - 1] : undefined;
  const found = entries.filter(({ plainText }) => containsAll(plainText));
  return [
    ...new Set([
      ...(numbered ? [numbered] : []),
      ...found.filter(({ plainLabel }) => containsAll(plainLabel)),
      ...found,
    ]),
  ];
}
