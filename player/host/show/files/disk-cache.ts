import { createHash } from 'node:crypto';
import { mkdir, mkdtemp, rename, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { causeOf } from '../../util/problems.ts';
import { flushFile } from '../../util/write.ts';
import { namesIn } from './local.ts';

/** Writes a cache entry at `path`. It may put temporary files in the same folder, which are removed afterwards. */
export type EntryWriter = (path: string) => Promise<void>;

const ENTRY_NAME = /^[0-9a-f]{40}\.\w+$/;
const TEMP_PREFIX = 'unfinished-';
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
  readonly #writes = new Map<string, Promise<string>>();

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
  getOrCreate(key: string, extension: string, write: EntryWriter): Promise<string> {
    const path = this.#pathOf(key, extension);
    const writing =
      this.#writes.get(path) ??
      this.find(key, extension)
        .then((found) => found ?? this.#write(path, extension, write))
        .finally(() => this.#writes.delete(path));
    this.#writes.set(path, writing);
    return writing;
  }

  /** Resolves when the writes in progress have ended and their temporary folders have been removed. */
  async settled(): Promise<void> {
    await Promise.allSettled(this.#writes.values());
  }

  #pathOf(key: string, extension: string): string {
    return join(this.folder, `${createHash('sha256').update(key).digest('hex').slice(0, 40)}.${extension}`);
  }

  async #write(path: string, extension: string, write: EntryWriter): Promise<string> {
    const unwritable = (error: unknown): never => {
      throw new ProblemError(
        'cache-unwritable',
        `Cannot write in ${this.folder}: ${causeOf(error)}`,
        'Free some space, or set XDG_CACHE_HOME to a folder that you may write in.',
      );
    };
    await mkdir(this.folder, { recursive: true, mode: 0o700 }).catch(unwritable);
    const tempFolder = await mkdtemp(join(this.folder, TEMP_PREFIX)).catch(unwritable);
    try {
      const tempFile = join(tempFolder, `entry.${extension}`);
      await write(tempFile);
      await publish(tempFile, path).catch(unwritable);
    } finally {
      await rm(tempFolder, { recursive: true, force: true }).catch(() => {});
    }
    await this.#trim(path);
    return path;
  }

  async #trim(newest: string): Promise<void> {
    const entries: { path: string; bytes: number; usedMs: number }[] = [];
    for (const name of await namesIn(this.folder)) {
      const path = join(this.folder, name);
      if (name.startsWith(TEMP_PREFIX)) await removeIfAbandoned(path);
      const stats = ENTRY_NAME.test(name) && (await stat(path).catch(() => null));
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

async function publish(tempFile: string, path: string): Promise<void> {
  await flushFile(tempFile);
  // If another player finished first, its file must stay, because that player may be serving byte ranges of it.
  if (!(await stat(path).catch(() => null))) await rename(tempFile, path);
}

async function removeIfAbandoned(tempFolder: string): Promise<void> {
  const paths = [tempFolder, ...(await namesIn(tempFolder)).map((name) => join(tempFolder, name))];
  const all = await Promise.all(paths.map((path) => stat(path).catch(() => null)));
  if (all.every((stats) => stats && Date.now() - stats.mtimeMs > ABANDONED_MS)) {
    await rm(tempFolder, { recursive: true, force: true }).catch(() => {});
  }
}
