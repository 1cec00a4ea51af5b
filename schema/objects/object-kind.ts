/** What each file in this folder must say about its kind of object. `kinds.ts` lists the kinds. */

import { ACCESS, CAPTIONED } from '../common/attributes.ts';
import { type CheckedTag, get, type Values } from '../common/checked-tag.ts';
import type { TagDefinition } from '../common/definition.ts';
import { placementOf, SLIDE_CENTER } from '../common/placement.ts';
import type { Block } from '../common/rich-text.ts';
import type { Action, FileName, ItemId, ObjectBase } from '../common/types.ts';
import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import type { Report } from '../diagnostics/report.ts';
import type { SourceText } from '../text/source-text.ts';

/**
 * Describes one kind of object. `T` is its data, and `TagName` is the union of the names of its tags. `Themed` is what
 * the tags make instead in a show with a theme, if that differs.
 */
export interface ObjectKind<T extends ObjectBase, TagName extends string, Themed = never> {
  /** The kind's tags. The reader, the XSD, the reference page and the editor's help all come from these. */
  readonly tags: Readonly<Record<TagName, ObjectTag<T | Themed>>>;
  /**
   * Lists every file that the object's content needs. The host serves only these, and they are what `p3d check`,
   * live reload, a kiosk's copies and an export work from.
   */
  files(object: T): UsedFile[];
  /** Returns the object's line in `p3d info`, or null to leave it out. The line must not name a file. */
  outline(object: T): string | null;
}

export interface ObjectTag<T> extends TagDefinition {
  /**
   * Makes an object from the tag, or returns null if the tag gives nothing to show. A tag with this function may stand
   * in any layer. It is null for a tag that only appears inside another, such as `<image_left>`.
   */
  readonly read: ((tag: CheckedTag, context: ReadContext) => NewObject<T> | null) | null;
}

/** An object before it has been added to a layer. */
export type NewObject<T> = T extends unknown ? Omit<T, 'id' | 'below'> : never;

/** What the reader knows at the point where an object's tag stands. */
export interface ReadContext {
  /** The id that the object will get. */
  readonly id: ItemId;
  /** The attributes that `text-settings` and `textcolor` have set for this slide's texts. */
  readonly textStyle: Values;
  readonly cursor: Cursor;
  /** Whether the slide has a theme or a layout, which places the objects that have no position. */
  readonly laysOut: boolean;
  readonly themed: boolean;
  readonly report: Report;
  /** Returns the text of a file that is part of the show, or null if it was not supplied or has another extension. */
  include(file: FileName, extensions: readonly string[]): SourceText | null;
  moveCursorTo(cursor: Cursor): void;
  /** Takes the actions of the `click_to_…` tags just before this one, which make the object a button. */
  takeActions(): Action[];
  /** Counts text that was copied from elsewhere in the show towards the limit on a show's size. */
  countCharacters(count: number, at: SourcePosition): void;
}

/**
 * Where the next text goes. If `follows` is set, y counts from below that text. The numbers are summed in single
 * precision, as in Present3D, because a typed position moves the cursor only if it equals the cursor exactly.
 */
export interface Cursor {
  readonly x: number;
  readonly y: number;
  readonly follows: ItemId | null;
}

/**
 * Parses Markdown. `name` is the show's name for the file that holds it, beside which its pictures lie. The text of a tag
 * is `indented`, and loses the indent that its lines have in common.
 */
export type MarkdownParser = (
  source: SourceText,
  report: Report,
  options?: { name?: string; indented?: boolean },
) => Block[];

/** What a file is used as, which decides how `p3d check` reads it. An `include` is a theme, Markdown or a graph. */
export type FileUse =
  | 'picture'
  | 'sequence'
  | 'pdf'
  | 'model'
  | 'volume'
  | 'transfer-function'
  | 'volume-settings'
  | 'font'
  | 'path'
  | 'material'
  | 'table'
  | 'environment'
  | 'show'
  | 'include';

export interface UsedFile {
  readonly file: FileName;
  readonly use: FileUse;
}

/** Returns a list of this one file, or an empty list if there is no file. */
export function usedAs(use: FileUse, file: FileName | null | undefined): UsedFile[] {
  return file ? [{ file, use }] : [];
}

/** Reads the fields that every object has. Without a place or a layout, the object is in the middle of the slide. */
export function commonFields(
  { values }: CheckedTag,
  context: ReadContext,
): Pick<ObjectBase, 'placement' | 'actions' | 'alt'> {
  const alt = get(values, ACCESS.alt) ?? get(values, CAPTIONED.caption);
  return { placement: placementOf(values, SLIDE_CENTER, context.laysOut), actions: context.takeActions(), alt };
}
