/**
 * Passes the files that the system asks the desktop app to open to its window. A request can arrive before there is a
 * window. A request of null only brings the window to the front.
 */
export class Inbox {
  #waiting: string | null = null;
  #taker: ((location: string | null) => void) | null = null;

  put(location: string | null): void {
    if (this.#taker) this.#taker(location);
    else this.#waiting = location ?? this.#waiting;
  }

  /** Returns the last file that was requested so far. Later requests go to the listener. */
  open(taker: (location: string | null) => void): string | null {
    this.#taker = taker;
    return this.#waiting;
  }
}
