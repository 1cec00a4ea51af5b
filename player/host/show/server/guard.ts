import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export interface Gate {
  /** `127.0.0.1:PORT` */
  readonly authority: string;
  readonly secret: string;
}

/** The request's path after `/SECRET`, without its query; null for any request that is not from our own page. */
export function admit(request: IncomingMessage, { authority, secret }: Gate): string | null {
  const { host, origin, upgrade } = request.headers;
  // Another name for this port is how a web site would get past the browser's same-origin rule.
  if (host !== authority) return null;
  // Browsers leave Origin out of plain same-origin requests, but never out of a WebSocket's.
  if ((origin !== undefined || upgrade !== undefined) && origin !== `http://${authority}`) return null;
  const [, given = '', path = ''] = /^\/([^/?]*)([^?]*)/.exec(request.url ?? '') ?? [];
  const [givenBytes, secretBytes] = [Buffer.from(given), Buffer.from(secret)];
  return givenBytes.length === secretBytes.length && timingSafeEqual(givenBytes, secretBytes) ? path : null;
}

/** No opener policy: only who has the secret can open the page, and it would cost the browser a second process to start. */
export const COMMON_HEADERS = {
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
} as const;

/** For all but the page's own files: opened in a tab, an SVG runs nothing and has no origin. */
export const INERT_POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/** For the KTX2 transcoder's worker alone: it may make functions from text, and can reach nothing. */
export const TRANSCODER_POLICY = "default-src 'none'; script-src blob: 'unsafe-eval'";

/** An exported site has it in a tag, where `frame-ancestors` means nothing. `socket` is one more place to connect to. */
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

export function pagePolicy({ authority }: Gate): string {
  return `${sitePolicy(`ws://${authority}`)}; frame-ancestors 'none'`;
}
