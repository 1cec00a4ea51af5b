/** Files from the file manager, which can come before there is a window. Null only asks for the window. */
export class Inbox {
  #waiting: string | null = null;
  #taker: ((location: string | null) => void) | null = null;

  put(location: string | null): void {
    if (this.#taker) this.#taker(location);
    else this.#waiting = location ?? this.#waiting;
  }

  /** Gives the last that came early. Later ones go to `taker`. */
  open(taker: (location: string | null) => void): string | null {
    this.#taker = taker;
    return this.#waiting;
  }
}
