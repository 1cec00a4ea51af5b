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

  /** Returns the last file that has been requested and not yet opened. */
  take(): string | null {
    const location = this.#waiting;
    this.#waiting = null;
    return location;
  }

  /** The listener gets any request that is still waiting, and all later ones. */
  listen(listener: (location: string | null) => void): void {
    this.#listener = listener;
    if (this.#waiting !== null) listener(this.take());
  }
}
