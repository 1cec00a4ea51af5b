/** What a kiosk needs of a window, whoever makes it. */

export interface Failure {
  /** `closed`, `no-start` and `browser-ended` leave no window worth keeping. */
  readonly kind: 'page-ended' | 'page-hung' | 'page-failed' | 'browser-ended' | 'closed' | 'no-start';
  /** For the log. */
  readonly cause: string;
}

export interface KioskWindow {
  /** Puts plain black in place of the page, even a dead or `hung` one. */
  blank(hung: boolean): void;
  /** Loads the page anew, after `blank`. */
  load(): void;
  /** Never rejects. */
  close(): Promise<void>;
}

/** Opens a window on the page. It tells of its own end and its page's, and never throws. */
export type OpenKioskWindow = (onFailure: (failure: Failure) => void) => KioskWindow;

/** Returns the function that opens windows on the page at `url`. Problems in placing a window go to `log`. */
export type KioskWindowFactory = (url: string, log: (text: string) => void) => OpenKioskWindow;
