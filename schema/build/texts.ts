/** The text cursor and the text styles, which the reader carries from one tag to the next. */
import { get, overlaid, type Values } from '../common/checked-tag.ts';
import type { Color } from '../common/types.ts';
import type { Cursor } from '../objects/object-kind.ts';
import { TITLE_DEFAULTS, TITLE_POSITION } from '../objects/text.ts';
import { FONT } from '../objects/text-style.ts';
import type { State, Styles } from './state.ts';

const MARGIN = 0.1;

/** The cursor starts at the left margin, one title's height below the title. */
export function firstCursorOf(styles: Styles): Cursor {
  const titleSize = get(styles.title, FONT.character_size) ?? TITLE_DEFAULTS.size;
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

/** Adds two numbers in single precision, as Present3D does. */
function singleSum(a: number, b: number): number {
  return Math.fround(Math.fround(a) + Math.fround(b));
}
