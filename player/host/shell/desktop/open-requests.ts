/**
 * Passes the files that the system asks the desktop app to open to its window. A request can arrive before there is a
 * window. A request of null only brings the window to the front.
 */
export class OpenRequests {
  #waiting: string | null = null;
  #listener: ((location: string | null) => void) | null = null;

  add(location: string | null): void {
    if (this.#listener) this.#listener(location);
    else this.#waiting = location ?? this.#waiting;
  }

  /** Returns the last file that was requested so far. Later requests go to the listener. */
  listen(listener: (location: string | null) => void): string | null {
    this.#listener = listener;
    return this.#waiting;
  }
}
