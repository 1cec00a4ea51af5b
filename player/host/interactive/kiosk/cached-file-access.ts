import type { Show } from '../../../../schema/show/show.ts';
import { type AccessibleFile, FileAccess } from '../../show/files/file-access.ts';
import type { SearchPath, VolumePart } from '../../show/files/search.ts';
import { isAddress } from '../../util/location.ts';

/**
 * Serves a kiosk's show from copies of its files. Each name keeps the content that it had when it was first found,
 * whatever happens to the original afterwards.
 */
export class CachedFileAccess extends FileAccess {
  /**
   * Maps each copy to the names that led to it, such as the show's name for a model and then the model's name for a
   * texture.
   */
  readonly copies = new Map<AccessibleFile, readonly string[]>();
  readonly #lookups = new Map<string, Promise<AccessibleFile[]>>();
  readonly #copyOf: (file: AccessibleFile, names: readonly string[]) => Promise<AccessibleFile>;

  constructor(
    show: Show,
    search: SearchPath,
    copyOf: (file: AccessibleFile, names: readonly string[]) => Promise<AccessibleFile>,
  ) {
    super(show, search);
    this.#copyOf = copyOf;
  }

  override find(name: string): Promise<AccessibleFile> {
    return this.#findOne([name], () => super.find(name));
  }

  override findBeside(name: string, file: AccessibleFile): Promise<AccessibleFile> {
    const names = this.copies.get(file);
    const find = (): Promise<AccessibleFile> => super.findBeside(name, file);
    // A playlist's segments are not copied, because new ones may keep coming for ever.
    return names && file.type.kind !== 'playlist' ? this.#findOne([...names, name], find) : find();
  }

  override frames(name: string): Promise<AccessibleFile[]> {
    return this.#findAll('frames', [name], () => super.frames(name));
  }

  override volume(name: string): Promise<VolumePart[]> {
    return this.#findAll('volume', [name], () => super.volume(name)) as Promise<VolumePart[]>;
  }

  override volumePart(name: string, header: VolumePart): Promise<VolumePart> {
    const names = this.copies.get(header);
    const find = (): Promise<VolumePart> => super.volumePart(name, header);
    return names ? (this.#findOne([...names, name], find) as Promise<VolumePart>) : find();
  }

  async #findOne(names: readonly string[], find: () => Promise<AccessibleFile>): Promise<AccessibleFile> {
    return (await this.#findAll('file', names, async () => [await find()]))[0] as AccessibleFile;
  }

  #findAll(kind: string, names: readonly string[], find: () => Promise<AccessibleFile[]>): Promise<AccessibleFile[]> {
    const key = JSON.stringify([kind, names]);
    const lookup = this.#lookups.get(key) ?? this.#copyAll(key, names, find);
    this.#lookups.set(key, lookup);
    return lookup;
  }

  async #copyAll(
    key: string,
    names: readonly string[],
    find: () => Promise<AccessibleFile[]>,
  ): Promise<AccessibleFile[]> {
    const found = await find().catch((error: unknown) => {
      this.#lookups.delete(key);
      throw error;
    });
    // Remote files and playlists are looked up afresh each time. Another show is read in place, beside its own files.
    if (found.some(({ source, type }) => isAddress(source) || type.kind === 'playlist' || type.kind === 'show')) {
      this.#lookups.delete(key);
      return found;
    }
    const copies: AccessibleFile[] = [];
    for (const file of found) copies.push(await this.#copyOf(file, names));
    for (const copy of copies) this.copies.set(copy, names);
    return copies;
  }
}
