import { createHash } from 'node:crypto';
import { mkdir, mkdtemp, open, rename, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { causeOf } from '../../util/problems.ts';
import { namesIn } from './local.ts';

/** Writes a cache entry at `path`. It may put temporary files in the same folder, which are removed afterwards. */
export type Maker = (path: string) => Promise<void>;

const ENTRY = /^[0-9a-f]{40}\.\w+$/;
const WORK_PREFIX = 'unfinished-';
/** A temporary folder that has not changed for this long was left by a player that was killed. */
const ABANDONED_MS = 3_600_000;

/**
 * A folder of limited size that holds converted movies or models. When it is too large, the least recently used files
 * are removed. Each file is written in a temporary folder and renamed when it is complete, so several players can share
 * the cache without a lock.
 */
export class DiskCache {
  readonly folder: string;
  readonly maxBytes: number;
  readonly #making = new Map<string, Promise<string>>();

  constructor(folder: string, maxBytes: number) {
    this.folder = folder;
    this.maxBytes = maxBytes;
  }

  /**
   * Returns the entry's path, or null if there is none. `key` must include everything that the content depends on, such
   * as the version of the code that writes it.
   */
  async find(key: string, extension: string): Promise<string | null> {
    const path = this.#pathOf(key, extension);
    if (!(await stat(path).catch(() => null))?.isFile()) return null;
    // The time marks the entry as recently used. A failure is ignored, so that a read-only cache still works.
    await utimes(path, new Date(), new Date()).catch(() => {});
    return path;
  }

  /**
   * Returns the entry's path, and first writes the entry if it is missing. Concurrent callers share one write. Rejects
   * with the writer's error, or with a `ProblemError` if the cache cannot be written.
   */
  obtain(key: string, extension: string, make: Maker): Promise<string> {
    const path = this.#pathOf(key, extension);
    const making =
      this.#making.get(path) ??
      this.find(key, extension)
        .then((found) => found ?? this.#make(path, extension, make))
        .finally(() => this.#making.delete(path));
    this.#making.set(path, making);
    return making;
  }

  /** Resolves when the writes in progress have ended and their temporary folders have been removed. */
  async settled(): Promise<void> {
    await Promise.allSettled(this.#making.values());
  }

  #pathOf(key: string, extension: string): string {
    return join(this.folder, `${createHash('sha256').update(key).digest('hex').slice(0, 40)}.${extension}`);
  }

  async #make(path: string, extension: string, make: Maker): Promise<string> {
    const unwritable = (error: unknown): never => {
      throw new ProblemError(
        'cache-unwritable',
        `Cannot write in ${this.folder}: ${causeOf(error)}`,
        'Free some space, or set XDG_CACHE_HOME to a folder that you may write in.',
      );
    };
    await mkdir(this.folder, { recursive: true, mode: 0o700 }).catch(unwritable);
    const work = await mkdtemp(join(this.folder, WORK_PREFIX)).catch(unwritable);
    try {
      const made = join(work, `entry.${extension}`);
      await make(made);
      await publish(made, path).catch(unwritable);
    } finally {
      await rm(work, { recursive: true, force: true }).catch(() => {});
    }
    await this.#trim(path);
    return path;
  }

  async #trim(newest: string): Promise<void> {
    const entries: { path: string; bytes: number; usedMs: number }[] = [];
    for (const name of await namesIn(this.folder)) {
      const path = join(this.folder, name);
      if (name.startsWith(WORK_PREFIX)) await removeIfAbandoned(path);
      const stats = ENTRY.test(name) && (await stat(path).catch(() => null));
      if (stats) entries.push({ path, bytes: stats.size, usedMs: stats.mtimeMs });
    }
    let excessBytes = entries.reduce((sum, { bytes }) => sum + bytes, 0) - this.maxBytes;
    for (const { path, bytes } of entries.sort((a, b) => a.usedMs - b.usedMs)) {
      if (excessBytes <= 0) return;
      if (path === newest) continue;
      await rm(path, { force: true }).catch(() => {});
      excessBytes -= bytes;
    }
  }
}

async function publish(made: string, path: string): Promise<void> {
  // Without this flush, a power cut could leave the renamed file empty or incomplete.
  const handle = await open(made, 'r+');
  await handle.sync().finally(() => handle.close());
  // If another player finished first, its file must stay, because that player may be serving byte ranges of it.
  if (!(await stat(path).catch(() => null))) await rename(made, path);
}

async function removeIfAbandoned(work: string): Promise<void> {
  const paths = [work, ...(await namesIn(work)).map((name) => join(work, name))];
  const all = await Promise.all(paths.map((path) => stat(path).catch(() => null)));
  if (all.every((stats) => stats && Date.now() - stats.mtimeMs > ABANDONED_MS)) {
    await rm(work, { recursive: true, force: true }).catch(() => {});
  }
}
