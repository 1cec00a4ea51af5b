import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { findKey } from '../../protocol/export/renderer.ts';
import type { SiteManifest, SiteShow } from '../../protocol/export/site.ts';
import type { Movie } from '../../protocol/files.ts';
import { pieceKey } from '../../protocol/media/typeset.ts';
import type { Answer, Ask, Handlers, RequestName, RequestsWith } from '../../protocol/requests.ts';
import type { Session } from '../../protocol/session.ts';
import { historyAfterBack, historyAfterOpening } from '../../timeline/menu-history.ts';
import type { Step } from '../../timeline/steps/when.ts';
import { type AskArguments, HostLink } from './host-link.ts';

interface Menu {
  /** This is the show's index in the manifest. */
  readonly id: number;
  readonly leftAt: Step;
}

/** Looks a key up in one of the manifest's tables. The error for a missing key calls the file `name`. */
function lookUp<Value>(table: Readonly<Record<string, Value>>, key: string, name: string): Value {
  if (Object.hasOwn(table, key)) return table[key] as Value;
  throw new ProblemError('file-not-found', `"${name}" is not part of this site`, '');
}

async function readManifest(): Promise<SiteManifest> {
  const response = await fetch('show.json', { cache: 'no-cache' });
  if (response.ok) return response.json();
  throw new ProblemError(
    'file-unreadable',
    `The server answered ${response.status} for show.json`,
    'Upload the whole folder.',
  );
}

/** In an exported site, this stands in for the host. It answers the page's requests from `show.json`. */
export class SiteLink extends HostLink {
  readonly #manifest = readManifest();
  readonly #seekable = new Map<string, Promise<Movie>>();
  #menus: readonly Menu[] = [];
  /** This is the playing show's index in the manifest. */
  #index = 0;
  #revision = 1;

  readonly #handlers: Handlers<RequestsWith<{ allowedIn: { site: true } }>> = {
    session: () => this.#session(null),
    find: async ({ name, beside }) => lookUp((await this.#show()).finds, findKey(name, beside), name),
    frames: async ({ name }) => lookUp((await this.#show()).frames, name, name),
    findVolume: async ({ name, options }) => lookUp((await this.#show()).volumes ?? {}, findKey(name, options), name),
    typeset: async (piece) => (await this.#show()).pieces?.[pieceKey(piece)] ?? { problems: [] },
    movie: async ({ url }) => {
      const movie = this.#seekable.get(url) ?? seekable(lookUp((await this.#show()).movies, url, url));
      this.#seekable.set(url, movie);
      movie.catch(() => this.#seekable.delete(url));
      return movie;
    },
    load: async ({ revision, name, from }) => {
      const index = lookUp((await this.#show()).loads, name, name);
      if (revision !== this.#revision) return null;
      const { menus } = historyAfterOpening(this.#menus, { id: this.#index, leftAt: from }, index);
      await this.#visit(index, menus, null);
      return null;
    },
    back: async ({ toFirst }) => {
      const back = historyAfterBack(this.#menus, toFirst);
      if (back) await this.#visit(back.target.id, back.menus, back.target.leftAt);
      return back !== null;
    },
    reload: () => {
      location.reload();
      return null;
    },
    toggleFullScreen: () => false,
    position: () => null,
    quit: () => null,
  };

  async ask<Name extends RequestName>(request: Name, ...[ask]: AskArguments<Name>): Promise<Answer<Name>> {
    if (request in this.#handlers) return (this.#handlers as Handlers<RequestName>)[request](ask as Ask<Name>);
    throw new ProblemError('not-offered', 'That needs the installed player', 'This is an exported show.');
  }

  async #show(index = this.#index): Promise<SiteShow> {
    return (await this.#manifest).shows[index] as SiteShow;
  }

  async #session(step: Step | null): Promise<Session> {
    const from = this.#menus.at(-1);
    const menuShow = from && (await this.#show(from.id)).session.show;
    const visit = { id: this.#revision, step, menu: menuShow ? menuShow.name || menuShow.file : null };
    return { ...(await this.#show()).session, revision: this.#revision, visit };
  }

  async #visit(index: number, menus: readonly Menu[], step: Step | null): Promise<void> {
    [this.#index, this.#menus] = [index, menus];
    this.#revision++;
    this.emit({ type: 'session', session: await this.#session(step) });
  }
}

/** A browser cannot seek in a file if its server has no byte ranges. From such a server, the movie is fetched whole. */
async function seekable(movie: Movie): Promise<Movie> {
  const response = await fetch(movie.file.url, { headers: { range: 'bytes=0-0' } });
  if (response.status !== 200) return movie;
  return { ...movie, file: { ...movie.file, url: URL.createObjectURL(await response.blob()) } };
}
