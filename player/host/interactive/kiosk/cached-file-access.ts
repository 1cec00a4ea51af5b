import type { Show } from '../../../../schema/show/show.ts';
import { type AccessibleFile, FileAccess } from '../../show/files/file-access.ts';
import { isAddress } from '../../show/files/location.ts';
import type { SearchPath } from '../../show/files/search.ts';

/**
 * Serves a kiosk's show from copies of its files. Each name keeps the content that it had when it was first found,
 * whatever happens to the original afterwards.
 */
export class CachedFileAccess extends FileAccess {
  /**
   * Maps each copy to the names that led to it, such as the show's name for a model and then the model's name for a
   * texture.
   */
  readonly kept = new Map<AccessibleFile, readonly string[]>();
  readonly #answers = new Map<string, Promise<AccessibleFile[]>>();
  readonly #keep: (file: AccessibleFile, names: readonly string[]) => Promise<AccessibleFile>;

  constructor(
    show: Show,
    search: SearchPath,
    keep: (file: AccessibleFile, names: readonly string[]) => Promise<AccessibleFile>,
  ) {
    super(show, search);
    this.#keep = keep;
  }

  override find(name: string): Promise<AccessibleFile> {
    return this.#one([name], () => super.find(name));
  }

  override findBeside(name: string, file: AccessibleFile): Promise<AccessibleFile> {
    const names = this.kept.get(file);
    const find = (): Promise<AccessibleFile> => super.findBeside(name, file);
    // A playlist's segments are not copied, because new ones may keep coming for ever.
    return names && file.type.kind !== 'playlist' ? this.#one([...names, name], find) : find();
  }

  override frames(name: string): Promise<AccessibleFile[]> {
    return this.#all('frames', [name], () => super.frames(name));
  }

  async #one(names: readonly string[], find: () => Promise<AccessibleFile>): Promise<AccessibleFile> {
    return (await this.#all('file', names, async () => [await find()]))[0] as AccessibleFile;
  }

  #all(kind: string, names: readonly string[], find: () => Promise<AccessibleFile[]>): Promise<AccessibleFile[]> {
    const key = JSON.stringify([kind, names]);
    const answer = this.#answers.get(key) ?? this.#keepAll(key, names, find);
    this.#answers.set(key, answer);
    return answer;
  }

  async #keepAll(
    key: string,
    names: readonly string[],
    find: () => Promise<AccessibleFile[]>,
  ): Promise<AccessibleFile[]> {
    const found = await find().catch((error: unknown) => {
      this.#answers.delete(key);
      throw error;
    });
    // Remote files and playlists are looked up afresh each time. Another show is read in place, beside its own files.
    if (found.some(({ source, type }) => isAddress(source) || type.kind === 'playlist' || type.kind === 'show')) {
      this.#answers.delete(key);
      return found;
    }
    const copies: AccessibleFile[] = [];
    for (const file of found) copies.push(await this.#keep(file, names));
    for (const copy of copies) this.kept.set(copy, names);
    return copies;
  }
}
