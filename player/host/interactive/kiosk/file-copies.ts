import { createHash } from 'node:crypto';
import { constants } from 'node:fs';
import { copyFile, mkdir, rm, stat, statfs } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import type { AccessibleFile } from '../../show/files/file-access.ts';
import { namesIn } from '../../show/files/local.ts';
import { isVolumePart } from '../../show/files/search.ts';
import { isAddress } from '../../util/location.ts';
import { causeOf } from '../../util/problems.ts';
import { flushAndRename } from '../../util/write.ts';

/** A copy is made only if it leaves this much of the disk free. */
const SPARE_BYTES = 2 ** 29;

export function hashedName(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

/**
 * Keeps copies of a show's files for `ShowVersions`, one for each version of a file. A copy never changes, whatever
 * happens to the original.
 */
export class FileCopies {
  readonly #folder: string;
  readonly #log: (text: string) => void;
  /** Files are copied one at a time, which is fastest for a disk. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(folder: string, log: (text: string) => void) {
    this.#folder = folder;
    this.#log = log;
  }

  /** Returns the file with its copy as its source, or unchanged if no copy can be made. */
  copyOf(file: AccessibleFile): Promise<AccessibleFile> {
    if (isAddress(file.source)) return Promise.resolve(file);
    // Even the extension of a volume's file may be part of a patient's name.
    const [name, extension] = isVolumePart(file)
      ? ["a volume's file", file.type.extension]
      : [file.location, extname(file.source)];
    const source = join(this.#folder, hashedName(`${file.source} ${file.version}`) + extension);
    return this.#enqueue(() => this.#copy(file.source, source)).then(
      () => ({ ...file, source }),
      (error: unknown) => {
        this.#log(`Cannot keep a copy of ${name}, so it plays from where it is: ${causeOf(error)}`);
        return file;
      },
    );
  }

  /** Deletes every copy that `inUse` does not list. `inUse` is called only after the pending copies have been made. */
  prune(inUse: () => Iterable<string>): Promise<void> {
    return this.#enqueue(async () => {
      const names = await namesIn(this.#folder);
      const kept = new Set([...inUse()].map((path) => basename(path)));
      for (const name of names) if (!kept.has(name)) await rm(join(this.#folder, name)).catch(() => {});
    });
  }

  #enqueue(work: () => Promise<void>): Promise<void> {
    const done = this.#queue.then(work);
    this.#queue = done.catch(() => {});
    return done;
  }

  async #copy(from: string, to: string): Promise<void> {
    if (await stat(to).catch(() => null)) return;
    await mkdir(this.#folder, { recursive: true });
    const [{ size }, { bavail, bsize }] = [await stat(from), await statfs(this.#folder)];
    if (bavail * bsize < size + SPARE_BYTES) throw new Error('the disk is nearly full');
    const unfinished = `${to}.${process.pid}.part`;
    await copyFile(from, unfinished, constants.COPYFILE_FICLONE);
    await flushAndRename(unfinished, to);
  }
}
