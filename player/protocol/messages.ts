/**
 * All that the host and the page say to each other, as JSON over one WebSocket at `socket` beside the page.
 * The page asks and the host answers; the host also sends events.
 */
import type { Diagnostic, Problem, SourcePosition } from '../../schema/diagnostics/diagnostic.ts';
import type { Color, Command, Show } from '../../schema/show/show.ts';
import type { Step } from '../timeline/steps/when.ts';
import type { Displays } from './displays.ts';
import type { InteractiveEvent, InteractiveRequests } from './interactive.ts';
import type { DeviceInput, RemoteCommand, Snapshot } from './snapshot.ts';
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

export interface FoundFile {
  /** Where the page fetches it, relative to the page. It changes when the file does, so it serves as a cache key. */
  readonly url: string;
  /** The path or address, for messages and for its extension. */
  readonly path: string;
  /** Set for media that is no still picture. A sound is a `movie`. */
  readonly medium?: 'movie' | 'stream' | 'pdf';
}

/** A movie or a sound, in a form that the browser can play. */
export interface Movie {
  /** The file itself, or its converted copy under the same `path`. */
  readonly file: FoundFile;
  /** False for a sound. */
  readonly picture: boolean;
  readonly alpha: boolean;
  readonly framesPerSecond: number | null;
  readonly seconds: number | null;
}

export interface Requests extends InteractiveRequests {
  session(): Session;
  /** Reads the show again and sends it to every page. A show that cannot be read leaves the old one in place. */
  reload(): null;
  /** A file that the show names, or that the file `beside` (a `url`) names. */
  find(ask: { name: string; beside?: string }): FoundFile;
  /** Converts the file at `url` if the browser cannot play it; with `failed`, as the page found that it cannot. */
  movie(ask: { url: string; failed?: boolean }): Movie;
  /** The pictures of an `imagesequence`, in natural order. */
  frames(ask: { name: string }): FoundFile[];
  /** Starts the commands at these places in the show. After an `ask`, the page asks again with the user's answer. */
  run(ask: { revision: number; places: readonly SourcePosition[]; agreed?: boolean }): RunAnswer;
  /** Opens a show that this one names, leaving this one at `from`. One that cannot be read changes nothing. */
  load(ask: { revision: number; name: string; from: Step }): null;
  /** Returns to the show that opened this one; with `toFirst`, to the one that the user opened. False without one. */
  back(ask: { toFirst?: boolean }): boolean;
  /** What went wrong in the page, for standard error. */
  report(diagnostic: Diagnostic): null;
  /** The host's own window enters or leaves the full screen. False in any other window: then the page must do it. */
  toggleFullScreen(): boolean;
  quit(): null;
  /** One part of a PNG of the step labelled `step`, in order. The last part gets the path of the new file. */
  screenshot(ask: { step: string; offset: number; totalBytes: number; base64: string }): string | null;
  /** One part of a recorded path: rows of a time, a position and a quaternion. The last gets the path of the new file. */
  record(ask: { offset: number; keys: readonly (readonly number[])[]; last: boolean }): string | null;
  /** The playing page tells of each change, so that another can take its place. */
  position(position: PagePosition): null;
  /** The host's steady clock, in seconds. Snapshots travel on it. */
  clock(): number;
  /** The page that leads tells what it shows, once it is followed. */
  share(ask: { revision: number; snapshot: Snapshot }): null;
  /** This page follows. It gets the last snapshot, and later ones as events. */
  follow(): Snapshot | null;
  /** For the page that leads. */
  order(order: RemoteCommand): null;
  /** For the devices. */
  signal(signal: DeviceInput): null;
  /** The phone page's address, with its QR code as SVG. Null without `--remote`. */
  remote(): { url: string; svg: string } | null;
  /** The answer to `wants-picture`: WebP. */
  picture(ask: { revision: number; slide: number; base64: string }): null;
  /** A kiosk's answer to `ping`. */
  heartbeat(): null;
  /** A kiosk's page cannot go on, and wants a new one in its place. */
  pageFailed(ask: { cause: string }): null;
  /** A kiosk's page is ready for the show's new version, and will open it there. */
  takeUpdate(start: Pick<Start, 'step' | 'autoRun'>): null;
  /** The one chord that ends a kiosk. */
  leaveKiosk(): null;
}

/** Something slow that the host is doing, such as converting a movie. */
export interface Work {
  readonly id: string;
  readonly text: string;
  readonly percent: number | null;
  readonly done: boolean;
}

export type HostEvent =
  | InteractiveEvent
  | { readonly type: 'followed' }
  | { readonly type: 'snapshot'; readonly snapshot: Snapshot }
  | { readonly type: 'order'; readonly order: RemoteCommand }
  | { readonly type: 'wants-picture'; readonly slide: number }
  | { readonly type: 'notice'; readonly problem: Problem }
  | { readonly type: 'work'; readonly work: Work }
  /** Only in a kiosk. With `hasUpdate`, a new version of the show waits for `takeUpdate`. */
  | { readonly type: 'ping'; readonly hasUpdate: boolean }
  | { readonly type: 'command-failed'; readonly problem: Problem }
  | { readonly type: 'session'; readonly session: Session };

export type RequestName = keyof Requests;
export type Ask<Name extends RequestName> = Parameters<Requests[Name]>[0];
export type Answer<Name extends RequestName> = ReturnType<Requests[Name]>;

export type PageMessage = {
  [Name in RequestName]: { readonly id: number; readonly request: Name; readonly ask: Ask<Name> };
}[RequestName];

export type HostMessage =
  | { readonly id: number; readonly answer: Answer<RequestName> }
  | { readonly id: number; readonly problem: Problem }
  | { readonly event: HostEvent };
