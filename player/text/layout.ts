/**
 * Breaks text into lines and places its glyphs as Present3D does. Lengths are in ems, y points up, and the first
 * baseline is at y = 0.
 */

import { spansThroughout } from '../../schema/common/rich-text.ts';
import type { Span, Text, WordStyle } from '../../schema/show/show.ts';
import { inVisualOrder, RIGHT_TO_LEFT_LETTER, roughLevels } from './visual-order.ts';

export interface Box {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

/** The box around a string's glyphs when it is drawn alone, relative to the point where the pen starts. */
export interface Extent extends Box {
  readonly advance: number;
}

/** Measures strings in one font. The page measures with a canvas; the host, which has none, supplies its own. */
export interface Metrics {
  measure(text: string, rightToLeft?: boolean): Extent;
  /** Returns the same font in bold or italic. Without this, those are taken to be as wide as the font itself. */
  variant?(style: WordStyle): Metrics;
}

/** A string to draw with its left end at (x, y). */
interface Run {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly rightToLeft: boolean;
  readonly style?: WordStyle;
}

/** A whole line in reading order, with the left end of its baseline at (x, y). */
export interface TextLine {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  /** The size of its letters, if that is not 1. */
  readonly em?: number;
}

export interface TextLayout {
  /** Runs, lines and `ink` (the box around the glyphs) are all relative to the text's position. */
  readonly runs: readonly Run[];
  readonly lines: readonly TextLine[];
  readonly ink: Box;
}

export type TextStyle = Pick<Text, 'alignX' | 'alignY' | 'layout' | 'spans'>;

/** The size of subscripts and superscripts, and how far they are raised, in ems of the words around them. */
export const SHIFTS = {
  none: { scale: 1, raise: 0 },
  sub: { scale: 0.68, raise: -0.16 },
  sup: { scale: 0.68, raise: 0.36 },
};

/** Present3D renders glyphs at 120 pixels to the em, and rounds advances and kerning to whole pixels at that size. */
export const PIXELS_PER_EM = 120;
/** The distance from one glyph to the next in vertical text, in ems. */
const COLUMN_ADVANCE = 0.94;

/** Matches scripts whose letters may join, reorder or run from the right. The browser shapes such lines whole. */
const NEEDS_SHAPING =
  /[^\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Common}\p{sc=Inherited}]/u;
const STARTS_FROM_RIGHT = new RegExp(`^\\P{L}*${RIGHT_TO_LEFT_LETTER.source}`, 'u');
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
/** The number of preceding grapheme clusters that a letter's width can depend on. */
const SHAPING_CONTEXT = 12;

/** One grapheme cluster and its measurements. */
interface Cluster {
  readonly text: string;
  readonly kerning: number;
  readonly advance: number;
  readonly inkWidth: number;
  /** True if a word starts here in a script that puts no spaces between words. */
  readonly startsWord: boolean;
  readonly style?: WordStyle;
}

interface Line {
  readonly clusters: readonly Cluster[];
  readonly shaped: boolean;
  readonly rightToLeft: boolean;
  /** The width used for alignment. As in Present3D, it leaves out a hyphen at which the line was broken. */
  readonly width: number;
}

const roundToPixel = (ems: number): number => Math.round(ems * PIXELS_PER_EM) / PIXELS_PER_EM;

export function graphemesOf(text: string): string[] {
  // The segmenter is slow to start, and most shows never need it.
  if (!/[^\t -\u02ff]/.test(text)) return [...text];
  return Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
}

function unspacedWordStarts(text: string): Set<number> {
  if (!UNSPACED.test(text)) return new Set();
  const words = [...new Intl.Segmenter(undefined, { granularity: 'word' }).segment(text)];
  return new Set(words.filter(({ segment }) => UNSPACED.test(segment)).map(({ index }) => index));
}

