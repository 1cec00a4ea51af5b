import { stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import * as v from 'valibot';
import type { ListedShow } from '../../protocol/interactive.ts';
import { isAddress } from '../util/location.ts';
import { StateFile } from '../util/stored/state-file.ts';

const RecentFile = v.object({
  shows: v.array(
    v.object({
      location: v.string(),
      name: v.string(),
      /** The thumbnail is a JPEG, in base64. */
      thumbnail: v.nullable(v.string()),
    }),
  ),
});
type RecentFile = v.InferOutput<typeof RecentFile>;
type Entry = RecentFile['shows'][number];

const MAX_SHOWS = 12;

function captionOf(location: string): string {
  if (isAddress(location)) return new URL(location).host;
  return `${dirname(location)}${sep}`.replace(`${homedir()}${sep}`, `~${sep}`);
}

/**
 * Keeps `recent.json`, the list of the shows that the user has opened, with the latest first. The start screen and the
 * desktop app's menu show it.
 */
export class RecentShows {
  readonly #file: StateFile<RecentFile>;
  /** Changes wait for one another, so that none is lost. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(stateFolder: string) {
    this.#file = new StateFile(join(stateFolder, 'recent.json'), 1, RecentFile);
  }

  /** Lists the shows that exist now. The others stay in the file, because their drive may be connected again. */
  async list(): Promise<ListedShow[]> {
    await this.#queue;
    const shows = (await this.#file.read())?.shows ?? [];
    const exists = await Promise.all(
      shows.map(({ location }) => isAddress(location) || stat(location).catch(() => null)),
    );
    return shows
      .filter((_, index) => exists[index])
      .map(({ location, name, thumbnail }) => ({
        location,
        name,
        caption: captionOf(location),
        thumbnail: thumbnail && `data:image/jpeg;base64,${thumbnail}`,
      }));
  }

  add(location: string, name: string): Promise<void> {
    return this.#change((shows) => [
      { location, name, thumbnail: shows.find((show) => show.location === location)?.thumbnail ?? null },
      ...shows.filter((show) => show.location !== location),
    ]);
  }

  setThumbnail(location: string, thumbnail: string): Promise<void> {
    return this.#change((shows) => shows.map((show) => (show.location === location ? { ...show, thumbnail } : show)));
  }

  clear(): Promise<void> {
    return this.#change(() => []);
  }

  /** Resolves when every change so far has been written. */
  async settled(): Promise<void> {
    await this.#queue;
  }

  #change(change: (shows: readonly Entry[]) => readonly Entry[]): Promise<void> {
    const changing = this.#queue.then(async () =>
      this.#file.write({ shows: change((await this.#file.read())?.shows ?? []).slice(0, MAX_SHOWS) }),
    );
    this.#queue = changing;
    return changing;
  }
}
