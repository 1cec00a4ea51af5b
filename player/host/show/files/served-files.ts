import { createHmac, randomBytes } from 'node:crypto';
import type { FoundFile } from '../../../protocol/files.ts';
import type { Variables } from '../../util/variables.ts';
import { type AccessibleFile, accessRefused, type FileAccess } from './file-access.ts';
import { mediumOf, needsOsgconv } from './kinds.ts';

interface Grant {
  readonly url: string;
  readonly file: AccessibleFile;
  /** The name in the show that led to the file; null when the user named it. */
  readonly namedAs: string | null;
}

/** The file, or for a model that the page cannot read, its converted copy. */
export async function convertIfNeeded(file: AccessibleFile, environment: Variables): Promise<AccessibleFile> {
  return needsOsgconv(file.location) ? (await import('./osgconv.ts')).convertWithOsgconv(file, environment) : file;
}

/** The files that the page has been told of, each under a URL that says nothing of where it is. */
export class ServedFiles {
  readonly #key = randomBytes(32);
  readonly #grants = new Map<string, Grant>();
  readonly #urlsByLocation = new Map<string, string>();
  #fileAccess: FileAccess | null = null;
  #loadCount = 0;

  readonly #environment: Variables;

  /** The process's own environment, never a show's. */
  constructor(environment: Variables) {
    this.#environment = environment;
  }

  /** Withdraws what the show no longer names. The rest stays, so that a movie plays on through a reload. */
  setFileAccess(fileAccess: FileAccess, sameShow: boolean): void {
    this.#fileAccess = fileAccess;
    this.#loadCount++;
    for (const { url, file, namedAs } of this.#grants.values()) {
      if (sameShow && (namedAs === null || fileAccess.isNamed(namedAs))) continue;
      this.#grants.delete(url);
      this.#urlsByLocation.delete(file.location);
    }
  }

  /** Rejects with a `ProblemError`. */
  async find(name: string, besideUrl?: string): Promise<FoundFile> {
    if (!this.#fileAccess) throw accessRefused(name, 'no show is open');
    if (besideUrl === undefined)
      return this.grant(
        await convertIfNeeded(await this.#fileAccess.find(name.trim()), this.#environment),
        name.trim(),
      );
    const beside = this.#grants.get(besideUrl);
    if (!beside) throw accessRefused(name, 'the file that names it has changed, or is not part of the show');
    return this.grant(
      await convertIfNeeded(await this.#fileAccess.findBeside(name, beside.file), this.#environment),
      beside.namedAs,
    );
  }

  /** Rejects with a `ProblemError`. */
  async frames(name: string): Promise<FoundFile[]> {
    if (!this.#fileAccess) throw accessRefused(name, 'no show is open');
    return (await this.#fileAccess.frames(name.trim())).map((frame) => this.grant(frame, name.trim()));
  }

  /** Throws a `ProblemError` for a URL that is not, or no longer, served. */
  granted(url: string): AccessibleFile {
    const file = this.at(url);
    if (!file) throw accessRefused(url, 'it has changed, or is not part of the show');
    return file;
  }

  /** Serves a file that was made from the one at `url`, for as long as the show names that. */
  grantCopy(url: string, copy: AccessibleFile): FoundFile {
    const { location } = this.granted(url);
    return { ...this.grant(copy, this.#grants.get(url)?.namedAs), path: location };
  }

  grant(file: AccessibleFile, namedAs: string | null = null): FoundFile {
    // A live playlist changes every few seconds, and must keep its URL while it plays.
    const version = file.type.kind === 'playlist' ? null : (file.version ?? this.#loadCount);
    const identity = JSON.stringify([file.location, file.source, version]);
    const url = `files/${createHmac('sha256', this.#key).update(identity).digest('hex').slice(0, 32)}`;
    this.#grants.delete(this.#urlsByLocation.get(file.location) ?? '');
    this.#urlsByLocation.set(file.location, url);
    this.#grants.set(url, { url, file, namedAs });
    return { url, path: file.location, medium: mediumOf(file.location, file.type) };
  }

  at(url: string): AccessibleFile | null {
    return this.#grants.get(url)?.file ?? null;
  }
}
