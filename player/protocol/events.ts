import type { Problem } from '../../schema/diagnostics/diagnostic.ts';
import type { RemoteCommand } from './input.ts';
import type { InteractiveEvent } from './interactive.ts';
import type { Session } from './session.ts';
import type { Snapshot } from './snapshot.ts';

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
