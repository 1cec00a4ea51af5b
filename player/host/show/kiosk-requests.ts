import type { HandlersOf } from '../../protocol/requests.ts';
import type { Start } from '../../protocol/session.ts';
import type { OpenShow } from './open-show.ts';

/** A kiosk gives these hooks to its host, which otherwise knows nothing about it. */
export interface KioskHooks {
  /** The host calls this in place of reading the show's file. */
  read(location: string): Promise<OpenShow>;
  /** Adjusts where and how a page starts when it takes another page's place. */
  amend(start: Start): Start;
  heartbeat(): void;
  pageFailed(cause: string): void;
  leave(): void;
}

/** Returns the handlers of the requests that keep a kiosk running. Without hooks, they do nothing. */
export function kioskHandlers(
  hooks: KioskHooks | undefined,
  reload: (start: Start) => Promise<unknown>,
): HandlersOf<'kiosk'> {
  return {
    heartbeat() {
      hooks?.heartbeat();
      return null;
    },
    pageFailed({ cause }) {
      hooks?.pageFailed(cause);
      return null;
    },
    async takeUpdate({ step, autoRun }) {
      if (hooks) await reload({ step, autoRun });
      return null;
    },
    leaveKiosk() {
      // The answer is sent first.
      setImmediate(() => hooks?.leave());
      return null;
    },
  };
}
