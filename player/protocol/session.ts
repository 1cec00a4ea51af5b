import type { Diagnostic } from '../../schema/diagnostics/diagnostic.ts';
import type { Color, Command, Show } from '../../schema/show/show.ts';
import type { Step } from '../timeline/steps/when.ts';
import type { Displays } from './displays.ts';
import type { FoundFile } from './files.ts';
import type { Stereo } from './stereo.ts';

/** In metres. */
export interface SlideGeometry {
  readonly width: number;
  readonly height: number;
  readonly distance: number;
}

export type Fit = 'whole' | 'extend' | 'stretch';

/** Flags, `<env>` and the environment, resolved by the host. */
export interface Settings {
  readonly slide: SlideGeometry;
  readonly fit: Fit;
  /** The show is one file, opened by itself, which the home view must frame. */
  readonly framesObject?: boolean;
  readonly stereo: Stereo;
  /** Behind slides that set no colour. */
  readonly clearColor: Color;
  readonly autoRun: boolean;
  readonly loop: boolean;
  /** For a step to which the show gives no duration. */
  readonly stepSeconds: number;
  /** `--kiosk`: nobody is there to ask or to tell, and visitors cannot leave the show. */
  readonly kiosk: boolean;
  /** `--idle`: how long after a visitor's last input the show is put back as it was. */
  readonly idleSeconds: number | null;
  readonly showCursor: boolean;
  /** `--cursor`: a picture for the pointer. */
  readonly cursorPicture: FoundFile | null;
  /** `-p`: a path that moves the eye through the whole show. */
  readonly eyePath: FoundFile | null;
  readonly displays?: Displays;
  /** `--follow`: another machine leads. */
  readonly follows?: boolean;
  /** A device wants the page's `signal`s; with `mouse`, every move of the mouse too. */
  readonly sends?: 'keys' | 'mouse';
}

/** A stay in one show, from its opening until another takes its place. Reloading does not end it. */
export interface Visit {
  readonly id: number;
  /** On the way back to a menu, the step at which it was left. Null for the show's beginning. */
  readonly step: Step | null;
  /** The name of the show that opened this one, and to which `back` leads. */
  readonly menu: string | null;
}

/** What the user must see before a show's commands run. */
export interface TrustQuestion {
  /** The show's absolute path, or its address. */
  readonly file: string;
  /** Where the commands run. */
  readonly folder: string;
  readonly commands: readonly Command[];
  /** A `file` is one that the user opened: only for such is an agreement kept beyond this run. */
  readonly source: 'file' | 'address' | 'menu';
}

/** `stale`: the show has been read again since the page asked. */
export type RunAnswer =
  { readonly outcome: 'started' | 'refused' | 'stale' } | { readonly outcome: 'ask'; readonly question: TrustQuestion };

/** Where a page stands. */
export interface PagePosition {
  readonly revision: number;
  readonly step: Step;
  /** False while the step loads, and the one before is still on the screen. */
  readonly shown: boolean;
  readonly autoRun: boolean;
  readonly paused: boolean;
}

export interface SkippedStep {
  readonly step: Step;
  readonly forSeconds: number;
}

/** Where a page takes up a show that is under way. */
export interface Start {
  readonly step: Step;
  readonly autoRun: boolean;
  /** In a kiosk, the steps that have brought the page down. */
  readonly skipped?: readonly SkippedStep[];
  /** In a kiosk: the page before this one failed, so nothing is loaded ahead for a while. */
  readonly careful?: boolean;
}

/** One reading of a show. */
export interface Session {
  /** Rises with each reading. */
  readonly revision: number;
  readonly visit: Visit;
  /** Without it, a new page starts at the visit's step, and an open one stays where it is. */
  readonly start?: Start;
  /** Somebody follows, so the page must `share`. */
  readonly followed?: boolean;
  readonly show: Show;
  readonly settings: Settings;
  readonly diagnostics: readonly Diagnostic[];
}
