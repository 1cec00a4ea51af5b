/** Gives each part of a paragraph its font, size and colour, and turns it into marks. */
import type { Inline, WordStyle } from '../../../schema/show/show.ts';
import { SHIFTS } from '../layout.ts';
import { type Font, fill, type Ink, type Mark, type Setting } from './marks.ts';
import { mathPiece } from './pieces.ts';

/** A part of a paragraph that has one style, or is one formula or picture. */
export interface Span {
  /** A formula or a picture is one object replacement character, which line breaking treats as a word. */
  readonly text: string;
  /** What a formula or picture is found by in a PDF. */
  readonly words?: string;
  /** How far it reaches above and below the baseline, if that may be more than a line of words does. */
  readonly extent?: readonly [above: number, below: number];
  widthOf(text: string): number;
  /** Returns the marks for a part of its text, with the left end of the baseline at 0 0. */
  marksOf(text: string, rightToLeft: boolean): Mark[];
}

export const CODE_FONT: Font = { role: 'code', bold: false, italic: false };
/** TeX's letters are smaller than those of a screen font at the same size. */
export const MATH_SCALE = 1.15;
/** A glyph's ink lies within these distances above and below the baseline, in any script. */
const [INK_ASCENT, INK_DESCENT] = [1.25, 0.6];
const [CODE_SCALE, CODE_PADDING] = [0.88, 0.25];
const SMALL_PICTURE_HEIGHT = 1.2;
const OBJECT = '\ufffc';
const LINE_BREAK: Span = { text: '\n', widthOf: () => 0, marksOf: () => [] };

/** Returns the mark for some words, with the left end of their baseline at x, y. */
export function wordsMark(
  text: string,
  x: number,
  y: number,
  { measurer, font, size, ink }: Setting,
  rightToLeft = false,
): Mark {
  const [width, ascent] = [measurer.advance(text, font) * size, INK_ASCENT * size];
  return {
    kind: 'words',
    text,
    x,
    y: y - ascent,
    width,
    height: ascent + INK_DESCENT * size,
    ascent,
    size,
    font,
    ink,
    rightToLeft,
  };
}

function wordsSpan(whole: string, style: WordStyle, around: Setting, ownInk?: Ink): Span {
  const { bold = around.font.bold, italic = around.font.italic, code, link, shift } = style;
  const { scale, raise } = SHIFTS[shift ?? 'none'];
  const size = around.size * scale * (code ? CODE_SCALE : 1);
  const font = { role: code ? 'code' : around.font.role, bold, italic };
  const ink = ownInk ?? style.color ?? (link ? 'accent' : around.ink);
  const [padding, y] = [code && !ownInk ? CODE_PADDING * size : 0, -raise * around.size];
  // A word in the middle of a stretch of code has no padding, unless a line starts or ends there.
  const widthOf = (text: string): number =>
    around.measurer.advance(text, font) * size + (text.endsWith(' ') ? 0 : 2 * padding);
  return {
    text: whole,
    widthOf: (text) => (text === '' ? 0 : widthOf(text)),
    marksOf(text, rightToLeft) {
      const width = widthOf(text);
      const marks = [wordsMark(text, padding, y, { ...around, font, size, ink }, rightToLeft)];
      if (padding > 0) marks.unshift(fill('panel', 0, y - size, width, 1.35 * size, 0.25 * size));
      if (style.struck) marks.push(fill(ink, 0, y - 0.33 * size, width, 0.06 * size));
      if (link) {
        marks.push(fill(ink, 0, y + 0.14 * size, width, 0.045 * size));
        marks.push({ kind: 'link', address: link, x: 0, y: y - size, width, height: 1.3 * size });
      }
      return marks;
    },
  };
}

/** A formula that cannot be typeset is shown as it was typed, in the colour of a fault. */
export function failedFormula(tex: string, setting: Setting): Span {
  return wordsSpan(tex.replace(/\s+/g, ' ').trim(), { code: true }, setting, 'removed');
}

function objectSpan(mark: Mark, words: string): Span {
  return {
    text: OBJECT,
    words,
    extent: [-mark.y, mark.y + mark.height],
    widthOf: (text) => (text ? mark.width : 0),
    marksOf: () => [mark],
  };
}

export function spansOf(inlines: readonly Inline[], setting: Setting): Span[] {
  const { measurer, size, ink } = setting;
  return inlines.flatMap((inline, index): Span | Span[] => {
    if (inline.kind === 'break') return LINE_BREAK;
    if (inline.kind === 'words') return wordsSpan(inline.text, inline.style, setting);
    if (inline.kind === 'math') {
      const drawing = measurer.typeset(mathPiece(inline.tex, false))?.drawing;
      if (!drawing) return failedFormula(inline.tex, setting);
      const scale = Math.min(size * MATH_SCALE, setting.width / drawing.width);
      const area = { x: 0, y: -drawing.baseline * scale, width: drawing.width * scale, height: drawing.height * scale };
      return objectSpan({ kind: 'drawing', drawing, ink, ...area }, drawing.words);
    }
    const { name } = inline.file;
    const natural = measurer.pictureSize(name);
    if (!natural) return wordsSpan(inline.alt, { italic: true }, setting, 'muted');
    const aspect = natural.width / natural.height;
    const height = Math.min(inline.alone ? setting.pictureHeight : SMALL_PICTURE_HEIGHT * size, setting.width / aspect);
    const picture = objectSpan(
      { kind: 'picture', name, x: 0, y: 0.25 * size - height, width: height * aspect, height },
      '',
    );
    const isWords = (other: Inline | undefined): boolean =>
      other !== undefined && other.kind !== 'picture' && other.kind !== 'break';
    // One space may lie between it and the words of the lines above and below.
    const breakTowards = (step: number): Span[] =>
      inline.alone && isWords(inlines[index + step]) && inlines[index + 2 * step]?.kind !== 'picture'
        ? [LINE_BREAK]
        : [];
    return [...breakTowards(-1), picture, ...breakTowards(1)];
  });
}
