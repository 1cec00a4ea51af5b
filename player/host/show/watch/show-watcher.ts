import { basename, dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fileNamesOf } from '../../../../schema/show/files.ts';
import { isAddress } from '../files/location.ts';
import { candidatesFor, locate } from '../files/search.ts';
import type { OpenShow } from '../open-show.ts';
import { PathWatcher, type WatchOptions } from './path-watcher.ts';

/** Each file where it is, and every other place in which it would be found if it were put there. */
async function locationsToWatch({
  show,
  fileAccess: { search },
}: Pick<OpenShow, 'show' | 'fileAccess'>): Promise<string[]> {
  const names = new Set(fileNamesOf(show).flatMap(({ file, use }) => (use === 'show' ? [] : file.name)));
  const locations = [...names].map(async (name) => {
    // A camera's picture or a stream never stops changing, and is no part of the show.
    if (isAddress(name)) return [];
    const found = await locate(name, search).catch(() => null);
    if (found?.type?.kind === 'playlist') return [];
    const candidates = candidatesFor(name, search).filter((location) => !isAddress(location) || !found);
    const folders = candidates.map((location) => (basename(location).includes('*') ? dirname(location) : location));
    return [...folders, ...(found ? [found.location] : [])];
  });
  return (await Promise.all(locations)).flat();
}

/**
 * Tells when a show, or any file that it uses, has changed. Make it before the first reading, so that no change falls
 * between the two, and have it `follow` each reading.
 */
export class ShowWatcher {
  readonly #paths: PathWatcher;
  readonly #showLocation: string;
  #named: readonly string[] = [];
  readonly #included = new Set<string>();
  #showFolder: string | undefined;

  constructor(location: string, onChange: () => void, options: WatchOptions) {
    const file = location.startsWith('file://') ? fileURLToPath(location) : location;
    this.#showLocation = isAddress(file) ? file : resolve(file);
    this.#paths = new PathWatcher(onChange, options);
    void this.#watch();
  }

  async follow(opened: Pick<OpenShow, 'show' | 'fileAccess'>): Promise<void> {
    const [showFolder] = opened.fileAccess.search.folders;
    // A link now leads to another folder, and the old one's files no longer matter.
    if (this.#showFolder && showFolder !== this.#showFolder) this.#included.clear();
    this.#showFolder = showFolder;
    this.#named = await locationsToWatch(opened);
    await this.#watch();
  }

  /** A file that only the page's reading of another brings to light, such as a model's texture. */
  include(location: string): void {
    if (this.#included.has(location)) return;
    this.#included.add(location);
    void this.#watch();
  }

  close(): void {
    this.#paths.close();
  }

  #watch(): Promise<void> {
    return this.#paths.watch([this.#showLocation, ...this.#named, ...this.#included]);
  }
}
