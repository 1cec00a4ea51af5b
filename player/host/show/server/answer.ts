/** This file checks a page's message against the table of requests, and passes it to its handler if it is allowed. */
import { ProblemError, problemOf } from '../../../../schema/diagnostics/diagnostic.ts';
import {
  type Answer,
  type Handlers,
  type HandlersOf,
  REQUESTS,
  type RequestName,
  type RequestsWith,
} from '../../../protocol/requests.ts';
import { type HostMessage, type PageMessage, parsePageMessage } from '../../../protocol/socket.ts';

/** This says how one host answers its pages. */
export interface Responder {
  /** Each key is a value of `answeredBy` in the table. */
  readonly handlers: {
    readonly host: HandlersOf<'host'>;
    readonly kiosk: HandlersOf<'kiosk'>;
    readonly interactive: HandlersOf<'interactive'> | null;
  };
  readonly isKiosk: boolean;
  readonly isFollower: boolean;
}

type LeaderOnly = RequestsWith<{ allowedIn: { follower: false } }>;

/** Only the leader runs commands and chooses the show. A follower's page gets these answers, and no error. */
const FOLLOWER_ANSWERS: { readonly [Name in LeaderOnly]: Answer<Name> } = {
  run: { outcome: 'refused' },
  load: null,
  back: false,
};

const FAULT_ADVICE = 'This is a fault in the player: please report it.';

/**
 * Returns the reply to a page's message, or null if the text is not a request at all. It never rejects.
 * `onRequest` is told which request it is, before that is handled.
 */
export async function replyTo(
  text: string,
  responder: Responder,
  onRequest?: (name: RequestName) => void,
): Promise<HostMessage | null> {
  const message = parsePageMessage(text);
  if (!message) return null;
  const { id } = message;
  try {
    if (!('request' in message))
      throw new ProblemError('bad-request', 'The host does not know this request', FAULT_ADVICE);
    onRequest?.(message.request);
    return { id, answer: await answer(message, responder) };
  } catch (error) {
    if (process.env.P3D_DEBUG && !(error instanceof ProblemError)) console.error(error);
    return { id, problem: problemOf(error, { code: 'host-fault', message: 'The host failed', advice: FAULT_ADVICE }) };
  }
}

async function answer<Name extends RequestName>(
  { request, ask }: PageMessage<Name>,
  { handlers, isKiosk, isFollower }: Responder,
): Promise<Answer<RequestName>> {
  const { answeredBy, allowedIn } = REQUESTS[request];
  // The compiler cannot see that the part which a row names is the one that has its handler.
  const part = handlers[answeredBy] as Handlers<RequestName> | null;
  if (!part) throw new ProblemError('not-offered', `This player does not offer "${request}"`, '');
  // A kiosk's page never sends such a request, but the host does not rely on that.
  if (isKiosk && !allowedIn.kiosk) {
    throw new ProblemError('kiosk-refuses', `A kiosk refuses the request "${request}"`, 'Ctrl+Alt+Shift+Q ends it.');
  }
  if (isFollower && !allowedIn.follower) return FOLLOWER_ANSWERS[request as LeaderOnly];
  return part[request](ask);
}
