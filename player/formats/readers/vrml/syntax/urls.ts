/** Chooses among the addresses of a `url` field, which are alternatives in order of preference. */
import type { ModelFile } from '../../../model/description.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';

export interface Found {
  readonly url: string;
  readonly beside: ModelFile;
  readonly bytes: Uint8Array;
}

const MAX_ALTERNATIVES = 8;
const isRemote = (url: string): boolean => /^https?:/i.test(url);

/** Returns the name of the file that an address stands for, without any `#` part. */
export function fileNameOf(url: string): string {
  const name = url.replace(/(?<=^|\.\w+)#[^/\\.]*$/, '');
  if (isRemote(name)) return name;
  const path = name.replace(/^file:(\/\/)?/i, '');
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** Returns the addresses that are worth trying. Files on this machine come first, so that a show needs no network. */
export function alternativesOf(urls: readonly string[]): string[] {
  const usable = urls.map((url) => url.trim()).filter((url) => url && !/^urn:/i.test(url));
  return [...usable.filter((url) => !isRemote(url)), ...usable.filter(isRemote)].slice(0, MAX_ALTERNATIVES);
}

/** Opens the first address that leads to a file beside one of `files`. Returns null if none does. */
export async function openFirst(
  urls: readonly string[],
  files: ReadonlySet<ModelFile>,
  builder: ModelBuilder,
): Promise<Found | null> {
  for (const url of urls) {
    for (const beside of files) {
      const opened = await builder.resources?.open(fileNameOf(url), beside).catch(() => null);
      if (opened) return { url, beside, bytes: opened.bytes };
    }
  }
  return null;
}

/** Returns the first address that leads to a file, or else the first of all, so that its failure is reported. */
export async function chooseUrl(urls: readonly string[], builder: ModelBuilder): Promise<string | undefined> {
  const alternatives = alternativesOf(urls);
  const found = alternatives.length > 1 ? await openFirst(alternatives, new Set([builder.file]), builder) : null;
  return found?.url ?? alternatives[0];
}
