/** A title, a bullet or a paragraph. */
import { ACCESS, OBJECT_ATTRIBUTES, PLACE, SCREEN_SIZE, SHAPE } from '../common/attributes.ts';
import { type CheckedTag, contentOf, get, overlaid, type Values } from '../common/checked-tag.ts';
import { defaulted, optional, tag, withSupport } from '../common/definition.ts';
import { placementOf } from '../common/placement.ts';
import type { Color, FileName, ItemId, ObjectBase, Vec3 } from '../common/types.ts';
import { keywords } from '../common/value-type.ts';
import { COLOR, FILE, POSITIVE, TEXT } from '../common/values.ts';
import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import { type NewObject, type ObjectKind, type ReadContext, usedAs } from './object-kind.ts';

export interface Text extends ObjectBase {
  readonly kind: 'text';
  readonly role: 'title' | 'bullet' | 'paragraph';
  readonly text: string;
  /** The font's file, or null for the built-in font. */
  readonly font: FileName | null;
  /** The size of an em, as a fraction of the slide's height. It is in pixels if `sizeMode` is `screen`. */
  readonly characterSize: number;
  readonly sizeMode: 'object' | 'screen' | 'capped';
  /** The width at which lines wrap, as a fraction of the slide's width. */
  readonly wrapWidth: number;
  readonly color: Color;
  readonly alignX: 'left' | 'center' | 'right';
  readonly alignY: 'top' | 'center' | 'bottom' | 'baseline';
  readonly layout: 'left-to-right' | 'right-to-left' | 'vertical';
  /**
   * The text that was placed at the cursor before this one. If it is set, y in `placement.position` counts from 1.5 ems
   * below that text's lowest ink. The reader has no fonts, so the player works that point out.
   */
  readonly follows: ItemId | null;
}

const ALIGNMENT = keywords<readonly [Text['alignX'], Text['alignY']]>({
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

/** The content and attributes of every tag that makes a text. */
export const TEXT_TAG = {
  text: TEXT,
  attributes: { ...FONT, ...SCREEN_SIZE, ...OBJECT_ATTRIBUTES, ...withSupport('ignored', SHAPE) },
};

export const TITLE_DEFAULTS = { size: 0.06, wrapWidth: 0.9, alignment: ['center', 'baseline'] } as const;
const BODY_DEFAULTS = { size: 0.04, wrapWidth: 0.8, alignment: ['left', 'baseline'] } as const;
export const TITLE_POSITION: Vec3 = [0.5, 0.92, 0];
const BUILT_IN_FONT = /^(fonts[\\/])?arial\.ttf$/i;

type StyledText = Omit<NewObject<Text>, 'placement' | 'actions' | 'follows'>;

function styledText(
  role: Text['role'],
  text: string,
  at: SourcePosition,
  values: Values,
  context: ReadContext,
): StyledText {
  const { size, wrapWidth, alignment } = role === 'title' ? TITLE_DEFAULTS : BODY_DEFAULTS;
  const [alignX, alignY] = get(values, FONT.alignment) ?? alignment;
  const font = get(values, FONT.font);
  context.countCharacters((font?.name.length ?? 0) + (get(values, ACCESS.alt)?.length ?? 0), at);
  return {
    kind: 'text',
    at,
    role,
    text,
    font: font && !BUILT_IN_FONT.test(font.name) ? font : null,
    characterSize: get(values, FONT.character_size) ?? size,
    sizeMode: get(values, SCREEN_SIZE.scale_to_screen) ? 'screen' : get(values, FONT.character_size_mode),
    wrapWidth,
    color: get(values, FONT.color),
    alignX,
    alignY,
    layout: get(values, FONT.layout),
    alt: get(values, ACCESS.alt),
  };
}

/** Removes the noise that single precision leaves in a number, and turns −0 into 0. */
function rounded(value: number): number {
  return Number(value.toFixed(6)) + 0;
}

export function titleOf(text: string, at: SourcePosition, values: Values, context: ReadContext): NewObject<Text> {
  const styled = styledText('title', text, at, values, context);
  return { ...styled, placement: placementOf(values, TITLE_POSITION), actions: [], follows: null };
}

/** A text without a `position` goes at the cursor, and moves the cursor to below itself. */
function readText(role: 'bullet' | 'paragraph', text: CheckedTag, context: ReadContext): NewObject<Text> {
  const { cursor } = context;
  const values = overlaid(context.textStyle, text.values);
  const styled = styledText(role, contentOf(text, TEXT) ?? '', text.at, values, context);
  const placement = placementOf(values, [rounded(cursor.x), rounded(cursor.y), 0]);
  const [x, y, z] = placement.position;
  const meetsCursor = cursor.follows === null && Math.fround(x) === cursor.x && Math.fround(y) === cursor.y && z === 0;
  const atCursor = placement.frame === 'slide' && (!values.has(PLACE.position) || meetsCursor);
  if (atCursor) context.moveCursorTo({ x: cursor.x, y: 0, follows: context.id });
  return { ...styled, placement, actions: context.takeActions(), follows: atCursor ? cursor.follows : null };
}

export const TEXT_KIND: ObjectKind<Text, 'bullet' | 'paragraph'> = {
  tags: {
    bullet: {
      ...tag('Text at the cursor, or at its position. It has no dot.', TEXT_TAG),
      read: (text, context) => readText('bullet', text, context),
    },
    paragraph: {
      ...tag('Text at the cursor, or at its position.', TEXT_TAG),
      read: (text, context) => readText('paragraph', text, context),
    },
  },
  files: ({ font }) => usedAs('font', font),
  // The outline has the title in the slide's own line.
  outline: ({ role, text }) => (role === 'title' ? null : text),
};
