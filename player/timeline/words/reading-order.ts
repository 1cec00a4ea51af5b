/** Extracts a step's text in reading order, for screen readers and for search. */
import { isAttached, isTitle, textOf } from '../../../schema/show/items.ts';
import type { ItemId, ShowObject } from '../../../schema/show/show.ts';

export interface ObjectText {
  readonly object: ShowObject;
  readonly text: string;
}

/** Objects count as being on one line if their y differs by less than this fraction of the slide's height. */
const LINE_HEIGHT = 0.02;

export function wordsOf(object: ShowObject): string {
  return (object.alt ?? textOf(object) ?? '').replace(/\s+/g, ' ').trim();
}

/**
 * Returns the title first, then the rest from top to bottom and left to right. Texts that follow one another at the
 * text cursor stay together. Objects that are laid out come after the title, in the order in which they were written.
 */
export function inReadingOrder(objects: readonly ShowObject[]): ObjectText[] {
  const blocks: { x: number; y: number; members: ShowObject[] }[] = [];
  const blockOf = new Map<ItemId | null, ShowObject[]>();
  for (const object of objects) {
    const { frame, position, laidOut } = object.placement;
    const owner = isAttached(object) ? object.of : null;
    const leader =
      owner ?? ('partOf' in object ? object.partOf : null) ?? ('follows' in object ? object.follows : null);
    const members = blockOf.get(leader) ?? [];
    const [x, y] = laidOut ? [0, 1] : frame === 'slide' ? position : [0.5, 0.5];
    if (members.length === 0) blocks.push({ x, y: isTitle(object) ? Number.MAX_VALUE : y, members });
    members.push(object);
    blockOf.set(object.id, members);
  }
  let lineY = Infinity;
  return blocks
    .toSorted((a, b) => b.y - a.y)
    .map((block) => {
      if (lineY - block.y > LINE_HEIGHT) lineY = block.y;
      return { ...block, y: lineY };
    })
    .sort((a, b) => b.y - a.y || a.x - b.x)
    .flatMap(({ members }) => members.map((object) => ({ object, text: wordsOf(object) })))
    .filter(({ text }) => text !== '');
}
