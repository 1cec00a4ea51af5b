/** What a kiosk needs from a window. Each shell implements it. */

export interface KioskFailure {
  /** After `closed`, `no-start` or `browser-ended`, the window is replaced rather than reused. */
  readonly kind: 'page-ended' | 'page-hung' | 'page-failed' | 'browser-ended' | 'closed' | 'no-start';
  /** This describes the failure in the log. */
  readonly cause: string;
}

export interface KioskWindow {
  /** Replaces the page with plain black, even if the page has ended or is `hung`. */
  blank(hung: boolean): void;
  /** Loads the page again, after `blank`. */
  load(): void;
  /** This never rejects. */
  close(): Promise<void>;
}

/** Opens a window on the page. It never throws: `onFailure` is called when the window or its page fails or ends. */
export type OpenKioskWindow = (onFailure: (failure: KioskFailure) => void) => KioskWindow;

/** Returns the function that opens windows on the page at `url`. Problems in placing a window go to `log`. */
export type KioskWindowFactory = (url: string, log: (text: string) => void) => OpenKioskWindow;