function measureClusters(paragraph: string, shaped: boolean, metrics: Metrics): Cluster[] {
  const graphemes = graphemesOf(paragraph);
  const wordStarts = unspacedWordStarts(paragraph);
  const advanceOf = (text: string): number => metrics.measure(text).advance;
  let offset = 0;
  return graphemes.map((text, index) => {
    const startsWord = wordStarts.has(offset);
    offset += text.length;
    const before = graphemes.slice(Math.max(0, index - (shaped ? SHAPING_CONTEXT : 1)), index).join('');
    const added = advanceOf(before + text) - advanceOf(before);
    if (shaped) return { text, kerning: 0, advance: added, inkWidth: added, startsWord };
    const { advance, left, right } = metrics.measure(text);
    return {
      text,
      kerning: roundToPixel(added - advance),
      advance: roundToPixel(advance),
      inkWidth: right - left,
      startsWord,
    };
  });
}

/** Returns the metrics of the words that have a style. Their extents are relative to their own baseline. */
function styledMetrics(metrics: Metrics, style: WordStyle | undefined): Metrics {
  if (!style) return metrics;
  const { scale } = SHIFTS[style.shift ?? 'none'];
  const own = metrics.variant?.(style) ?? metrics;
  return {
    measure(text, rightToLeft) {
      const { advance, left, right, bottom, top } = own.measure(text, rightToLeft);
      return {
        advance: advance * scale,
        left: left * scale,
        right: right * scale,
        bottom: bottom * scale,
        top: top * scale,
      };
    },
  };
}

/** Measures a paragraph that starts at the index `start` of its text, with each of the text's spans in its own style. */
function styledClusters(
  paragraph: string,
  start: number,
  spans: readonly Span[],
  shaped: boolean,
  metrics: Metrics,
): Cluster[] {
  const own = spans
    .filter((span) => span.end > start && span.start < start + paragraph.length)
    .map((span) => ({ ...span, start: Math.max(0, span.start - start), end: span.end - start }));
  if (own.length === 0) return measureClusters(paragraph, shaped, metrics);
  return spansThroughout(paragraph.length, own).flatMap(({ start, end, style }) =>
    measureClusters(paragraph.slice(start, end), shaped, styledMetrics(metrics, style)).map((cluster) => ({
      ...cluster,
      style,
    })),
  );
}

function widthOf(clusters: readonly Cluster[]): number {
  return clusters.reduce((width, cluster, index) => width + cluster.advance + (index > 0 ? cluster.kerning : 0), 0);
}

/** Returns the index just past the last cluster of the line that begins at `start`. */
function lineEnd(clusters: readonly Cluster[], start: number, wrapEms: number): number {
  let [end, pen] = [start, 0];
  for (let cluster = clusters[end]; cluster; cluster = clusters[++end]) {
    if (end > start) pen += cluster.kerning;
    if (end > start && pen + cluster.inkWidth > wrapEms) break;
    pen += cluster.advance;
  }
  if (end === clusters.length) return end;
  for (let at = end; at > start; at--) {
    const cluster = clusters[at];
    if (cluster?.text === '-') return at + 1;
    if (cluster?.startsWord || (cluster?.text === ' ' && clusters[at - 1]?.text !== ' ')) return at;
  }
  return end;
}

function* linesOf(text: string, wrapEms: number, style: TextStyle, metrics: Metrics): Generator<Line> {
  let offset = 0;
  for (const paragraph of text.split('\n')) {
    const shaped = style.layout !== 'vertical' && NEEDS_SHAPING.test(paragraph);
    const rightToLeft = style.layout === 'right-to-left' || STARTS_FROM_RIGHT.test(paragraph);
    const all = styledClusters(paragraph, offset, style.spans ?? [], shaped, metrics);
    offset += paragraph.length + 1;
    let start = 0;
    do {
      const end = style.layout === 'vertical' ? all.length : lineEnd(all, start, wrapEms);
      const clusters = all.slice(start, end);
      const brokeAtHyphen = end < all.length && clusters.at(-1)?.text === '-';
      yield { clusters, shaped, rightToLeft, width: widthOf(brokeAtHyphen ? clusters.slice(0, -1) : clusters) };
      for (start = end; all[start]?.text === ' '; ) start++;
    } while (start < all.length);
  }
}

/** This share of a block's width or height lies before the point by which it is aligned. */
export const ALIGN_FRACTION = { left: 0, center: 0.5, right: 1, top: 0, baseline: 0, bottom: 1 } as const;

