import { type Diagnostic, ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import type { EventHandlers, HostEvent } from '../../protocol/events.ts';
import type { Answer, Ask, RequestName } from '../../protocol/requests.ts';
import type { Files } from '../../scene/files.ts';

export type AskArguments<Name extends RequestName> = Ask<Name> extends undefined ? [] : [ask: Ask<Name>];

const MAX_PIECE_CHARACTERS = 150_000;

/**
 * A page sends its requests and receives its events through this, whether it has a host (`SocketLink`) or is part of an
 * exported site (`SiteLink`).
 */
export abstract class HostLink {
  readonly #listeners: ((event: HostEvent) => void)[] = [];

  abstract ask<Name extends RequestName>(request: Name, ...ask: AskArguments<Name>): Promise<Answer<Name>>;

  onEvent(listener: (event: HostEvent) => void): void {
    this.#listeners.push(listener);
  }

  /** Listens with a table that must name every event. The show's page uses it, so that no new event is overlooked. */
  handleEvents(handlers: EventHandlers): void {
    this.onEvent(async (event) => (handlers[event.type] as ((event: HostEvent) => unknown) | null)?.(event));
  }

  protected emit(event: HostEvent): void {
    for (const listener of this.#listeners) listener(event);
  }

  /** Resolves once the host has the diagnostic. One that cannot be delivered goes to the console. */
  async report(diagnostic: Diagnostic): Promise<void> {
    await this.ask('report', diagnostic).catch(() => console.warn(diagnostic));
  }

  /** The scene finds and reads a show's files through this. */
  readonly files: Files = {
    find: (name, beside) => this.ask('find', beside ? { name, beside: beside.url } : { name }),
    movie: ({ url }, failed = false) => this.ask('movie', { url, failed }),
    frames: (name) => this.ask('frames', { name }),
    findVolume: ({ name }, options) => this.ask('findVolume', { name, options }),
    findVolumePart: ({ name, beside }) => this.ask('findVolumePart', { name, beside: beside.url }),
    // A longer message would make the host hang up. Only a graph can be this long, and the host refuses it anyway.
    typeset: (piece) => this.ask('typeset', { ...piece, source: piece.source.slice(0, MAX_PIECE_CHARACTERS) }),
    async read({ url, path }) {
      const response = await fetch(url);
      if (response.ok) return response.arrayBuffer();
      const cause = (await response.text()).trim().slice(0, 200) || `status ${response.status}`;
      throw new ProblemError(
        'file-unreadable',
        `Cannot read ${path}: ${cause}`,
        'Check that the file is still there, and may be read.',
      );
    },
  };
}
