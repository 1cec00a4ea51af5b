/** The part of the contract that needs somebody at the machine: the start screen, and an author's tools. */
import type { Diagnostic, Problem } from '../../schema/diagnostics/diagnostic.ts';

export interface ListedShow {
  /** Its absolute path, or its address. */
  readonly location: string;
  readonly name: string;
  /** Where it is, or what it is, in a few words. */
  readonly caption: string;
  /** A `data:` address. */
  readonly thumbnail: string | null;
}

export interface ShowList {
  /** The latest first. */
  readonly recent: readonly ListedShow[];
  readonly examples: readonly ListedShow[];
  /** Why the file that was last given from outside the page could not be opened. */
  readonly trouble: Problem | null;
  /** A show has opened meanwhile. */
  readonly playing: boolean;
}

export interface Listing {
  readonly folder: string;
  readonly parent: string | null;
  readonly entries: readonly { readonly name: string; readonly path: string; readonly isFolder: boolean }[];
}

/** What is wrong with a show that has just been saved. */
export interface SaveReport {
  /** The save was not taken, and the last good version plays on. */
  readonly broken: boolean;
  /** The first few, each with its line and the carets under it. None for a good save. */
  readonly findings: readonly { readonly diagnostic: Diagnostic; readonly excerpt: readonly string[] }[];
  readonly count: number;
}

export interface InteractiveRequests {
  shelf(): ShowList;
  /** The folders and playable files in a folder; by default, in the working one. */
  browse(ask: { folder?: string }): Listing;
  /** Lets the user pick a show in the system's own dialog, and opens it. False where there is no such dialog. */
  choose(): boolean;
  open(ask: { location: string }): null;
  /** A JPEG of the show's first slide, for the recent shows. */
  thumbnail(ask: { revision: number; base64: string }): null;
  /** The presenter's window has opened, and would like a screen of its own. */
  placePresenter(): null;
  /** Opens the show in the user's editor. */
  edit(ask: { line: number }): null;
}

export type InteractiveEvent =
  /** The window is to change to the start screen, or from it to the show. */
  | { readonly type: 'page'; readonly page: 'start' | 'show' }
  /** A file that was given from outside the page cannot be opened. */
  | { readonly type: 'not-opened'; readonly problem: Problem }
  | { readonly type: 'wants-thumbnail'; readonly revision: number }
  | { readonly type: 'saved'; readonly report: SaveReport };
