import { type Diagnostic, ProblemError } from '../../schema/diagnostic.ts';
import type { Answer, Ask, HostEvent, HostMessage, RequestName } from '../contract.ts';
import type { Files } from '../scene/files.ts';

type AskArguments<Name extends RequestName> = Ask<Name> extends undefined ? [] : [ask: Ask<Name>];

interface Waiting {
  resolve(answer: never): void;
  reject(error: Error): void;
}

function hostGone(): ProblemError {
  return new ProblemError('host-gone', 'The player has stopped', 'Start p3d again.');
}

/** The page's end of the contract. Requests made before the socket opens wait for it. */
export class HostLink {
  readonly #socket: WebSocket;
  readonly #opened: Promise<unknown>;
  readonly #waiting = new Map<number, Waiting>();
  readonly #listeners: ((event: HostEvent) => void)[] = [];
  #lastId = 0;
  /** Resolves if the host goes away. */
  readonly closed: Promise<void>;

  constructor() {
    const socket = new WebSocket(new URL('socket', location.href.replace(/^http/, 'ws')));
    this.#socket = socket;
    this.closed = new Promise((resolve) => socket.addEventListener('close', () => resolve()));
    this.#opened = Promise.race([this.closed, new Promise((resolve) => socket.addEventListener('open', resolve))]);
    socket.addEventListener('message', ({ data }) => this.#receive(JSON.parse(data) as HostMessage));
    void this.closed.then(() => {
      for (const { reject } of this.#waiting.values()) reject(hostGone());
      this.#waiting.clear();
    });
  }

  async ask<Name extends RequestName>(request: Name, ...[ask]: AskArguments<Name>): Promise<Answer<Name>> {
    await this.#opened;
    if (this.#socket.readyState !== WebSocket.OPEN) throw hostGone();
    const id = ++this.#lastId;
    this.#socket.send(JSON.stringify({ id, request, ask }));
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
  }

  onEvent(listener: (event: HostEvent) => void): void {
    this.#listeners.push(listener);
  }

  /** Resolves once the host has it; a diagnostic that cannot be delivered goes to the console. */
  async report(diagnostic: Diagnostic): Promise<void> {
    await this.ask('report', diagnostic).catch(() => console.warn(diagnostic));
  }

  readonly files: Files = {
    find: (name, beside) => this.ask('find', beside ? { name, beside: beside.url } : { name }),
    movie: ({ url }, failed = false) => this.ask('movie', { url, failed }),
    frames: (name) => this.ask('frames', { name }),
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

  #receive(message: HostMessage): void {
    if ('event' in message) {
      for (const listener of this.#listeners) listener(message.event);
      return;
    }
    const waiting = this.#waiting.get(message.id);
    this.#waiting.delete(message.id);
    if ('problem' in message)
      waiting?.reject(new ProblemError(message.problem.code, message.problem.message, message.problem.advice));
    else waiting?.resolve(message.answer as never);
  }
}
