import type { PartRequest } from '../protocol/files.ts';

/**
 * Reads parts of a volume's files from the host, in the decoder worker. A browser spends milliseconds on each HTTP
 * request, which for the hundreds of files of a scan is longer than it takes to read them.
 */
export class PartSocket {
  readonly #socket: WebSocket;
  /** This settles when the socket has opened, or has failed to. */
  readonly #settled: Promise<unknown>;
  /** The host answers in the order of the requests. */
  readonly #waiting: ((bytes: ArrayBuffer) => void)[] = [];

  /** `base` is the page's address. */
  constructor(base: string) {
    const socket = new WebSocket(new URL('parts', base).href.replace(/^http/, 'ws'));
    socket.binaryType = 'arraybuffer';
    socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>): void => this.#waiting.shift()?.(data);
    this.#socket = socket;
    this.#settled = new Promise((resolve) => {
      socket.onopen = resolve;
      socket.onclose = (event): void => {
        resolve(event);
        for (const answer of this.#waiting.splice(0)) answer(new ArrayBuffer(0));
      };
    });
  }

  /** Returns fewer bytes than were asked for if they cannot be read. */
  async read(request: PartRequest): Promise<Uint8Array<ArrayBuffer>> {
    await this.#settled;
    if (this.#socket.readyState !== WebSocket.OPEN) return new Uint8Array();
    this.#socket.send(JSON.stringify(request));
    return new Uint8Array(await new Promise<ArrayBuffer>((resolve) => this.#waiting.push(resolve)));
  }
}
