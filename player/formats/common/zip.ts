import { type UnzipFileInfo, unzipSync } from 'fflate';
import type { ModelBuilder } from '../model/model-builder.ts';

/** Deflate cannot pack data more tightly than this, so an entry that states a larger size is damaged. */
const MAX_DEFLATE_RATIO = 1040;

/** Opens the ZIP archive of a 3MF or ZAE file. Each entry is unpacked when it is first read. */
export class ZipArchive {
  /** These are the paths of the entries, as the archive spells them. */
  readonly paths: string[] = [];
  readonly #bytes: Uint8Array;
  readonly #builder: ModelBuilder;
  readonly #unpacked = new Map<string, Uint8Array<ArrayBuffer> | undefined>();

  constructor(bytes: Uint8Array, builder: ModelBuilder) {
    this.#bytes = bytes;
    this.#builder = builder;
    this.#unzip('its ZIP archive is damaged or cut short', ({ name }) => {
      // An entry takes dozens of bytes, so this only stops a count that is wrong.
      if (this.paths.push(name) > bytes.length) throw new RangeError('The archive states too many entries.');
      return false;
    });
  }

  /** Returns an entry, or null if there is none. Letter case, a leading slash and the kind of slash do not matter. */
  read(path: string): Uint8Array<ArrayBuffer> | null {
    const plain = (name: string): string =>
      name
        .replaceAll('\\', '/')
        .replace(/^\.?\//, '')
        .toLowerCase();
    const found = this.paths.includes(path) ? path : this.paths.find((name) => plain(name) === plain(path));
    if (found === undefined) return null;
    if (!this.#unpacked.has(found)) this.#unpacked.set(found, this.#unpack(found));
    return this.#unpacked.get(found) ?? null;
  }

  #unpack(path: string): Uint8Array<ArrayBuffer> | undefined {
    const cause = `${path} in its ZIP archive is damaged, encrypted, or packed by a method other than deflate`;
    let entry: UnzipFileInfo | undefined;
    this.#unzip(cause, (each) => {
      if (each.name === path) entry ??= each;
      return false;
    });
    const { size = 0, originalSize = 0 } = entry ?? {};
    if (size > this.#bytes.length || originalSize > size * MAX_DEFLATE_RATIO) throw this.#builder.unreadable(cause);
    this.#builder.addInputBytes(originalSize);
    return this.#unzip(cause, (each) => each.name === path && each.originalSize === originalSize)[path];
  }

  #unzip(cause: string, filter: (entry: UnzipFileInfo) => boolean): Record<string, Uint8Array<ArrayBuffer>> {
    try {
      return unzipSync(this.#bytes, { filter }) as Record<string, Uint8Array<ArrayBuffer>>;
    } catch {
      throw this.#builder.unreadable(cause);
    }
  }
}
