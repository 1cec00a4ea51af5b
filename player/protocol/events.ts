/** The host sends these events to every open page. The page trusts its host, so they have types but no schemas. */
import type { Problem } from '../../schema/diagnostics/diagnostic.ts';
import type { RemoteCommand } from './input.ts';
import type { SaveReport } from './interactive.ts';
import type { Session } from './session.ts';
import type { Snapshot } from './snapshot.ts';

/** This reports the progress of something slow that the host is doing, such as converting a movie. */
export interface Work {
  readonly id: string;
  readonly text: string;
  readonly percent: number | null;
  readonly done: boolean;
}

export type HostEvent =
  /** The show has been read again, or another show has taken its place. */
  | { readonly type: 'session'; readonly session: Session }
  /** The page is to show this problem to the user. */
  | { readonly type: 'notice'; readonly problem: Problem }
  | { readonly type: 'work'; readonly work: Work }
  /** One of the show's commands has failed. */
  | { readonly type: 'command-failed'; readonly problem: Problem }
  /** Somebody has begun to follow, so the leading page must `share` from now on. */
  | { readonly type: 'followed' }
  /** Following pages are to draw this. */
  | { readonly type: 'snapshot'; readonly snapshot: Snapshot }
  /** The leading page is to carry out this remote command. */
  | { readonly type: 'order'; readonly order: RemoteCommand }
  /** The phone wants a picture of this slide, which the page sends with the request `picture`. */
  | { readonly type: 'wants-picture'; readonly slide: number }
  /** A kiosk asks for a `heartbeat`. With `hasUpdate`, a new version of the show waits for `takeUpdate`. */
  | { readonly type: 'ping'; readonly hasUpdate: boolean }
  /** The window is to change to the start screen, or from there to the show. */
  | { readonly type: 'page'; readonly page: 'start' | 'show' }
  /** A file that came from outside the page, as from a menu or the file manager, cannot be opened. */
  | { readonly type: 'not-opened'; readonly problem: Problem }
  /** The list of recent shows wants a picture, which the page sends with the request `thumbnail`. */
  | { readonly type: 'wants-thumbnail'; readonly revision: number }
  /** The author has saved the show. */
  | { readonly type: 'saved'; readonly report: SaveReport };

/** An object of this type decides about every event: it has a handler, or null for an event that it leaves alone. */
export type EventHandlers = {
  readonly [Type in HostEvent['type']]: ((event: Extract<HostEvent, { type: Type }>) => unknown) | null;
};
