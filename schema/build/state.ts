/** The state that the reader carries from one tag to the next, and the limits that it enforces on the way. */

import { NO_VALUES, type Values } from '../common/checked-tag.ts';
import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import { MAX_EXPANDED_CHARACTERS, MAX_ITEMS, MAX_STEPS } from '../diagnostics/limits.ts';
import { counted, type Report, Unreadable } from '../diagnostics/report.ts';
import type { Tag } from '../language/tags.ts';
import type { Cursor } from '../objects/object-kind.ts';
import type { Action, Color, FileName, Item, ItemId, Layer, Slide } from '../show/show.ts';

export type Draft<T> = { -readonly [Key in keyof T]: T[Key] extends readonly (infer Entry)[] ? Entry[] : T[Key] };

export type SlideDraft = Omit<Draft<Slide>, 'layers'> & {
  layers: Draft<Layer>[];
  /** The step that the slide gets if it ends up with no layers. */
  onlyStep: Layer | null;
};

/** What has been built so far. The slides and the holding slide share it. */
export interface Output {
  readonly report: Report;
  readonly items: Item[];
  readonly templates: Map<string, Tag>;
  readonly spent: Record<keyof typeof BUDGETS, number>;
}

export interface Styles {
  readonly title: Values;
  readonly text: Values;
}

export interface State {
  readonly output: Output;
  readonly slides: SlideDraft[];
  /** The styles that each slide starts with. */
  defaults: Styles;
  color: Color | null;
  /** The styles of the current slide. */
  styles: Styles;
  title: { readonly text: string; readonly at: SourcePosition; readonly sourceCharacters: number } | null;
  background: FileName | null;
  backgroundColor: Color | null;
  backgroundIsHud: boolean;
  /** Where the cursor starts in a fresh layer. It is fixed when the first slide begins. */
  firstCursor: Cursor | null;
  cursor: Cursor;
  /** The layer that the next one builds on. */
  previous: Stack | null;
}

export interface Stack {
  top: ItemId | null;
}

/** The layer, switch or timeout to which objects are being added. */
export interface Target {
  readonly stack: Stack;
  /** These actions wait for the next object, which they will make a button. */
  readonly buttons: { readonly action: Action; readonly tag: Tag }[];
}

const BUDGETS = {
  steps: [MAX_STEPS, 'steps'],
  items: [MAX_ITEMS, 'objects, keys and actions'],
  characters: [MAX_EXPANDED_CHARACTERS, 'characters of repeated templates and titles'],
} as const;

export function newOutput(report: Report): Output {
  return { report, items: [], templates: new Map(), spent: { steps: 0, items: 0, characters: 0 } };
}

export function newState(output: Output): State {
  const styles = { title: NO_VALUES, text: NO_VALUES };
  return {
    output,
    slides: [],
    defaults: styles,
    color: null,
    styles,
    title: null,
    background: null,
    backgroundColor: null,
    backgroundIsHud: false,
    firstCursor: null,
    cursor: { x: 0, y: 0, follows: null },
    previous: null,
  };
}

/**
 * Counts something towards a limit, and throws once the limit is passed. The file's size is not limit enough, because
 * templates and carried titles are repeated wherever they are used.
 */
export function spend({ output }: State, budget: keyof typeof BUDGETS, amount: number, at: SourcePosition): void {
  const [limit, unit] = BUDGETS[budget];
  output.spent[budget] += amount;
  if (output.spent[budget] <= limit) return;
  const message = `The show is too large: the limit is ${counted(limit)} ${unit}`;
  throw new Unreadable('show-too-large', at, message, 'Split it into several shows, or use smaller templates.');
}

type Unstacked<T> = T extends Item ? Omit<T, 'id' | 'below'> : never;

export function pushItem(state: State, stack: Stack, item: Unstacked<Item>): ItemId {
  spend(state, 'items', 1, item.at);
  const { items } = state.output;
  const id = items.length;
  items.push({ id, below: stack.top, ...item });
  stack.top = id;
  return id;
}

export function takeActions(target: Target): Action[] {
  return target.buttons.splice(0).map(({ action }) => action);
}
