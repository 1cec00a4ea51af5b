/** Text in a theme's fonts: the Markdown of a `<text>`, a caption, and any title, bullet or paragraph of a themed show. */
import { ACCESS, IN_BOX, OBJECT_ATTRIBUTES, SCREEN_SIZE } from '../common/attributes.ts';
import { type CheckedTag, get, overlaid, type Values } from '../common/checked-tag.ts';
import { defaulted, optional, tag } from '../common/definition.ts';
import { allInlines, type Block, plainText } from '../common/rich-text.ts';
import type { Color, FileName, ItemId, ObjectBase, Placement } from '../common/types.ts';
import { keywords } from '../common/value-type.ts';
import { FILE, MARKDOWN } from '../common/values.ts';
import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import { type NewObject, type ObjectKind, type ReadContext, usedAs } from './object-kind.ts';
import { type AlignX, type AlignY, FONT, fontFileOf, placeInFlow } from './text-style.ts';

export interface RichText extends ObjectBase {
  readonly kind: 'rich-text';
  readonly role: 'title' | 'body' | 'caption' | 'footer';
  readonly blocks: readonly Block[];
  /** This and the next four fields are null unless the author has overridden the theme or the layout. */
  readonly font: FileName | null;
  /** The size of an em, as a fraction of the slide's height. */
  readonly characterSize: number | null;
  readonly color: Color | null;
  readonly alignX: AlignX | null;
  readonly alignY: AlignY | null;
  /** The number of `<indent>` tags that are in force. */
  readonly indents: number;
  /** The number of `<newline>` tags just before it. */
  readonly blankLines: number;
  /** For a caption, this is the object that it lies under. For a revealed item, it is the first part of its text. */
  readonly partOf: ItemId | null;
  /** In a show without a theme, this is as `Text.follows`. */
  readonly follows: ItemId | null;
}

export const MARKDOWN_TEXT = {
  src: optional(FILE, 'A Markdown file to show in place of the tag’s own text.'),
  reveal: defaulted(keywords({ all: 'all', items: 'items' }), 'all', 'With items, each top-level list item is a step.'),
};

/** A `character_size` in pixels, as Present3D's screen mode has it, is left out with that mode. */
function characterSizeOf(values: Values): number | null {
  const isInPixels = get(values, FONT.character_size_mode) === 'screen' || get(values, SCREEN_SIZE.scale_to_screen);
  return isInPixels ? null : get(values, FONT.character_size);
}

export function richTextOf(
  role: RichText['role'],
  blocks: readonly Block[],
  at: SourcePosition,
  values: Values,
  placement: Placement,
): NewObject<RichText> {
  const [alignX = null, alignY = null] = get(values, FONT.alignment) ?? [];
  return {
    kind: 'rich-text',
    at,
    role,
    blocks,
    font: fontFileOf(values),
    characterSize: characterSizeOf(values),
    color: values.has(FONT.color) ? get(values, FONT.color) : null,
    alignX,
    alignY,
    indents: 0,
    blankLines: 0,
    partOf: null,
    follows: null,
    placement,
    actions: [],
    alt: get(values, ACCESS.alt),
  };
}

/** Makes a text of a layer, which goes below the one before it unless it has a place of its own. */
export function bodyTextOf(blocks: readonly Block[], text: CheckedTag, context: ReadContext): NewObject<RichText> {
  const values = overlaid(context.textStyle, text.values);
  const { placement, ...flow } = placeInFlow(values, context);
  return { ...richTextOf('body', blocks, text.at, values, placement), ...flow, actions: context.takeActions() };
}

const { font, character_size, color, alignment } = FONT;

export const RICH_TEXT_KIND: ObjectKind<RichText, 'text'> = {
  tags: {
    text: {
      ...tag(
        'Markdown, with tables, TeX between dollar signs and coloured code. Within CDATA, nothing needs escaping.',
        {
          text: MARKDOWN,
          attributes: { ...MARKDOWN_TEXT, font, character_size, color, alignment, ...IN_BOX, ...OBJECT_ATTRIBUTES },
        },
      ),
      // One tag may make several objects and steps, so `build/markdown.ts` parses it and calls this for each part.
      read: (text, context) => bodyTextOf(text.blocks ?? [], text, context),
    },
  },
  files: ({ font, blocks }) => [
    ...usedAs('font', font),
    ...allInlines(blocks).flatMap((inline) => (inline.kind === 'picture' ? usedAs('picture', inline.file) : [])),
  ],
  outline: ({ role, blocks }) => (role === 'body' || role === 'caption' ? plainText(blocks) : null),
};
