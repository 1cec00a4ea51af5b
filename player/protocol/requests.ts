/**
 * All that the host and the page say to each other, as JSON over one WebSocket at `socket` beside the page.
 * The page asks and the host answers; the host also sends events.
 */
import type { Diagnostic, SourcePosition } from '../../schema/diagnostics/diagnostic.ts';
import type { Step } from '../timeline/steps/when.ts';
import type { FoundFile, Movie } from './files.ts';
import type { DeviceInput, RemoteCommand } from './input.ts';
import type { InteractiveRequests } from './interactive.ts';
import type { PagePosition, RunAnswer, Session, Start } from './session.ts';
import type { Snapshot } from './snapshot.ts';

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

export type RequestName = keyof Requests;
export type Ask<Name extends RequestName> = Parameters<Requests[Name]>[0];
export type Answer<Name extends RequestName> = ReturnType<Requests[Name]>;
