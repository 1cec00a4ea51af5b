import { type FSWatcher, realpathSync, statSync, watch } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { isAddress } from '../../util/location.ts';
import { type Clock, SYSTEM_CLOCK } from '../../util/time/clock.ts';
import { foldName } from '../files/local.ts';
import { probeRemote } from '../files/probe-remote.ts';

export interface WatchOptions {
  /** How long the files must stay unchanged before a change is reported. */
  readonly quietSeconds: number;
  /** If this is set, the files are also polled at this interval. URLs and network drives send no change events. */
  readonly pollSeconds?: number;
  readonly clock?: Clock;
}

/** Returns a string that changes when the file does. For a folder, it covers the entries directly inside. */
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

/**
 * Maps each folder on the way to the given paths, and to the targets of their symbolic links, to the names in it that
 * matter. The name `/` stands for every name.
 */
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
      // The path may be created later. The watcher on its nearest existing folder will notice that.
    }
  }
  return namesByFolder;
}

/**
 * Calls back when any of a set of files has changed and then stayed unchanged for a while. `ShowWatcher` is built on
 * it. It watches the folders on the way to each file rather than the file itself, so it also notices a save by rename,
 * a replaced folder, a redirected symbolic link and a newly created file.
 */
export class PathWatcher {
  readonly #onChange: () => void;
  readonly #options: WatchOptions;
  readonly #clock: Clock;
  /** The version of each location at the last scan. */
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

  /** Replaces the set of absolute paths and URLs to watch. A folder stands for the entries directly inside it. */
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
    // The old watchers are closed first, or the system would go on watching a folder that has been moved away.
    for (const watcher of this.#watchers.splice(0)) watcher.close();
    // Windows cannot rename a folder while a folder inside it is watched, so polling alone is used there if it is on.
    if (this.#closed || (process.platform === 'win32' && this.#options.pollSeconds)) return;
    for (const [folder, names] of namesToWatch([...this.#versions.keys()].filter((location) => !isAddress(location)))) {
      try {
        const watcher = watch(folder, { persistent: false }, (_, name) => {
          if (name === null || names.has('/') || names.has(foldName(name)))
            this.#scheduleScan(this.#options.quietSeconds);
        });
        this.#watchers.push(watcher.on('error', () => this.#scheduleScan(this.#options.quietSeconds)));
      } catch {
        // The folder is missing, or may not be read.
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
    // The writing is known to be over only when two scans agree. Events alone cannot show it, because the files in a
    // new folder were not being watched.
    if ((await Promise.all(differences)).includes(true)) {
      this.#changed = true;
      this.#scheduleScan(this.#options.quietSeconds);
    } else if (this.#changed && !this.#closed) {
      this.#changed = false;
      this.#onChange();
    }
  }
}
