import type { Session } from '../session.ts';
import type { Survey } from './renderer.ts';

/** `show.json` of an exported site. */
export interface SiteManifest {
  readonly version: 1;
  /** The first is the one that opens. `loads` gives the index of each show that a button names. */
  readonly shows: readonly (Survey & { readonly session: Session; readonly loads: Record<string, number> })[];
  /** Every file that the export wrote, so that a later one can tell its own folder. */
  readonly written: readonly string[];
}
