/** A title, a bullet or a paragraph, as Present3D draws it. With a theme or a layout, these tags make a `RichText`. */
import { ACCESS, IN_BOX, OBJECT_ATTRIBUTES, SCREEN_SIZE, SHAPE } from '../common/attributes.ts';
import { type CheckedTag, contentOf, get, overlaid, type Values } from '../common/checked-tag.ts';
import { tag, withSupport } from '../common/definition.ts';
import { placementOf } from '../common/placement.ts';
import type { Block, Span, StyledText } from '../common/rich-text.ts';
import type { Color, FileName, ItemId, ObjectBase, Vec3 } from '../common/types.ts';
import { TEXT } from '../common/values.ts';
import { inlinesOf } from '../common/white-space.ts';
import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import { type NewObject, type ObjectKind, type ReadContext, usedAs } from './object-kind.ts';
import { bodyTextOf, type RichText, richTextOf } from './rich-text.ts';
import { type AlignX, type AlignY, FONT, fontFileOf, placeInFlow, STYLED } from './text-style.ts';

export interface Text extends ObjectBase {
  readonly kind: 'text';
  readonly role: 'title' | 'bullet' | 'paragraph';
  readonly text: string;
  /** The parts of the text that are inside `<b>`, `<i>`, `<sub>`, `<sup>` or `<span>`, if any are. */
  readonly spans?: readonly Span[];
  /** The font's file, or null for the built-in font. */
  readonly font: FileName | null;
  /** The size of an em, as a fraction of the slide's height. It is in pixels if `sizeMode` is `screen`. */
  readonly characterSize: number;
  readonly sizeMode: 'object' | 'screen' | 'capped';
  /** The width at which lines wrap, as a fraction of the slide's width. */
  readonly wrapWidth: number;
  readonly color: Color;
  readonly alignX: AlignX;
  readonly alignY: AlignY;
  readonly layout: 'left-to-right' | 'right-to-left' | 'vertical';
  /**
   * The text that was placed at the cursor before this one. If it is set, y in `placement.position` counts from 1.5 ems
   * below that text's lowest ink. The reader has no fonts, so the player works that point out.
   */
  readonly follows: ItemId | null;
}

/** The content and attributes of every tag that makes a text. */
export const TEXT_TAG = {
  ...STYLED,
  attributes: { ...FONT, ...SCREEN_SIZE, ...IN_BOX, ...OBJECT_ATTRIBUTES, ...withSupport('ignored', SHAPE) },
};

export const TITLE_DEFAULTS = { size: 0.06, wrapWidth: 0.9, alignment: ['center', 'baseline'] } as const;
const BODY_DEFAULTS = { size: 0.04, wrapWidth: 0.8, alignment: ['left', 'baseline'] } as const;
export const TITLE_POSITION: Vec3 = [0.5, 0.92, 0];

type UnplacedText = Omit<NewObject<Text>, 'placement' | 'actions' | 'follows'>;

function unplacedText(
  role: Text['role'],
  { text, spans }: StyledText,
  at: SourcePosition,
  values: Values,
  context: ReadContext,
): UnplacedText {
  const { size, wrapWidth, alignment } = role === 'title' ? TITLE_DEFAULTS : BODY_DEFAULTS;
  const [alignX, alignY] = get(values, FONT.alignment) ?? alignment;
  const font = get(values, FONT.font);
  context.countCharacters((font?.name.length ?? 0) + (get(values, ACCESS.alt)?.length ?? 0), at);
  return {
    kind: 'text',
    at,
    role,
    text,
    ...(spans.length > 0 && { spans }),
    font: fontFileOf(values),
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

/** The words of a `<title>`. A Markdown heading gives `blocks` too. */
export interface TitleWords {
  readonly styled: StyledText;
  readonly blocks?: readonly Block[] | undefined;
  readonly at: SourcePosition;
}

export function styledOf(text: CheckedTag): StyledText {
  return text.styled ?? { text: contentOf(text, TEXT) ?? '', spans: [], breaks: [] };
}

/** Reports the attributes that only text in Present3D's manner obeys. */
function reportUnthemed(values: Values, at: SourcePosition, { report }: ReadContext): void {
  const { layout, character_size_mode } = FONT;
  for (const [name, attribute] of Object.entries({ layout, character_size_mode, ...SCREEN_SIZE })) {
    if (!values.has(attribute) || values.get(attribute) === attribute.default) continue;
    const advice =
      attribute === layout
        ? 'Its letters decide its direction. A vertical bullet or paragraph needs a position.'
        : 'Use character_size, as a fraction of the slide’s height.';
    report('no-effect', at, `${name} has no effect on this text, since the slide has a theme or a layout`, advice);
  }
}

export function titleOf(
  { styled, blocks, at }: TitleWords,
  values: Values,
  context: ReadContext,
): NewObject<Text | RichText> {
  const placement = placementOf(values, TITLE_POSITION, context.laysOut);
  if (!context.laysOut)
    return { ...unplacedText('title', styled, at, values, context), placement, actions: [], follows: null };
  reportUnthemed(values, at, context);
  return richTextOf('title', blocks ?? [{ kind: 'paragraph', inlines: inlinesOf(styled) }], at, values, placement);
}

function readText(role: 'bullet' | 'paragraph', text: CheckedTag, context: ReadContext): NewObject<Text | RichText> {
  const values = overlaid(context.textStyle, text.values);
  // Vertical text exists only in Present3D's manner, and needs a place of its own.
  const isClassic = get(values, FONT.layout) === 'vertical' && !placementOf(values, TITLE_POSITION, true).laidOut;
  if (context.laysOut && !isClassic) {
    reportUnthemed(values, text.at, context);
    const blocks: Block[] = [{ kind: 'paragraph', inlines: inlinesOf(styledOf(text)) }];
    const list: Block = { kind: 'list', start: null, last: 1, items: [{ at: text.at, blocks }] };
    return bodyTextOf(role === 'bullet' ? [list] : blocks, text, context);
  }
  const unplaced = unplacedText(role, styledOf(text), text.at, values, context);
  const { placement, follows } = placeInFlow(values, context);
  return { ...unplaced, placement, actions: context.takeActions(), follows };
}

export const TEXT_KIND: ObjectKind<Text, 'bullet' | 'paragraph', RichText> = {
  tags: {
    bullet: {
      ...tag('Text at the cursor, or at its position. It has a dot only with a theme.', TEXT_TAG),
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
