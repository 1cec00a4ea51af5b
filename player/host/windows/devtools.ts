import type { Readable, Writable } from 'node:stream';

interface Reply {
  readonly id?: number;
  /** Only an event has a method and parameters. */
  readonly method?: string;
  readonly params?: unknown;
  readonly result?: unknown;
  readonly error?: { readonly message: string };
}

/**
 * Speaks just enough of the DevTools protocol for `AppWindow` to place and watch a window. Playwright would take longer
 * to load than the browser takes to start.
 */
export class DevToolsPipe {
  readonly #toBrowser: Writable;
  readonly #waiting = new Map<number, (reply: Reply) => void>();
  readonly #listeners = new Map<string, (params: never) => void>();
  #lastId = 0;
  #closed = false;

  constructor(toBrowser: Writable, fromBrowser: Readable) {
    this.#toBrowser = toBrowser;
    let unfinished = '';
    fromBrowser.setEncoding('utf8').on('data', (text: string) => {
      const messages = (unfinished + text).split('\0');
      unfinished = messages.pop() ?? '';
      for (const reply of messages.map((message): Reply => JSON.parse(message))) {
        this.#listeners.get(reply.method ?? '')?.(reply.params as never);
        this.#waiting.get(reply.id ?? 0)?.(reply);
        this.#waiting.delete(reply.id ?? 0);
      }
    });
    fromBrowser.on('close', () => {
      this.#closed = true;
      for (const settle of this.#waiting.values()) settle({ error: { message: 'the browser has closed' } });
    });
    // Errors are ignored, because a broken pipe also emits 'close'.
    for (const stream of [toBrowser, fromBrowser]) stream.on('error', () => {});
  }

  /** Each kind of event has only one listener, so this replaces any earlier one. */
  on<Params>(method: string, listener: (params: Params) => void): void {
    this.#listeners.set(method, listener);
  }

  send<Result = unknown>(method: string, params: object = {}, sessionId?: string): Promise<Result> {
    if (this.#closed) return Promise.reject(new Error('the browser has closed'));
    const id = ++this.#lastId;
    this.#toBrowser.write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
    return new Promise((resolve, reject) => {
      this.#waiting.set(id, ({ result, error }) =>
        error ? reject(new Error(error.message)) : resolve(result as Result),
      );
    });
  }
}
