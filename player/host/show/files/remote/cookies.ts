/**
 * Keeps the cookies that servers set, until the player quits. A stream is often signed with one: its first playlist
 * sets the cookie, and its segments are refused without it.
 */
import type { CookieJar } from 'tough-cookie';

/** The library is loaded when the first cookie arrives. */
let jar: Promise<CookieJar> | null = null;

export async function keepCookies(setCookieHeaders: readonly string[], address: string): Promise<void> {
  for (const header of setCookieHeaders) {
    jar ??= import('tough-cookie').then(({ CookieJar }) => new CookieJar());
    await (await jar).setCookie(header, address, { ignoreError: true });
  }
}

/** Returns an empty text if there is no cookie for this address. */
export async function cookieHeaderFor(address: string): Promise<string> {
  return (await jar)?.getCookieString(address) ?? '';
}
