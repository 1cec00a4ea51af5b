/** These types serve the start screen and an author's tools, which need somebody at the machine. */
import type { Diagnostic, Problem } from '../../schema/diagnostics/diagnostic.ts';

/** This is one show on the start screen. */
export interface ListedShow {
  /** This is the show's absolute path, or its address. */
  readonly location: string;
  readonly name: string;
  /** The caption says in a few words where the show is, or what it is. */
  readonly caption: string;
  /** The picture is given as a `data:` address. */
  readonly thumbnail: string | null;
}

/** This is all that the start screen displays. */
export interface ShowList {
  /** The show that was opened last comes first. */
  readonly recent: readonly ListedShow[];
  readonly examples: readonly ListedShow[];
  /** This says why the last file that came from outside the page could not be opened. */
  readonly trouble: Problem | null;
  /** This is true if a show has opened while the start screen was loading. */
  readonly playing: boolean;
}

/** This is one folder in the start screen's own file chooser. */
export interface Listing {
  readonly folder: string;
  readonly parent: string | null;
  /** This is set if the folder holds DICOM files, and so can be opened itself. */
  readonly holdsScan?: boolean;
  readonly entries: readonly { readonly name: string; readonly path: string; readonly isFolder: boolean }[];
}

/** This says what is wrong with a show that has just been saved. */
export interface SaveReport {
  /** This is true if the saved version was rejected, and the last good version plays on. */
  readonly broken: boolean;
  /** These are the first few findings, each with its line of source and carets under it. A good save has none. */
  readonly findings: readonly {
    readonly diagnostic: Diagnostic;
    readonly excerpt: readonly string[];
    /** This is set if the fault is in a theme, Markdown or graph file, instead of the show's own. */
    readonly isElsewhere?: boolean;
  }[];
  /** This counts all the findings, including those that are not listed. */
  readonly count: number;
}
