/** The state that the reader carries from one tag to the next, and the limits that it enforces on the way. */

import { NO_VALUES, type Values } from '../common/checked-tag.ts';
import { extensionIn } from '../common/file-types.ts';
import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import { MAX_EXPANDED_CHARACTERS, MAX_ITEMS, MAX_STEPS } from '../diagnostics/limits.ts';
import { counted, excerpt, type Report, Unreadable } from '../diagnostics/report.ts';
import type { Tag } from '../language/tags.ts';
import type { Cursor, MarkdownParser, NewObject } from '../objects/object-kind.ts';
import type { TitleWords } from '../objects/text.ts';
import type { Action, Color, FileName, Item, ItemId, Layer, RichText, Slide, Theme } from '../show/show.ts';
import { decodeText } from '../text/decode.ts';
import { type SourceText, wholeText } from '../text/source-text.ts';

export type Draft<T> = { -readonly [Key in keyof T]: T[Key] extends readonly (infer Entry)[] ? Entry[] : T[Key] };

export type SlideDraft = Omit<Draft<Slide>, 'layers'> & {
  layers: Draft<Layer>[];
  /** The step that the slide gets if it ends up with no layers. */
  onlyStep: Layer | null;
  /** The title at the slide's end, with which a `modify_slide` in a themed show carries on. */
  lastTitle: Title | null;
};

/** A theme, Markdown or graph file that the caller has read. `location` is its name in diagnostics. */
export interface IncludedFile {
  readonly bytes: Uint8Array;
  readonly location: string;
}

/** What the reader is given besides the show's own tags. */
export interface Sources {
  readonly report: Report;
  readonly parseMarkdown: MarkdownParser;
  /** The number of pages in each PDF, by its name in the show without the spaces around it. */
  readonly pageCounts: Readonly<Record<string, number>>;
  readonly files: Readonly<Record<string, IncludedFile>>;
}

/** What has been built so far. The slides and the holding slide share it. */
export interface Output extends Sources {
  theme: Theme | null;
  /** The files that the show has asked for, by the place that names them. */
  readonly includes: Map<string, FileName>;
  readonly items: Item[];
  readonly templates: Map<string, Tag>;
  readonly spent: Record<keyof typeof BUDGETS, number>;
}

export interface Styles {
  readonly title: Values;
  readonly text: Values;
}

interface Title extends TitleWords {
  readonly sourceCharacters: number;
}

export interface State {
  readonly output: Output;
  readonly slides: SlideDraft[];
  /** The styles that each slide starts with. */
  defaults: Styles;
  color: Color | null;
  /** The styles of the current slide. */
  styles: Styles;
  title: Title | null;
  /** Whether the current slide has a theme or a layout. */
  laysOut: boolean;
  background: FileName | null;
  backgroundColor: Color | null;
  backgroundIsHud: boolean;
  /** Where the cursor starts in a fresh layer. It is fixed when the first slide begins. */
  firstCursor: Cursor | null;
  cursor: Cursor;
  /** The layer that the next one builds on. */
  previous: Stack | null;
  /** This says where each `id` of the current slide was last given. */
  readonly namedInSlide: Map<string, SourcePosition>;
}

export interface Stack {
  top: ItemId | null;
}

/** The layer, switch or timeout to which objects are being added. */
export interface Target {
  readonly stack: Stack;
  /** These actions wait for the next object, which they will make a button. */
  readonly buttons: { readonly action: Action; readonly tag: Tag }[];
  /** These list items each get a step after the layer's own. A target that cannot have more steps lacks the list. */
  readonly revealed?: NewObject<RichText>[];
  /** Whether a text has already shown its first item in the layer's own step. */
  hasRevealed?: boolean;
  /** These tags have an `of`, and wait until all the objects have been added. */
  references?: Reference[];
  lastPartButton?: ItemId;
}

/** A `<change>`, a `<label>` with the actions that make it a button, or a `click_to_…` tag with its action. */
export interface Reference {
  readonly tag: Tag;
  readonly actions: readonly Action[];
}

const BUDGETS = {
  steps: [MAX_STEPS, 'steps'],
  items: [MAX_ITEMS, 'objects, keys and actions'],
  characters: [MAX_EXPANDED_CHARACTERS, 'characters of repeated templates and titles'],
} as const;

export function newOutput(sources: Sources): Output {
  return {
    ...sources,
    theme: null,
    includes: new Map(),
    items: [],
    templates: new Map(),
    spent: { steps: 0, items: 0, characters: 0 },
  };
}

export function newState(output: Output): State {
  const styles = { title: NO_VALUES, text: NO_VALUES };
  return {
    output,
    slides: [],
    defaults: styles,
    color: output.theme?.colors.background ?? null,
    styles,
    title: null,
    laysOut: false,
    background: null,
    backgroundColor: null,
    backgroundIsHud: false,
    firstCursor: null,
    cursor: { x: 0, y: 0, follows: null },
    previous: null,
    namedInSlide: new Map(),
  };
}

/**
 * Counts something towards a limit, and throws once the limit is passed. The file's size is not limit enough, because
 * templates and carried titles are repeated wherever they are used.
 */
export function spend(
  { output }: Pick<State, 'output'>,
  budget: keyof typeof BUDGETS,
  amount: number,
  at: SourcePosition,
): void {
  const [limit, unit] = BUDGETS[budget];
  output.spent[budget] += amount;
  if (output.spent[budget] <= limit) return;
  const message = `The show is too large: the limit is ${counted(limit)} ${unit}`;
  throw new Unreadable('show-too-large', at, message, 'Split it into several shows, or use smaller templates.');
}

/** Lists a file as part of the show, and returns its text if the caller has supplied it. */
export function include(output: Output, file: FileName, extensions: readonly string[]): SourceText | null {
  const { name, at } = file;
  if (!extensions.includes(extensionIn(name))) {
    const advice = `Name a file that ends in ${extensions.map((each) => `.${each}`).join(' or ')}.`;
    output.report('bad-value', at, `"${excerpt(name)}" is another kind of file, and is left out`, advice);
    return null;
  }
  output.includes.set(JSON.stringify(file), file);
  const given = Object.hasOwn(output.files, name) ? output.files[name] : undefined;
  if (!given) return null;
  spend({ output }, 'characters', given.bytes.length, at);
  return wholeText(decodeText(given.bytes), given.location);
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
