import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import type { Answer, RequestName } from '../../protocol/requests.ts';
import type { HostMessage } from '../../protocol/socket.ts';
import { type AskArguments, HostLink } from './host-link.ts';

interface PendingRequest {
  resolve(answer: never): void;
  reject(error: Error): void;
}

function hostGone(): ProblemError {
  return new ProblemError('host-gone', 'The player has stopped', 'Start p3d again.');
}

/** This links a page to a running host over a WebSocket. Requests made before the socket opens wait for it. */
export class SocketLink extends HostLink {
  readonly #socket: WebSocket;
  readonly #opened: Promise<unknown>;
  readonly #pending = new Map<number, PendingRequest>();
  #lastId = 0;
  /** This resolves if the host goes away. */
  readonly closed: Promise<void>;

  constructor() {
    super();
    const socket = new WebSocket(new URL('socket', location.href.replace(/^http/, 'ws')));
    this.#socket = socket;
    this.closed = new Promise((resolve) => socket.addEventListener('close', () => resolve()));
    this.#opened = Promise.race([this.closed, new Promise((resolve) => socket.addEventListener('open', resolve))]);
    socket.addEventListener('message', ({ data }) => this.#receive(JSON.parse(data) as HostMessage));
    void this.closed.then(() => {
      for (const { reject } of this.#pending.values()) reject(hostGone());
      this.#pending.clear();
    });
  }

  async ask<Name extends RequestName>(request: Name, ...[ask]: AskArguments<Name>): Promise<Answer<Name>> {
    await this.#opened;
    if (this.#socket.readyState !== WebSocket.OPEN) throw hostGone();
    const id = ++this.#lastId;
    this.#socket.send(JSON.stringify({ id, request, ask }));
    return new Promise((resolve, reject) => this.#pending.set(id, { resolve, reject }));
  }

  #receive(message: HostMessage): void {
    if ('event' in message) {
      this.emit(message.event);
      return;
    }
    const pending = this.#pending.get(message.id);
    this.#pending.delete(message.id);
    if ('problem' in message)
      pending?.reject(new ProblemError(message.problem.code, message.problem.message, message.problem.advice));
    else pending?.resolve(message.answer as never);
  }
}
