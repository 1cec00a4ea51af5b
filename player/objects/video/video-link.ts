/** Attaches a file or stream to `video`. It calls `fail` for errors that the element itself does not report. */
export type Connect = (video: HTMLVideoElement, fail: (cause: string) => void) => Connection;

interface Connection {
  /** True for a live stream, which has no end. This is known once the first frame has loaded. */
  readonly live: boolean;
  /** Stops or resumes fetching a live stream, which is not needed while it is off the screen. */
  setIdle(idle: boolean): void;
  close(): void;
}

export function fileConnection(url: string): Connect {
  return (video) => {
    video.src = url;
    return { live: false, setIdle: () => undefined, close: () => undefined };
  };
}

const TIMEOUT_SECONDS = 20;

/**
 * Owns a video element and its connection to a file or stream. `VideoPlayer` uses it to notice failures and reconnect.
 */
export class VideoLink {
  readonly video = document.createElement('video');
  /** The reason why the video cannot play, or null if it can. */
  failure: string | null = null;
  readonly #connect: Connect;
  #connection: Connection;
  #abort = new AbortController();

  constructor(connect: Connect) {
    Object.assign(this.video, { preload: 'auto', playsInline: true, disableRemotePlayback: true });
    this.#connect = connect;
    this.#connection = this.#open();
  }

  get connection(): Connection {
    return this.#connection;
  }

  /** Resolves on the element's next `event`, or on a failure. Waiting too long for the event counts as a failure. */
  until(event: 'loadeddata' | 'seeked'): Promise<void> {
    const { signal } = this.#abort;
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.fail(`nothing came for ${TIMEOUT_SECONDS} seconds`), TIMEOUT_SECONDS * 1000);
      const done = (): void => {
        clearTimeout(timer);
        this.video.removeEventListener(event, done);
        signal.removeEventListener('abort', done);
        resolve();
      };
      this.video.addEventListener(event, done);
      signal.addEventListener('abort', done);
      if (signal.aborted) done();
    });
  }

  fail(cause: string): void {
    this.failure ??= cause;
    this.#abort.abort();
  }

  reconnect(): void {
    this.close();
    this.failure = null;
    this.#abort = new AbortController();
    this.#connection = this.#open();
  }

  /** Silences the element, and frees its decoder and buffers at once. */
  close(): void {
    this.#abort.abort();
    this.video.pause();
    this.#connection.close();
    this.video.removeAttribute('src');
    this.video.load();
  }

  #open(): Connection {
    const { signal } = this.#abort;
    const fail = (cause: string): void => {
      if (!signal.aborted) this.fail(cause);
    };
    this.video.addEventListener('error', () => fail(this.video.error?.message || 'it cannot be decoded'), { signal });
    return this.#connect(this.video, fail);
  }
}
