/** Arranges what lies below a slide's title: side by side, one above the other, or in columns. */

import { groupBy } from '../../schema/common/lists.ts';
import { gridOf } from './media-grid.ts';
import { type Area, type MediaPart, movedDown, type Part, type Places, type TextPart } from './parts.ts';
import { stackTexts } from './text-stack.ts';
import type { TypeScale } from './type-scale.ts';

export interface Body {
  /** All of the parts, in the order in which they were written. */
  readonly parts: readonly Part[];
  readonly texts: readonly TextPart[];
  readonly media: readonly MediaPart[];
}

/** The text of a split takes the first of these shares of the width in which it keeps its size. */
const TEXT_SHARES = [0.5, 0.58, 0.66];
/** Beside a model with labels, it tries these first. */
const NARROW_TEXT_SHARES = [0.32, 0.41];
const MAX_TEXT_SHARE = Math.max(...TEXT_SHARES);
/** Above or below pictures, text takes at most this share of the height, unless the pictures need less than the rest. */
const MAX_STACKED_SHARE = 0.55;
/** A column gives up no more than this share of its width to code or a table in another. */
const MAX_COLUMN_LOSS = 0.3;

export function bodyOf(parts: readonly Part[]): Body {
  return {
    parts,
    texts: parts.filter((part) => part.kind === 'text'),
    media: parts.filter((part) => part.kind === 'media'),
  };
}

/** Puts the text above or below the pictures. */
export function stackedBody({ texts, media }: Body, area: Area, scale: TypeScale, textFirst: boolean): Places {
  if (texts.length === 0) return gridOf(media, area, scale).places;
  const gap = media.length > 0 ? Math.min(scale.gap, area.height / 10) : 0;
  const leftOver = area.height - gridOf(media, area, scale).height - gap;
  const text = stackTexts(texts, { ...area, height: Math.max(leftOver, area.height * MAX_STACKED_SHARE) }, scale.body);
  const taken = text.height > 0 ? text.height + gap : 0;
  const rest = { ...area, y: area.y + (textFirst ? taken : 0), height: area.height - taken };
  const grid = gridOf(media, rest, scale, !textFirst && taken > 0);
  const textDrop = textFirst || media.length === 0 ? 0 : grid.height + taken - text.height;
  return [...grid.places, ...movedDown(text.places, textDrop)];
}

/** Puts the text on one side and the pictures on the other. Pictures that are narrow leave more room to the text. */
export function splitBody(body: Body, area: Area, scale: TypeScale): Places {
  const { parts, texts, media } = body;
  const textFirst = parts[0]?.kind === 'text';
  if (texts.length === 0 || media.length === 0 || scale.slide.width < 1)
    return stackedBody(body, area, scale, textFirst);
  const room = area.width - scale.columnGap;
  let places: Places = [];
  for (const share of [...(media.some(({ hasLabels }) => hasLabels) ? NARROW_TEXT_SHARES : []), ...TEXT_SHARES]) {
    const offered = room * (1 - share);
    const width = Math.min(
      offered,
      Math.max(gridOf(media, { ...area, width: offered }, scale).width, room * (1 - MAX_TEXT_SHARE)),
    );
    const [textX, mediaX] = textFirst
      ? [area.x, area.x + area.width - width]
      : [area.x + width + scale.columnGap, area.x];
    const text = stackTexts(texts, { ...area, x: textX, width: room - width }, scale.body);
    const grid = gridOf(media, { ...area, x: mediaX, width }, scale, true);
    // Pictures beside a taller text are centred on it, and otherwise start where it does.
    places = [...text.places, ...movedDown(grid.places, Math.max(0, text.height - grid.height) / 2)];
    if (text.isComfortable) break;
  }
  return places;
}

/** Gives each object a column. They are equally wide, unless code or a table needs more and the others can spare it. */
export function columnsBody({ parts, texts }: Body, area: Area, scale: TypeScale): Places {
  const groups = groupBy(parts, (part) => (part.kind === 'text' ? part.group : part.id));
  const columns = [...groups.values()].map(bodyOf);
  const gap = Math.min(scale.columnGap, area.width / (5 * columns.length));
  const even = (area.width - gap * (columns.length - 1)) / columns.length;
  const rigidWidthOf = (text: TextPart): number => {
    const em = text.em ?? scale.body;
    return text.measure({ width: area.width / em, minScale: 1, align: 'start' }).rigidWidth * em;
  };
  const needs = columns.map(
    (column) => Math.max(even * (1 - MAX_COLUMN_LOSS), ...column.texts.map(rigidWidthOf)) - even,
  );
  const total = (sign: number): number => needs.reduce((sum, need) => sum + Math.max(0, need * sign), 0);
  const handedOver = Math.min(total(1), total(-1));
  let x = area.x;
  return columns.flatMap((column, index) => {
    const need = needs[index] ?? 0;
    const own = { ...area, x, width: even + (need === 0 ? 0 : (need * handedOver) / total(Math.sign(need))) };
    x += own.width + gap;
    return [
      ...stackTexts(column.texts, own, scale.body).places,
      ...gridOf(column.media, own, scale, texts.length > 0).places,
    ];
  });
}
