import { createHash } from 'node:crypto';
import { readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { svgForPublishing } from '../../formats/picture/svg/for-publishing.ts';
import type { FoundFile, VolumeFiles } from '../../protocol/files.ts';
import type { AccessibleFile } from '../show/files/file-access.ts';
import { fileTypeOf, isMovieOrSound } from '../show/files/kinds.ts';
import { readStart } from '../show/files/read.ts';
import { readPlaylist } from '../show/media/hls/stream-parts.ts';
import { causeOf, printProblem } from '../util/problems.ts';
import { copyFromLocation, copyStream } from './copy-stream.ts';
import { publicFileName } from './public-show.ts';

/** A browser reads this much of a file to guess its type (the MIME Sniffing standard, section 5.2). */
const SNIFFED_BYTES = 1445;
const MAX_STEM_LENGTH = 40;

export function warnLeftOut(what: string, cause: unknown): void {
  printProblem({
    code: 'not-exported',
    severity: 'warning',
    message: `${what} is left out of the site: ${causeOf(cause)}`,
    advice: 'A site holds only what it can play with no other network.',
  });
}

/**
 * Returns the extension for the copy at `path`, under which no web server or browser runs it. It never comes from an
 * address such as `x.php`. The copy of an SVG is first rewritten without its scripts.
 */
async function makeHarmless(path: string, { source, location, type }: AccessibleFile): Promise<string> {
  // A converted model has another extension than the original.
  const { extension } = fileTypeOf(source) ?? type;
  if (isMovieOrSound(type)) return extension;
  // With its zero bytes removed, UTF-16 markup reads as ASCII. Gzip may hold markup too.
  const start = (await readStart(path, SNIFFED_BYTES)).toString('latin1').replaceAll('\0', '');
  const mayBeMarkup = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*</.test(start) || start.startsWith('\x1f\x8b');
  if (!mayBeMarkup && !extension.startsWith('.svg')) return extension;
  const svg = type.kind === 'media' ? asSvg(await readFile(path), location) : null;
  // A Collada model could hold an XHTML script, and a browser takes a file of unknown type for HTML if it starts so.
  if (svg === null) return '.bin';
  // The copy of a read-only file is read-only too, so it is replaced.
  await rm(path);
  await writeFile(path, svg);
  return '.svg';
}

/** Returns null for a picture that only starts like an SVG. */
function asSvg(bytes: Uint8Array, location: string): string | null {
  try {
    return svgForPublishing(bytes, location);
  } catch {
    return null;
  }
}

/** Copies the files of a site's shows into its folder `files`. A file that several shows use is copied once. */
export class SiteFiles {
  readonly #siteFolder: string;
  /** This maps the source of each copy to its URL in the site. */
  readonly #urls = new Map<string, string>();

  constructor(siteFolder: string) {
    this.#siteFolder = siteFolder;
  }

  get count(): number {
    return this.#urls.size;
  }

  /**
   * Copies `served`, which is `file` itself or its converted copy, and returns the file as the site's page finds it.
   * Returns null, with a warning, for a stream that cannot be copied.
   */
  async publish(file: FoundFile, served: AccessibleFile): Promise<FoundFile | null> {
    const { source, version, type } = served;
    const path = publicFileName(file.path).replace(/[?#]/g, '_');
    // Each version of a file gets a new name, so that no web cache serves an old one.
    const hash = createHash('sha256').update(`${source} ${version}`).digest('hex').slice(0, 8);
    const name = parse(path).name.replace(/[^\w-]+/g, '_');
    const stem = `files/${name.slice(0, MAX_STEM_LENGTH)}-${hash}`;
    const url =
      this.#urls.get(source) ??
      (type.kind === 'playlist' ? await this.#copyStream(served, stem) : await this.#copyFile(served, stem));
    if (url === null) return null;
    this.#urls.set(source, url);
    return { ...file, url, path };
  }

  /** Writes a packed volume, whose name comes from its content alone, and returns it as the site's page finds it. */
  async publishVolume(chunks: AsyncIterable<Uint8Array>): Promise<VolumeFiles> {
    const unnamed = join(this.#siteFolder, 'files/volume');
    const hash = createHash('sha256');
    async function* hashed(): AsyncGenerator<Uint8Array> {
      for await (const chunk of chunks) {
        hash.update(chunk);
        yield chunk;
      }
    }
    await writeFile(unnamed, hashed());
    const key = hash.digest('hex').slice(0, 16);
    const url = `files/volume-${key}.voxels`;
    const { size: length } = await stat(unnamed);
    await rename(unnamed, join(this.#siteFolder, url));
    this.#urls.set(url, url);
    return { key, options: '', files: [{ url, length, extension: 'voxels' }] };
  }

  async #copyFile(file: AccessibleFile, stem: string): Promise<string> {
    const copy = join(this.#siteFolder, stem);
    await copyFromLocation(file.source, copy);
    const extension = await makeHarmless(copy, file);
    await rename(copy, copy + extension);
    return stem + extension;
  }

  async #copyStream({ source, location }: AccessibleFile, stem: string): Promise<string | null> {
    const folder = join(this.#siteFolder, stem);
    try {
      await copyStream(await readPlaylist(source), folder);
      return `${stem}/0.m3u8`;
    } catch (error) {
      await rm(folder, { recursive: true, force: true });
      warnLeftOut(location, error);
      return null;
    }
  }
}
