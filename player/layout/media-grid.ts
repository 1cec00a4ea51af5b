/** Arranges pictures, movies, models and graphs in the rows that show them largest, each with its caption below it. */

import { sum } from '../../schema/common/lists.ts';
import { type Area, contained, type MediaPart, movedDown, type Places } from './parts.ts';
import { stackTexts } from './text-stack.ts';
import type { TypeScale } from './type-scale.ts';

export interface MediaGrid {
  readonly places: Places;
  readonly width: number;
  readonly height: number;
}

/** These lengths are in ems of a caption. A narrow picture's caption may be wider than the picture. */
export const [CAPTION_GAP, CAPTION_WIDTH] = [0.5, 12];
const CAPTION_LINE = 1.3;
/** Words that fill one line usually fit in two lines of this share of its width. */
const TWO_LINES_SHARE = 0.62;
/** A caption takes at most this share of its row's height. */
const MAX_CAPTION_SHARE = 0.45;
/** The labels of a graph may be this much larger than the body text. */
const MAX_GRAPH_SCALE = 1.1;
const SEARCH_STEPS = 24;
/** Each number of rows up to this one is tried. */
const MAX_ROWS = 40;

/** The sizes that hold for one number of rows. */
interface Plan {
  readonly rows: readonly (readonly MediaPart[])[];
  readonly area: Area;
  readonly scale: TypeScale;
  readonly gap: number;
}

/** Returns the largest value up to `most` that `fits`. Smaller values must fit whenever a larger one does. */
function largest(most: number, fits: (value: number) => boolean): number {
  if (fits(most)) return most;
  let [low, high] = [0, most];
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const middle = (low + high) / 2;
    if (fits(middle)) low = middle;
    else high = middle;
  }
  return low;
}

function planOf(media: readonly MediaPart[], rowCount: number, area: Area, scale: TypeScale): Plan {
  const startOf = (row: number): number => Math.ceil((row * media.length) / rowCount);
  const rows = Array.from({ length: rowCount }, (_, row) => media.slice(startOf(row), startOf(row + 1)));
  const gap = Math.min(scale.gap * 0.8, area.width / (6 * (rows[0]?.length ?? 1)), area.height / (6 * rowCount));
  return { rows, area, scale, gap };
}

/** Returns the height of a part in a row of `height`, which is less for a graph that would look too large. */
function heightIn({ heightEms }: MediaPart, height: number, { body }: TypeScale): number {
  return Math.min(height, (heightEms ?? Infinity) * body * MAX_GRAPH_SCALE);
}

function cellWidths(row: readonly MediaPart[], height: number, { area, scale, gap }: Plan): number[] {
  const evenShare = (area.width - gap * (row.length - 1)) / row.length;
  return row.map((part) => {
    if (part.croppable && part.fit === 'cover') return evenShare * (1 - 1e-9);
    const captionWidth = Math.min(evenShare * (row.length > 1 ? 0.7 : 1), CAPTION_WIDTH * scale.caption);
    return Math.max(part.aspect * heightIn(part, height, scale), part.caption ? captionWidth : 0);
  });
}

/** Returns each row's height without its captions. A row that the width limits leaves more height to the others. */
function rowHeights(plan: Plan, captionHeights: readonly number[]): number[] {
  const { rows, area, gap, scale } = plan;
  const limits = rows.map((row) => {
    const tallest = Math.max(...row.map((part) => heightIn(part, area.height, scale)));
    return largest(
      tallest,
      (height) => sum(cellWidths(row, height, plan)) + gap * (row.length - 1) <= area.width + 1e-12,
    );
  });
  const room = area.height - sum(captionHeights) - gap * (rows.length - 1);
  const level = largest(area.height, (height) => sum(limits.map((limit) => Math.min(limit, height))) <= room);
  return limits.map((limit) => Math.min(limit, level));
}

function maxCaptionHeight({ area, rows }: Plan): number {
  return (area.height / rows.length) * MAX_CAPTION_SHARE;
}

function oneLineCaptions(plan: Plan): number[] {
  const height = Math.min(maxCaptionHeight(plan), (CAPTION_GAP + CAPTION_LINE) * plan.scale.caption);
  return plan.rows.map((row) => (row.some(({ caption }) => caption) ? height : 0));
}