/** Joins the neighbours that have one style and direction, so that the browser can shape them together. */
function shapedPieces({ clusters, rightToLeft }: Line): (Cluster & { readonly level: number })[] {
  const isOneStyle = clusters.every(({ style }) => style === clusters[0]?.style);
  const levels = isOneStyle
    ? []
    : roughLevels(
        clusters.map(({ text }) => text),
        rightToLeft,
      );
  const joined: ReturnType<typeof shapedPieces> = [];
  for (const [index, cluster] of clusters.entries()) {
    const [last, level] = [joined.at(-1), levels[index] ?? Number(rightToLeft)];
    if (!last || last.style !== cluster.style || last.level !== level) joined.push({ ...cluster, level });
    else
      joined[joined.length - 1] = { ...last, text: last.text + cluster.text, advance: last.advance + cluster.advance };
  }
  return inVisualOrder(joined);
}

function rowRuns(line: Line, row: number, style: TextStyle): Run[] {
  const { clusters, shaped, rightToLeft, width } = line;
  let x = -width * ALIGN_FRACTION[style.alignX];
  const pieces: readonly (Cluster & { level?: number })[] = shaped
    ? shapedPieces(line)
    : rightToLeft
      ? clusters.toReversed()
      : clusters;
  return pieces.map(({ text, kerning, advance, style: own, level = 0 }, index) => {
    if (index > 0 && !rightToLeft) x += kerning;
    const y = own?.shift ? SHIFTS[own.shift].raise - row : -row;
    const run = { text, x, y, rightToLeft: level % 2 === 1, style: own };
    x += advance;
    return run;
  });
}

function columnRuns({ clusters }: Line, column: number, style: TextStyle, metrics: Metrics): Run[] {
  const start = clusters.length * COLUMN_ADVANCE * ALIGN_FRACTION[style.alignY];
  return clusters.map(({ text, advance, style: own }, index) => {
    const { top, bottom } = styledMetrics(metrics, own).measure(text);
    const gap = (COLUMN_ADVANCE - (top - bottom)) / 2;
    return {
      text,
      x: column - advance / 2,
      y: start - index * COLUMN_ADVANCE + gap - top,
      rightToLeft: false,
      style: own,
    };
  });
}

/**
 * Returns the box around the glyphs. As in Present3D, it includes the first line's start and the position of each
 * space.
 */
function inkOf(runs: readonly Run[], metrics: Metrics): Box {
  let [left, right, bottom, top] = [0, 0, 0, 0];
  for (const { text, x, y, rightToLeft, style } of runs) {
    const extent = styledMetrics(metrics, style).measure(text, rightToLeft);
    left = Math.min(left, x + extent.left);
    right = Math.max(right, x + extent.right);
    bottom = Math.min(bottom, y + extent.bottom);
    top = Math.max(top, y + extent.top);
  }
  return { left, right, bottom, top };
}

/** Lays the text out, wrapping lines that are wider than `wrapEms`. */
export function layOutText(text: string, wrapEms: number, style: TextStyle, metrics: Metrics): TextLayout {
  const lines = [...linesOf(text, wrapEms, style, metrics)];
  const runs = lines.flatMap((line, index) =>
    style.layout === 'vertical' ? columnRuns(line, index, style, metrics) : rowRuns(line, index, style),
  );
  const { left, right, bottom, top } = inkOf(runs, metrics);
  const dx = left + (right - left) * ALIGN_FRACTION[style.alignX];
  const dy = style.alignY === 'baseline' ? 0 : top - (top - bottom) * ALIGN_FRACTION[style.alignY];
  return {
    runs: runs.filter((run) => run.text.trim() !== '').map((run) => ({ ...run, x: run.x - dx, y: run.y - dy })),
    lines: lines.map(({ clusters, width }, row) => ({
      text: clusters.map((cluster) => cluster.text).join(''),
      x: -width * ALIGN_FRACTION[style.alignX] - dx,
      y: -row - dy,
      width,
    })),
    ink: { left: left - dx, right: right - dx, bottom: bottom - dy, top: top - dy },
  };
}
