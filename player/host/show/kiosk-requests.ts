/** What a host answers, and refuses, in a kiosk. */
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import type { RequestName } from '../../protocol/requests.ts';
import type { Start } from '../../protocol/session.ts';
import type { OpenShow } from './open-show.ts';
import type { Handlers } from './server/sockets.ts';

/** The kiosk as its host sees it. */
export interface KioskHooks {
  /** In place of reading the show's file. */
  read(location: string): Promise<OpenShow>;
  /** How a page starts that takes another's place. */
  amend(start: Start): Start;
  heartbeat(): void;
  pageFailed(cause: string): void;
  leave(): void;
}

/** A kiosk's page offers none of these, but the host does not take its word for that. */
const REFUSED: readonly RequestName[] = ['quit', 'reload', 'toggleFullScreen', 'screenshot', 'record'];

export function withKioskRefusals(handlers: Partial<Handlers>): Partial<Handlers> {
  const refusal = (name: RequestName) => (): never => {
    throw new ProblemError('kiosk-refuses', `A kiosk refuses the request "${name}"`, 'Ctrl+Alt+Shift+Q ends it.');
  };
  return { ...handlers, ...Object.fromEntries(REFUSED.map((name) => [name, refusal(name)])) };
}

export function kioskHandlers(
  hooks: KioskHooks | undefined,
): Pick<Handlers, 'heartbeat' | 'pageFailed' | 'leaveKiosk'> {
  return {
    heartbeat() {
      hooks?.heartbeat();
      return null;
    },
    pageFailed({ cause }) {
      hooks?.pageFailed(cause);
      return null;
    },
    leaveKiosk() {
      // After the answer has gone.
      setImmediate(() => hooks?.leave());
      return null;
    },
  };
}
