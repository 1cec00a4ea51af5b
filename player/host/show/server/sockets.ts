import type { IncomingMessage } from 'node:http';
import { createRequire } from 'node:module';
import type { Duplex } from 'node:stream';
import type { WebSocket, WebSocketServer } from 'ws';
import type { HostEvent } from '../../../protocol/events.ts';
import type { HostMessage } from '../../../protocol/socket.ts';
import type { Responder } from './answer.ts';

const MAX_MESSAGE_BYTES = 2 ** 20;
const CLOSE_CODE_POLICY_VIOLATION = 1008;

/** This holds the WebSockets of a host's open pages. It answers their requests and sends them the host's events. */
export class Sockets {
  readonly #responder: Responder;
  #server: WebSocketServer | null = null;
  #answering: Promise<typeof import('./answer.ts')> | null = null;
  /** Only the page that plays the show reports its position. */
  #playingPage: WebSocket | null = null;

  constructor(responder: Responder) {
    this.#responder = responder;
  }

  /**
   * Loads the table of requests. With valibot, that takes 10 ms or more, so it is not done before the browser is
   * launched. The host calls this while the browser starts, so that the first request need not wait for it either.
   */
  prepare(): Promise<typeof import('./answer.ts')> {
    this.#answering ??= import('./answer.ts');
    return this.#answering;
  }

  accept(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    // The library is loaded only now, so that the browser starts sooner.
    const ws = createRequire(import.meta.url)('ws') as typeof import('ws');
    this.#server ??= new ws.WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
    this.#server.handleUpgrade(request, stream, head, (socket) => {
      // By the time ws reports a bad frame, it has already closed the socket.
      socket.on('error', () => {});
      socket.on('message', (data) => void this.#receive(socket, String(data)));
    });
  }

  get hasPlayingPage(): boolean {
    return this.#playingPage !== null && this.#playingPage.readyState === this.#playingPage.OPEN;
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
    // Every message waits on the same promise, so handlers are called in the order in which the messages arrived.
    const { replyTo } = await this.prepare();
    const reply = await replyTo(text, this.#responder, (request) => {
      if (request === 'position') this.#playingPage = socket;
    });
    if (reply) socket.send(JSON.stringify(reply));
    else socket.close(CLOSE_CODE_POLICY_VIOLATION, 'Not a request');
  }
}
