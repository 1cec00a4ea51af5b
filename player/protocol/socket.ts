/**
 * The page and the host exchange JSON over one WebSocket, at the path `socket` beside the page.
 * The page sends requests, and the host answers each under the same `id`. The host also sends events.
 */
import * as v from 'valibot';
import type { Problem } from '../../schema/diagnostics/diagnostic.ts';
import type { HostEvent } from './events.ts';
import { type Answer, type Ask, REQUESTS, type RequestName } from './requests.ts';

export type PageMessage<Names extends RequestName = RequestName> = {
  [Name in Names]: { readonly id: number; readonly request: Name; readonly ask: Ask<Name> };
}[Names];

export type HostMessage =
  | { readonly id: number; readonly answer: Answer<RequestName> }
  | { readonly id: number; readonly problem: Problem }
  | { readonly event: HostEvent };

const envelope = v.object({
  id: v.pipe(v.number(), v.safeInteger()),
  request: v.optional(v.unknown()),
  ask: v.optional(v.unknown()),
});

function isRequestName(name: unknown): name is RequestName {
  return typeof name === 'string' && Object.hasOwn(REQUESTS, name);
}

/**
 * Returns the request if it is well formed. Otherwise it returns only the id, so that the request can be refused,
 * or null if the text has no id to answer to.
 */
export function parsePageMessage(text: string): PageMessage | { readonly id: number } | null {
  let message: unknown;
  try {
    message = JSON.parse(text);
  } catch {
    return null;
  }
  if (!v.is(envelope, message)) return null;
  const { id, request, ask } = message;
  return isRequestName(request) && v.is(REQUESTS[request].ask, ask) ? (message as PageMessage) : { id };
}
