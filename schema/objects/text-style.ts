/** The attributes and tags that style words, and the text cursor. Both kinds of text use them. */
import { PLACE } from '../common/attributes.ts';
import { get, type Values } from '../common/checked-tag.ts';
import { defaulted, optional, tag } from '../common/definition.ts';
import { placementOf } from '../common/placement.ts';
import type { FileName, ItemId, Placement } from '../common/types.ts';
import { keywords } from '../common/value-type.ts';
import { COLOR, FILE, POSITIVE, TEXT } from '../common/values.ts';
import type { ReadContext } from './object-kind.ts';

export type AlignX = 'left' | 'center' | 'right';
export type AlignY = 'top' | 'center' | 'bottom' | 'baseline';

const ALIGNMENT = keywords<readonly [AlignX, AlignY]>({
  LEFT_TOP: ['left', 'top'],
  LEFT_CENTER: ['left', 'center'],
  LEFT_BOTTOM: ['left', 'bottom'],
  LEFT_BASE_LINE: ['left', 'baseline'],
  CENTER_TOP: ['center', 'top'],
  CENTER_CENTER: ['center', 'center'],
  CENTER_BOTTOM: ['center', 'bottom'],
  CENTER_BASE_LINE: ['center', 'baseline'],
  RIGHT_TOP: ['right', 'top'],
  RIGHT_CENTER: ['right', 'center'],
  RIGHT_BOTTOM: ['right', 'bottom'],
  RIGHT_BASE_LINE: ['right', 'baseline'],
  BASE_LINE: ['left', 'baseline'],
});

export const FONT = {
  font: optional(FILE, 'A font file; without one, the built-in font with Arial’s metrics.'),
  character_size: optional(POSITIVE, 'The em, as a fraction of the slide’s height: 0.06 in a title, else 0.04.'),
  character_size_mode: defaulted(
    keywords({
      OBJECT_COORDS: 'object',
      SCREEN_COORDS: 'screen',
      OBJECT_COORDS_WITH_MAXIMUM_SCREEN_SIZE_CAPPED_BY_FONT_HEIGHT: 'capped',
    }),
    'object',
    'Whether text is sized on the slide or on the screen.',
  ),
  color: defaulted(COLOR, [1, 1, 1, 1], 'The colour of the text, in place of textcolor.'),
  alignment: optional(ALIGNMENT, 'The point of the inked box that lies at position.'),
  layout: defaulted(
    keywords({ LEFT_TO_RIGHT: 'left-to-right', RIGHT_TO_LEFT: 'right-to-left', VERTICAL: 'vertical' }),
    'left-to-right',
    'The direction in which characters follow one another.',
  ),
};

export const SPAN = { color: optional(COLOR, 'The colour of the words.') };

/** These tags may stand in a title, bullet or paragraph, and in one another. */
export const STYLED = { text: TEXT, children: ['b', 'i', 'sub', 'sup', 'span'] };

export const STYLE_TAGS = {
  b: tag('Bold words.', STYLED),
  i: tag('Italic words.', STYLED),
  sub: tag('A subscript.', STYLED),
  sup: tag('A superscript.', STYLED),
  span: tag('Words in another colour.', { ...STYLED, attributes: SPAN }),
};

/** How far `<newline>`, `<indent>` and `<unindent>` move the cursor, as a fraction of the slide. */
export const CURSOR_STEP = 0.05;
const BUILT_IN_FONT = /^(fonts[\\/])?arial\.ttf$/i;

export function fontFileOf(values: Values): FileName | null {
  const font = get(values, FONT.font);
  return font && !BUILT_IN_FONT.test(font.name) ? font : null;
}

/** Removes the noise that single precision leaves in a number, and turns −0 into 0. */
function rounded(value: number): number {
  return Number(value.toFixed(6)) + 0;
}

interface InFlow {
  readonly placement: Placement;
  readonly follows: ItemId | null;
  readonly indents?: number;
  readonly blankLines?: number;
}

/**
 * A text without a place of its own goes at the cursor, and moves the cursor to below itself. On a slide that is laid
 * out, the cursor starts at 0 0, and only counts indents and blank lines.
 */
export function placeInFlow(values: Values, context: ReadContext): InFlow {
  const { cursor, laysOut } = context;
  const placement = placementOf(values, laysOut ? [0, 0, 0] : [rounded(cursor.x), rounded(cursor.y), 0], laysOut);
  if (placement.laidOut) {
    context.moveCursorTo({ ...cursor, y: 0 });
    const steps = (length: number): number => Math.max(0, Math.round(length / CURSOR_STEP));
    return { placement, follows: null, indents: steps(cursor.x), blankLines: steps(-cursor.y) };
  }
  const [x, y, z] = placement.position;
  const meetsCursor = cursor.follows === null && Math.fround(x) === cursor.x && Math.fround(y) === cursor.y && z === 0;
  const isFree = placement.frame === 'slide' && !laysOut && !placement.box;
  const atCursor = isFree && (!values.has(PLACE.position) || meetsCursor);
  if (atCursor) context.moveCursorTo({ x: cursor.x, y: 0, follows: context.id });
  return { placement, follows: atCursor ? cursor.follows : null };
}