/** Sums the logarithms of the sizes, so that one large picture does not make up for several tiny ones. */
function scoreOf(plan: Plan): number {
  const heights = rowHeights(plan, oneLineCaptions(plan));
  return sum(
    plan.rows.flatMap((row, index) => {
      const height = heights[index] ?? 0;
      const widths = cellWidths(row, height, plan);
      return row.map((part, column) =>
        Math.log(heightIn(part, Math.min(height, (widths[column] ?? 0) / part.aspect), plan.scale)),
      );
    }),
  );
}

/** Gives what a row leaves of the width to the cells whose captions are too long for two lines. */
function widenedForCaptions(
  row: readonly MediaPart[],
  widths: readonly number[],
  { area, scale, gap }: Plan,
): number[] {
  const wishes = row.map(({ caption }, column) => {
    const oneLine = caption?.measure({ width: area.width / scale.caption, minScale: 1, align: 'start' }).width ?? 0;
    return Math.max(0, oneLine * scale.caption * TWO_LINES_SHARE - (widths[column] ?? 0));
  });
  const spare = Math.max(0, area.width - sum(widths) - gap * (row.length - 1));
  const share = Math.min(1, spare / sum(wishes) || 0);
  return widths.map((width, column) => width + (wishes[column] ?? 0) * share);
}

/** Places one row with its top at y = 0. Its captions may take up to `captionRoom`. */
function placeRow(row: readonly MediaPart[], height: number, captionRoom: number, plan: Plan): MediaGrid {
  const { area, scale, gap } = plan;
  const widths = widenedForCaptions(row, cellWidths(row, height, plan), plan);
  const width = sum(widths) + gap * (row.length - 1);
  const captionGap = Math.min(CAPTION_GAP * scale.caption, captionRoom / 3);
  let [x, captionHeight] = [area.x + (area.width - width) / 2, 0];
  const places = row.flatMap((part, column): Places => {
    const own = heightIn(part, height, scale);
    const cell = { x, y: (height - own) / 2, width: widths[column] ?? 0, height: own };
    x += cell.width + gap;
    const cropped = part.croppable && part.fit === 'cover';
    const shown = contained(cropped ? cell.width / own : part.aspect, cell, part.scale);
    if (!part.caption) return [[part.id, { area: shown, cropped }]];
    // A caption under a lone picture may use the area's whole width.
    const { x: left, width: room } = row.length > 1 ? cell : area;
    // The captions of a row are level with one another, however large each picture is.
    const under = {
      x: left,
      y: (row.length > 1 ? height : shown.y + shown.height) + captionGap,
      width: room,
      height: captionRoom - captionGap,
    };
    const caption = stackTexts([part.caption], under, scale.caption, 'center');
    captionHeight = Math.max(captionHeight, captionGap + caption.height);
    return [[part.id, { area: shown, cropped }], ...caption.places];
  });
  return { places, width, height: height + captionHeight };
}

/** The grid is centred in the area, or with `atTop` lies at its top. */
export function gridOf(media: readonly MediaPart[], area: Area, scale: TypeScale, atTop = false): MediaGrid {
  if (media.length === 0) return { places: [], width: 0, height: 0 };
  const scored = media
    .slice(0, MAX_ROWS)
    .map((_, index) => planOf(media, index + 1, area, scale))
    .map((plan) => ({ plan, score: scoreOf(plan) }));
  const { plan } = scored.reduce((best, other) => (other.score > best.score + 1e-6 ? other : best));
  // Smaller pictures make their captions wrap, which makes the pictures smaller again, so this is worked out twice.
  let captions = oneLineCaptions(plan);
  for (let pass = 0; pass < 2; pass++) {
    const heights = rowHeights(plan, captions);
    captions = plan.rows.map((row, index) => {
      const height = heights[index] ?? 0;
      return Math.max(captions[index] ?? 0, placeRow(row, height, maxCaptionHeight(plan), plan).height - height);
    });
  }
  const heights = rowHeights(plan, captions);
  const rows = plan.rows.map((row, index) => placeRow(row, heights[index] ?? 0, captions[index] ?? 0, plan));
  const height = sum(rows.map((row) => row.height)) + plan.gap * (rows.length - 1);
  let top = area.y + (atTop ? 0 : (area.height - height) / 2);
  const places = rows.flatMap((row) => {
    top += row.height + plan.gap;
    return movedDown(row.places, top - row.height - plan.gap);
  });
  return { places, width: Math.max(...rows.map((row) => row.width)), height };
}
