import { ACCESS, FONT, PLACE, SCREEN_SIZE } from '../common/attributes.ts';
import { contentOf, get, overlaid, type Tag, type Values } from '../common/checked-tag.ts';
import { placementOf } from '../common/placement.ts';
import { TEXT } from '../common/values.ts';
import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import type { Color, Text, Vec3 } from '../show/show.ts';
import {
  type Cursor,
  pushItem,
  type Stack,
  type State,
  type Styles,
  spend,
  type Target,
  takeActions,
} from './state.ts';

const TITLE = { size: 0.06, wrapWidth: 0.9, alignment: ['center', 'baseline'] } as const;
const BODY = { size: 0.04, wrapWidth: 0.8, alignment: ['left', 'baseline'] } as const;
const TITLE_POSITION: Vec3 = [0.5, 0.92, 0];
const MARGIN = 0.1;
export const CURSOR_STEP = 0.05;
const BUILT_IN_FONT = /^(fonts[\\/])?arial\.ttf$/i;

type TextStyle = Omit<Text, 'id' | 'below' | 'placement' | 'actions' | 'follows'>;

export function firstCursorOf(styles: Styles): Cursor {
  const titleSize = get(styles.title, FONT.character_size) ?? TITLE.size;
  return { x: Math.fround(MARGIN), y: singleSum(TITLE_POSITION[1], -titleSize), follows: null };
}

export function moveCursor(state: State, right: number, up: number): void {
  const { x, y, follows } = state.cursor;
  state.cursor = { x: singleSum(x, right), y: singleSum(y, up), follows };
}

export function withTextColor(styles: Styles, color: Color): Styles {
  const colored: Values = new Map([[FONT.color, color]]);
  return { title: overlaid(styles.title, colored), text: overlaid(styles.text, colored) };
}

export function addTitle(state: State, stack: Stack): void {
  if (!state.title) return;
  const { text, at, sourceCharacters } = state.title;
  const values = state.styles.title;
  spend(state, 'characters', sourceCharacters, at);
  const style = styleOf(state, 'title', text, at, values);
  pushItem(state, stack, { ...style, placement: placementOf(values, TITLE_POSITION), actions: [], follows: null });
}

export function addText(state: State, target: Target, tag: Tag, role: 'bullet' | 'paragraph'): void {
  const { cursor } = state;
  const values = overlaid(state.styles.text, tag.values);
  const style = styleOf(state, role, contentOf(tag, TEXT) ?? '', tag.at, values);
  const placement = placementOf(values, [tidy(cursor.x), tidy(cursor.y), 0]);
  const [x, y, z] = placement.position;
  const meetsCursor = cursor.follows === null && Math.fround(x) === cursor.x && Math.fround(y) === cursor.y && z === 0;
  const atCursor = placement.frame === 'slide' && (!values.has(PLACE.position) || meetsCursor);
  const follows = atCursor ? cursor.follows : null;
  const id = pushItem(state, target.stack, { ...style, placement, actions: takeActions(target), follows });
  if (atCursor) state.cursor = { x: cursor.x, y: 0, follows: id };
}

function styleOf(state: State, role: Text['role'], text: string, at: SourcePosition, values: Values): TextStyle {
  const { size, wrapWidth, alignment } = role === 'title' ? TITLE : BODY;
  const [alignX, alignY] = get(values, FONT.alignment) ?? alignment;
  const font = get(values, FONT.font);
  spend(state, 'characters', (font?.name.length ?? 0) + (get(values, ACCESS.alt)?.length ?? 0), at);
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

function singleSum(a: number, b: number): number {
  return Math.fround(Math.fround(a) + Math.fround(b));
}

/** Without the noise of single precision, and never −0. */
function tidy(value: number): number {
  return Number(value.toFixed(6)) + 0;
}
