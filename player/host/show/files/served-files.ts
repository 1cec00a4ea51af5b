import { createHmac, randomBytes } from 'node:crypto';
import type { FoundFile, VolumeFileLink } from '../../../protocol/files.ts';
import type { Variables } from '../../util/variables.ts';
import { accessRefused } from './access-refused.ts';
import type { AccessibleFile, FileAccess } from './file-access.ts';
import { mediumOf, needsOsgconv } from './kinds.ts';
import { isVolumePart, type VolumePart } from './search.ts';

/** Permission for the page to fetch one file from one URL. */
interface Grant {
  readonly url: string;
  readonly file: AccessibleFile;
  /** The name in the show that led to this file, or null if the user named it, as with `--cursor`. */
  readonly namedAs: string | null;
}

/** Returns a converted copy of a model whose format the page cannot read. Any other file is returned as it is. */
export async function convertIfNeeded(file: AccessibleFile, environment: Variables): Promise<AccessibleFile> {
  return needsOsgconv(file.location) ? (await import('./osgconv.ts')).convertWithOsgconv(file, environment) : file;
}

/**
 * Keeps the list of files that the host's server may send to the page. Each file gets an opaque URL, which reveals
 * nothing of its location.
 */
export class ServedFiles {
  readonly #key = randomBytes(32);
  readonly #grants = new Map<string, Grant>();
  readonly #urlsByLocation = new Map<string, string>();
  #fileAccess: FileAccess | null = null;
  #loadCount = 0;

  readonly #environment: Variables;
  readonly #onFoundBeside: (file: AccessibleFile) => void;

  /** `environment` must be the process's own. It names programs to run, so it must never include a show's `<env>`. */
  constructor(environment: Variables, onFoundBeside: (file: AccessibleFile) => void = () => {}) {
    this.#environment = environment;
    this.#onFoundBeside = onFoundBeside;
  }

  /**
   * Switches to a newly loaded show. If it is the same show, the files that it still names keep their URLs, so that a
   * movie plays on through a reload. All other URLs are withdrawn.
   */
  setFileAccess(fileAccess: FileAccess, sameShow: boolean): void {
    this.#fileAccess = fileAccess;
    this.#loadCount++;
    for (const { url, file, namedAs } of this.#grants.values()) {
      if (sameShow && (namedAs === null || fileAccess.isNamed(namedAs))) continue;
      this.#grants.delete(url);
      this.#urlsByLocation.delete(file.location);
    }
  }

  /**
   * Finds a file and starts to serve it. `besideUrl` is the URL of the model, playlist or SVG that names it, if the show
   * itself does not. Rejects with a `ProblemError`.
   */
  async find(name: string, besideUrl?: string): Promise<FoundFile> {
    if (!this.#fileAccess) throw accessRefused(name, 'no show is open');
    if (besideUrl === undefined)
      return this.grant(
        await convertIfNeeded(await this.#fileAccess.find(name.trim()), this.#environment),
        name.trim(),
      );
    const beside = this.#grants.get(besideUrl);
    if (!beside) throw accessRefused(name, 'the file that names it has changed, or is not part of the show');
    const file = await this.#fileAccess.findBeside(name, beside.file);
    this.#onFoundBeside(file);
    return this.grant(await convertIfNeeded(file, this.#environment), beside.namedAs);
  }

  /** Finds the frames of an image sequence and starts to serve them. Rejects with a `ProblemError`. */
  async frames(name: string): Promise<FoundFile[]> {
    if (!this.#fileAccess) throw accessRefused(name, 'no show is open');
    return (await this.#fileAccess.frames(name.trim())).map((frame) => this.grant(frame, name.trim()));
  }

  /** Finds the files of a volume and starts to serve them. Rejects with a `ProblemError`. */
  async volume(name: string): Promise<VolumeFileLink[]> {
    if (!this.#fileAccess) throw accessRefused('this volume', 'no show is open');
    return (await this.#fileAccess.volume(name.trim())).map((part) => this.#grantPart(part, name.trim()));
  }

  /** Finds a file that is named by the volume's file at `besideUrl`. Rejects with a `ProblemError`. */
  async volumePart(name: string, besideUrl: string): Promise<VolumeFileLink> {
    const beside = this.#grants.get(besideUrl);
    if (!this.#fileAccess || !beside || !isVolumePart(beside.file))
      throw accessRefused('this volume', 'it has changed, or is not part of the show');
    const part = await this.#fileAccess.volumePart(name, beside.file);
    this.#onFoundBeside(part);
    return this.#grantPart(part, beside.namedAs);
  }

  #grantPart(part: VolumePart, namedAs: string | null): VolumeFileLink {
    return { url: this.grant(part, namedAs).url, length: part.length, extension: part.type.extension.slice(1) };
  }

  /** Returns the file that is served at `url`. Throws a `ProblemError` if there is none. */
  granted(url: string): AccessibleFile {
    const file = this.at(url);
    if (!file) throw accessRefused(url, 'it has changed, or is not part of the show');
    return file;
  }

  /** Serves a converted copy of the file at `url`, for as long as the show names the original. */
  grantCopy(url: string, copy: AccessibleFile): FoundFile {
    const { location } = this.granted(url);
    return { ...this.grant(copy, this.#grants.get(url)?.namedAs), path: location };
  }

  /** Starts to serve a file, and withdraws the URL of any earlier version of it. */
  grant(file: AccessibleFile, namedAs: string | null = null): FoundFile {
    // A live playlist changes every few seconds, and must keep its URL while it plays.
    const version = file.type.kind === 'playlist' ? null : (file.version ?? this.#loadCount);
    const identity = JSON.stringify([file.location, file.source, version]);
    const url = `files/${createHmac('sha256', this.#key).update(identity).digest('hex').slice(0, 32)}`;
    this.#grants.delete(this.#urlsByLocation.get(file.location) ?? '');
    this.#urlsByLocation.set(file.location, url);
    this.#grants.set(url, { url, file, namedAs });
    return { url, path: file.location, medium: mediumOf(file.type) };
  }

  at(url: string): AccessibleFile | null {
    return this.#grants.get(url)?.file ?? null;
  }
}
