import { basename, dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fileNamesOf } from '../../../../schema/show/files.ts';
import { isAddress } from '../files/location.ts';
import { candidatesFor, locate } from '../files/search.ts';
import type { OpenShow } from '../open-show.ts';
import { PathWatcher, type WatchOptions } from './path-watcher.ts';

/** Each file where it is, and every other place in which it would be found if it were put there. */
async function placesOf({ show, fileAccess: { search } }: Pick<OpenShow, 'show' | 'fileAccess'>): Promise<string[]> {
  const names = new Set(fileNamesOf(show).flatMap(({ file, use }) => (use === 'show' ? [] : file.name)));
  const places = [...names].map(async (name) => {
    // A camera's picture or a stream never stops changing, and is no part of the show.
    if (isAddress(name)) return [];
    const found = await locate(name, search).catch(() => null);
    if (found?.type?.kind === 'playlist') return [];
    const candidates = candidatesFor(name, search).filter((place) => !isAddress(place) || !found);
    const folders = candidates.map((place) => (basename(place).includes('*') ? dirname(place) : place));
    return [...folders, ...(found ? [found.place] : [])];
  });
  return (await Promise.all(places)).flat();
}

/**
 * Tells when a show, or any file that it uses, has changed. Make it before the first reading, so that no change falls
 * between the two, and have it `follow` each reading.
 */
export class ShowWatcher {
  readonly #paths: PathWatcher;
  readonly #showPlace: string;
  #named: readonly string[] = [];
  readonly #included = new Set<string>();
  #home: string | undefined;

  constructor(location: string, onChange: () => void, options: WatchOptions) {
    const file = location.startsWith('file://') ? fileURLToPath(location) : location;
    this.#showPlace = isAddress(file) ? file : resolve(file);
    this.#paths = new PathWatcher(onChange, options);
    void this.#watch();
  }

  async follow(opened: Pick<OpenShow, 'show' | 'fileAccess'>): Promise<void> {
    const [home] = opened.fileAccess.search.folders;
    // A link now leads to another folder, and the old one's files no longer matter.
    if (this.#home && home !== this.#home) this.#included.clear();
    this.#home = home;
    this.#named = await placesOf(opened);
    await this.#watch();
  }

  /** A file that only the page's reading of another brings to light, such as a model's texture. */
  include(place: string): void {
    if (this.#included.has(place)) return;
    this.#included.add(place);
    void this.#watch();
  }

  close(): void {
    this.#paths.close();
  }

  #watch(): Promise<void> {
    return this.#paths.watch([this.#showPlace, ...this.#named, ...this.#included]);
  }
}
