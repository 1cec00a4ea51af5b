/** These checks and headers keep other web sites away from the host, and keep a show's files from running as code. */
import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/** A request must name this authority and this secret to be admitted. */
export interface ServerIdentity {
  /** This has the form `127.0.0.1:PORT`. */
  readonly authority: string;
  readonly secret: string;
}

/** Returns the request's path after `/SECRET`, without its query, or null if the request is not from our own page. */
export function admit(request: IncomingMessage, { authority, secret }: ServerIdentity): string | null {
  const { host, origin, upgrade } = request.headers;
  // A web site could get past the browser's same-origin rule by pointing its own host name at this port.
  if (host !== authority) return null;
  // Browsers leave Origin out of plain same-origin requests, but never out of a WebSocket's.
  if ((origin !== undefined || upgrade !== undefined) && origin !== `http://${authority}`) return null;
  const [, given = '', path = ''] = /^\/([^/?]*)([^?]*)/.exec(request.url ?? '') ?? [];
  const [givenBytes, secretBytes] = [Buffer.from(given), Buffer.from(secret)];
  return givenBytes.length === secretBytes.length && timingSafeEqual(givenBytes, secretBytes) ? path : null;
}

/**
 * Every response has these headers. There is no opener policy, because only someone who has the secret can open the
 * page, and the policy would make the browser start a second process.
 */
export const COMMON_HEADERS = {
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
} as const;

/** This policy covers all but the page's own files, so that an SVG opened in a tab runs nothing and has no origin. */
export const INERT_POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/** Only the KTX2 transcoder's worker gets this policy. It may make functions from text, but can reach nothing. */
export const TRANSCODER_POLICY = "default-src 'none'; script-src blob: 'unsafe-eval'";

/**
 * Returns the page's policy without `frame-ancestors`, which means nothing in the tag where an exported site has it.
 * `socket` is one more address that the page may connect to.
 */
export function sitePolicy(socket = ''): string {
  return [
    "default-src 'none'",
    "script-src 'self' 'wasm-unsafe-eval'",
    "worker-src 'self' blob:",
    "style-src 'self'",
    "font-src 'self'",
    "img-src 'self' blob: data:",
    "media-src 'self' blob: data:",
    `connect-src 'self' blob: data: ${socket}`.trim(),
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
}

export function pagePolicy({ authority }: ServerIdentity): string {
  return `${sitePolicy(`ws://${authority}`)}; frame-ancestors 'none'`;
}
