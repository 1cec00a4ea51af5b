import { basename, dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fileNamesOf } from '../../../../schema/show/files.ts';
import { isAddress } from '../../util/location.ts';
import { candidatesFor, locate } from '../files/search.ts';
import type { OpenShow } from '../open-show.ts';
import { PathWatcher, type WatchOptions } from './path-watcher.ts';

/** Returns the location of each file that the show names, and the other locations at which the search could find it. */
async function locationsToWatch({
  show,
  fileAccess: { search },
}: Pick<OpenShow, 'show' | 'fileAccess'>): Promise<string[]> {
  const files = fileNamesOf(show);
  const names = new Set(files.flatMap(({ file, use }) => (use === 'show' ? [] : file.name)));
  const locations = [...names].map(async (name) => {
    // A file named by URL is not watched, since it may be a camera's picture or a stream, which never stops changing.
    if (isAddress(name)) return [];
    const found = await locate(name, search).catch(() => null);
    if (found?.type?.kind === 'playlist') return [];
    const candidates = candidatesFor(name, search).filter((location) => !isAddress(location) || !found);
    const folders = candidates.map((location) => (basename(location).includes('*') ? dirname(location) : location));
    return [...folders, ...(found ? [found.location] : [])];
  });
  const volumes = new Set(files.flatMap(({ file, use }) => (use === 'volume' ? file.name : [])));
  const volumeFolders = [...volumes].map(async (name) =>
    (await import('../files/volume-files.ts')).foldersOfVolume(name, search),
  );
  return (await Promise.all([...locations, ...volumeFolders])).flat();
}

/**
 * Calls back when a show, or any file that it uses, has changed. Live reload, the kiosk and the language server use it.
 * Create it before the show is first opened, so that no change is missed, and call `follow` after each opening.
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
    // If a symbolic link now leads to another folder, the files of the old folder no longer matter.
    if (this.#showFolder && showFolder !== this.#showFolder) this.#included.clear();
    this.#showFolder = showFolder;
    this.#named = await locationsToWatch(opened);
    await this.#watch();
  }

  /** Also watches a file that is discovered only when another is loaded, such as a model's texture. */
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
