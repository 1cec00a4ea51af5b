/** A place is an absolute path on this machine, or an http(s) address. */
import { dirname } from 'node:path';

export function isAddress(location: string): boolean {
  return /^https?:\/\//i.test(location) && URL.canParse(location);
}

export function folderOf(location: string): string {
  return isAddress(location) ? new URL('.', location).href : dirname(location);
}

/** The addresses that a name may mean in a remote folder: `a#1.png` is a file's name, but `a%20b.png` may not be. */
export function addressesIn(folder: string, name: string): string[] {
  const escaped = name.replace(/[%#?:]/g, encodeURIComponent);
  const addresses = [escaped, name]
    .filter((each) => URL.canParse(each, folder))
    .map((each) => new URL(each, folder).href);
  return [...new Set(addresses)].filter(isAddress);
}
