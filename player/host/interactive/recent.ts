import { stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import type { ListedShow } from '../../protocol/interactive.ts';
import { isAddress } from '../show/files/location.ts';
import { isText, listOf, orNull, shaped } from '../util/shapes.ts';
import { StateFile } from '../util/stored/state-file.ts';

interface Entry {
  readonly location: string;
  readonly name: string;
  /** A JPEG, in base64. */
  readonly thumbnail: string | null;
}

const MOST_SHOWS = 12;
const isContent = shaped({ shows: listOf(shaped({ location: isText, name: isText, thumbnail: orNull(isText) })) });

function captionOf(location: string): string {
  if (isAddress(location)) return new URL(location).host;
  return `${dirname(location)}${sep}`.replace(`${homedir()}${sep}`, `~${sep}`);
}

/** `recent.json`: the shows that the user has opened, the latest first. */
export class RecentShows {
  readonly #file: StateFile<{ shows: readonly Entry[] }>;
  #turn: Promise<unknown> = Promise.resolve();

  constructor(stateFolder: string) {
    this.#file = new StateFile(join(stateFolder, 'recent.json'), 1, isContent);
  }

  /** Those that are there now. The others stay in the file, as a drive may come back. */
  async list(): Promise<ListedShow[]> {
    await this.#turn;
    const shows = (await this.#file.read())?.shows ?? [];
    const there = await Promise.all(
      shows.map(({ location }) => isAddress(location) || stat(location).catch(() => null)),
    );
    return shows
      .filter((_, index) => there[index])
      .map(({ location, name, thumbnail }) => ({
        location,
        name,
        caption: captionOf(location),
        thumbnail: thumbnail && `data:image/jpeg;base64,${thumbnail}`,
      }));
  }

  note(location: string, name: string): Promise<void> {
    return this.#change((shows) => [
      { location, name, thumbnail: shows.find((show) => show.location === location)?.thumbnail ?? null },
      ...shows.filter((show) => show.location !== location),
    ]);
  }

  picture(location: string, thumbnail: string): Promise<void> {
    return this.#change((shows) => shows.map((show) => (show.location === location ? { ...show, thumbnail } : show)));
  }

  clear(): Promise<void> {
    return this.#change(() => []);
  }

  async settled(): Promise<void> {
    await this.#turn;
  }

  #change(change: (shows: readonly Entry[]) => readonly Entry[]): Promise<void> {
    const changing = this.#turn.then(async () =>
      this.#file.write({ shows: change((await this.#file.read())?.shows ?? []).slice(0, MOST_SHOWS) }),
    );
    this.#turn = changing;
    return changing;
  }
}
