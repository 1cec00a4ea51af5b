import { type FSWatcher, realpathSync, statSync, watch } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { type Clock, SYSTEM_CLOCK } from '../../util/clock.ts';
import { foldName } from '../files/local.ts';
import { isAddress } from '../files/location.ts';
import { probeRemote } from '../files/remote.ts';

export interface WatchOptions {
  /** How long the files must have been left alone before a change is told. */
  readonly quietSeconds: number;
  /** Also looks this often, for addresses and network drives, which tell of no change. */
  readonly pollSeconds?: number;
  readonly clock?: Clock;
}

async function versionOf(location: string, includeEntries = true): Promise<string> {
  try {
    if (isAddress(location)) return (await probeRemote(location)).version ?? '';
    const stats = await stat(location);
    if (!stats.isDirectory()) return `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
    const names = includeEntries ? (await readdir(location)).sort() : [];
    return String(await Promise.all(names.map(async (name) => name + (await versionOf(join(location, name), false)))));
  } catch {
    return 'missing';
  }
}

/** By folder, the names in it on the way to a path, through its links too. A slash stands for every name. */
function namesToWatch(paths: readonly string[]): Map<string, Set<string>> {
  const namesByFolder = new Map<string, Set<string>>();
  const add = (folder: string, name: string): void =>
    void namesByFolder.set(folder, (namesByFolder.get(folder) ?? new Set()).add(name));
  const addAncestors = (path: string): void => {
    for (let at = path; dirname(at) !== at; at = dirname(at)) add(dirname(at), foldName(basename(at)));
  };
  for (const path of paths) {
    addAncestors(path);
    try {
      addAncestors(realpathSync(path));
      if (statSync(path).isDirectory()) add(path, '/');
    } catch {
      // It may come later, which the nearest folder that is there will tell.
    }
  }
  return namesByFolder;
}

/**
 * Tells when what is at some paths has changed, and then been left alone. It watches the folders on the way to each,
 * not the files, so it follows a save by rename, a swapped folder, a flipped link and a file that is not there yet.
 */
export class PathWatcher {
  readonly #onChange: () => void;
  readonly #options: WatchOptions;
  readonly #clock: Clock;
  /** As last looked at. */
  readonly #versions = new Map<string, Promise<string>>();
  #watchers: FSWatcher[] = [];
  #changed = false;
  #closed = false;
  #cancelScan = (): void => {};

  constructor(onChange: () => void, options: WatchOptions) {
    this.#onChange = onChange;
    this.#options = options;
    this.#clock = options.clock ?? SYSTEM_CLOCK;
    this.#scheduleScan(options.pollSeconds);
  }

  /** Absolute paths and addresses, in place of those before. A folder stands for what is directly in it. */
  async watch(locations: Iterable<string>): Promise<void> {
    const wanted = new Set(locations);
    for (const location of this.#versions.keys()) if (!wanted.has(location)) this.#versions.delete(location);
    for (const location of wanted) if (!this.#versions.has(location)) this.#versions.set(location, versionOf(location));
    this.#resetWatchers();
    await Promise.all(this.#versions.values());
  }

  close(): void {
    this.#closed = true;
    this.#cancelScan();
    this.#resetWatchers();
  }

  #resetWatchers(): void {
    // The old ones close first: the system would else go on watching a folder that has been moved away.
    for (const watcher of this.#watchers.splice(0)) watcher.close();
    // Windows lets no folder be renamed while one within it is watched.
    if (this.#closed || (process.platform === 'win32' && this.#options.pollSeconds)) return;
    for (const [folder, names] of namesToWatch([...this.#versions.keys()].filter((location) => !isAddress(location)))) {
      try {
        const watcher = watch(folder, { persistent: false }, (_, name) => {
          if (name === null || names.has('/') || names.has(foldName(name)))
            this.#scheduleScan(this.#options.quietSeconds);
        });
        this.#watchers.push(watcher.on('error', () => this.#scheduleScan(this.#options.quietSeconds)));
      } catch {
        // Not there, or not ours to read.
      }
    }
  }

  #scheduleScan(seconds: number | undefined): void {
    this.#cancelScan();
    if (seconds !== undefined && !this.#closed) this.#cancelScan = this.#clock.after(seconds, () => void this.#scan());
  }

  async #scan(): Promise<void> {
    this.#scheduleScan(this.#options.pollSeconds);
    this.#resetWatchers();
    const differences = [...this.#versions].map(async ([location, before]) => {
      const now = versionOf(location);
      this.#versions.set(location, now);
      return (await before) !== (await now);
    });
    // Only two looks that agree show that the writing is over: a new folder's files were not being watched.
    if ((await Promise.all(differences)).includes(true)) {
      this.#changed = true;
      this.#scheduleScan(this.#options.quietSeconds);
    } else if (this.#changed && !this.#closed) {
      this.#changed = false;
      this.#onChange();
    }
  }
}
