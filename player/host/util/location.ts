/** A location is either an absolute path on this machine or an http(s) URL, which is also called an address. */
import { basename, dirname } from 'node:path';

export function isAddress(location: string): boolean {
  return /^https?:\/\//i.test(location) && URL.canParse(location);
}

export function folderOf(location: string): string {
  return isAddress(location) ? new URL('.', location).href : dirname(location);
}

/** The name from an address has no query, and keeps its percent escapes. */
export function fileNameOf(location: string): string {
  return basename(isAddress(location) ? new URL(location).pathname : location);
}

/**
 * Returns the URLs that a name may mean in a remote folder. The name is tried both escaped and as it is, because
 * `a#1.png` is probably a file's real name, whereas `a%20b.png` is probably escaped already.
 */
export function addressesIn(folder: string, name: string): string[] {
  const escaped = name.replace(/[%#?:]/g, encodeURIComponent);
  const addresses = [escaped, name]
    .filter((each) => URL.canParse(each, folder))
    .map((each) => new URL(each, folder).href);
  return [...new Set(addresses)].filter(isAddress);
}

/**
 * Resolves a link against the address that it was found at, and returns an empty text if it is malformed. As in a
 * browser, the address's password also holds for other addresses on the same server, and for no other server.
 */
export function resolveAddress(link: string, base: string): string {
  if (!URL.canParse(link, base)) return '';
  const [from, to] = [new URL(base), new URL(link, base)];
  if (to.origin === from.origin && !to.username && !to.password)
    [to.username, to.password] = [from.username, from.password];
  return to.href;
}
