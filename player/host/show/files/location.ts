/** A location is either an absolute path on this machine or an http(s) URL, which is also called an address. */
import { dirname } from 'node:path';

export function isAddress(location: string): boolean {
  return /^https?:\/\//i.test(location) && URL.canParse(location);
}

export function folderOf(location: string): string {
  return isAddress(location) ? new URL('.', location).href : dirname(location);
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
