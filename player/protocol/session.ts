/** A session is what a page needs to play a show: the show itself, its settings and where to start. */
import type { Diagnostic } from '../../schema/diagnostics/diagnostic.ts';
import type { Color, Command, Show } from '../../schema/show/show.ts';
import type { Step } from '../timeline/steps/when.ts';
import type { Displays } from './displays.ts';
import type { FoundFile } from './files.ts';
import type { Stereo } from './stereo.ts';

/** The host makes a new session each time it reads a show. */
export interface Session {
  /** The revision rises with each reading. Requests carry it, so that the host can ignore those that are out of date. */
  readonly revision: number;
  readonly visit: Visit;
  /** Without this, a new page starts at the visit's step, and an open page stays where it is. */
  readonly start?: Start;
  /** This is true if somebody follows, so that the page must `share`. */
  readonly followed?: boolean;
  readonly show: Show;
  readonly settings: Settings;
  readonly diagnostics: readonly Diagnostic[];
}

/** A visit lasts from the opening of a show until another show takes its place. Reloading does not end it. */
export interface Visit {
  readonly id: number;
  /** On a return to a menu, this is the step at which the menu was left. Null stands for the show's beginning. */
  readonly step: Step | null;
  /** This is the name of the show that opened this one, to which `back` leads. */
  readonly menu: string | null;
}

/** This says where a page joins a show that is under way. */
export interface Start {
  readonly step: Step;
  readonly autoRun: boolean;
  /** A kiosk skips these steps, because they have brought the page down. */
  readonly skipped?: readonly SkippedStep[];
  /** A kiosk sets this when the previous page has failed, so that nothing is loaded ahead for a while. */
  readonly careful?: boolean;
}

export interface SkippedStep {
  readonly step: Step;
  readonly forSeconds: number;
}

/** The host works the settings out from the flags, the show's `<env>` and the environment. */
export interface Settings {
  readonly slide: SlideGeometry;
  readonly fit: Fit;
  /** This is true if the show was made up for a single file, which the home view must then frame. */
  readonly framesObject?: boolean;
  readonly stereo: Stereo;
  /** This colour is drawn behind slides that set none. */
  readonly clearColor: Color;
  readonly autoRun: boolean;
  readonly loop: boolean;
  /** A step lasts this long if the show gives it no duration. */
  readonly stepSeconds: number;
  /** With `--kiosk`, nobody is there to answer a question or read a notice, and visitors cannot leave the show. */
  readonly kiosk: boolean;
  /** With `--idle`, the show is put back as it was this long after a visitor's last input. */
  readonly idleSeconds: number | null;
  readonly showCursor: boolean;
  /** `--cursor` names this picture for the pointer. */
  readonly cursorPicture: FoundFile | null;
  /** `-p` names this path, which moves the eye through the whole show. */
  readonly eyePath: FoundFile | null;
  readonly displays?: Displays;
  /** With `--follow`, another machine leads. */
  readonly follows?: boolean;
  /** This is set if a device wants the page's input. With `mouse`, it also wants every move of the mouse. */
  readonly sends?: 'keys' | 'mouse';
}

/** These lengths are in metres. */
export interface SlideGeometry {
  readonly width: number;
  readonly height: number;
  readonly distance: number;
}

/** This says how the slide fills a window of another shape. */
export type Fit = 'whole' | 'extend' | 'stretch';

/** The user must see this, and agree, before a show's commands run. */
export interface TrustQuestion {
  /** This is the show's absolute path, or its address. */
  readonly file: string;
  /** The commands run in this folder. */
  readonly folder: string;
  readonly commands: readonly Command[];
  /** An agreement is kept beyond this run only for a `file`, which is a show that the user opened. */
  readonly source: 'file' | 'address' | 'menu';
}

/** The outcome is `stale` if the show has been read again since the page asked. */
export type RunAnswer =
  { readonly outcome: 'started' | 'refused' | 'stale' } | { readonly outcome: 'ask'; readonly question: TrustQuestion };

/** This is the address of the phone page, with its QR code as SVG. */
export interface RemoteAddress {
  readonly url: string;
  readonly svg: string;
}
