import { createHash } from 'node:crypto';
import type { VolumeFileLink, VolumeFiles } from '../../../protocol/files.ts';
import type { Ask } from '../../../protocol/requests.ts';
import type { ServedFiles } from '../files/served-files.ts';

/** This is what is known of the files that one header has named. */
interface NamedParts {
  /** This maps the name of each part to the URL that it had when it was read. */
  readonly urls: Map<string, string>;
  /** This counts how often one of the parts has been seen to change. */
  changes: number;
}

/** Answers the page's requests for the files of volumes. */
export class VolumeRequests {
  readonly #files: ServedFiles;
  /** The keys are the URLs of the headers. */
  readonly #parts = new Map<string, NamedParts>();

  constructor(files: ServedFiles) {
    this.#files = files;
  }

  async find({ name, options }: Ask<'findVolume'>): Promise<VolumeFiles> {
    const files = await this.#files.volume(name);
    const hash = createHash('sha256').update(options);
    for (const { url } of files) hash.update(`\n${url} ${await this.#changesBeside(url)}`);
    return { key: hash.digest('hex').slice(0, 32), options, files };
  }

  async findPart({ name, beside }: Ask<'findVolumePart'>): Promise<VolumeFileLink> {
    const part = await this.#files.volumePart(name, beside);
    const parts = this.#parts.get(beside) ?? { urls: new Map(), changes: 0 };
    this.#parts.set(beside, parts);
    parts.urls.set(name, part.url);
    return part;
  }

  /** A volume's key must change with the data that its header names, even if the header stays the same. */
  async #changesBeside(headerUrl: string): Promise<number> {
    const parts = this.#parts.get(headerUrl);
    if (!parts) return 0;
    for (const [name, url] of parts.urls) {
      const now = await this.#files.volumePart(name, headerUrl).catch(() => null);
      if (now?.url === url) continue;
      parts.urls.clear();
      parts.changes++;
    }
    return parts.changes;
  }
}
