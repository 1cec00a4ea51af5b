import type { IncomingMessage } from 'node:http';
import { createRequire } from 'node:module';
import type { Duplex } from 'node:stream';
import type { WebSocket, WebSocketServer } from 'ws';
import { ProblemError, problemOf } from '../../../../schema/diagnostics/diagnostic.ts';
import type { HostEvent } from '../../../protocol/events.ts';
import type { Answer, Ask, RequestName } from '../../../protocol/requests.ts';
import type { HostMessage } from '../../../protocol/socket.ts';
import { parsePageMessage } from './page-messages.ts';

export type Handlers = {
  readonly [Name in RequestName]: (ask: Ask<Name>) => Answer<Name> | Promise<Answer<Name>>;
};

const MAX_MESSAGE_BYTES = 2 ** 20;
const POLICY_VIOLATION = 1008;

/** The open pages' WebSockets. */
export class Sockets {
  #server: WebSocketServer | null = null;
  readonly #handlers: Partial<Handlers>;

  /** A request that has no handler is refused. */
  constructor(handlers: Partial<Handlers>) {
    this.#handlers = handlers;
  }

  accept(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    // Loaded only now, so that the browser starts sooner.
    const ws = createRequire(import.meta.url)('ws') as typeof import('ws');
    this.#server ??= new ws.WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
    this.#server.handleUpgrade(request, stream, head, (socket) => {
      // ws has closed the socket by the time it reports a bad frame.
      socket.on('error', () => {});
      socket.on('message', (data) => void this.#receive(socket, String(data)));
    });
  }

  broadcast(event: HostEvent): void {
    if (!this.#server?.clients.size) return;
    const text = JSON.stringify({ event } satisfies HostMessage);
    for (const socket of this.#server.clients) socket.send(text);
  }

  close(): void {
    for (const socket of this.#server?.clients ?? []) socket.terminate();
    this.#server?.close();
  }

  async #receive(socket: WebSocket, text: string): Promise<void> {
    const message = parsePageMessage(text);
    if (!message) return socket.close(POLICY_VIOLATION, 'Not a request');
    const advice = 'This is a fault in the player: please report it.';
    let reply: HostMessage;
    try {
      if (!('request' in message)) throw new ProblemError('bad-request', 'The host does not know this request', advice);
      reply = { id: message.id, answer: await this.#answer(message.request, message.ask) };
    } catch (error) {
      reply = { id: message.id, problem: problemOf(error, { code: 'host-fault', message: 'The host failed', advice }) };
    }
    socket.send(JSON.stringify(reply));
  }

  async #answer<Name extends RequestName>(request: Name, ask: Ask<Name>): Promise<Answer<Name>> {
    const handler = this.#handlers[request] as Handlers[Name] | undefined;
    if (!handler) throw new ProblemError('not-offered', `This player does not offer "${request}"`, '');
    return handler(ask);
  }
}
