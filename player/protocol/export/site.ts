/** An exported site has no host. Its page reads the host's answers from `show.json`, which the export writes. */
import * as v from 'valibot';
import type { VolumeFiles } from '../files.ts';
import type { Session } from '../session.ts';
import type { Survey } from './renderer.ts';

export interface SiteShow extends Survey {
  readonly session: Session;
  /** The keys are made by `findKey`, from each volume's name and options. A show without volumes has none. */
  readonly volumes?: Record<string, VolumeFiles>;
  /** For each show that a button names, this gives its index in `shows`. */
  readonly loads: Record<string, number>;
}

/** This is the content of `show.json`. The page does not check it, because the same export wrote both. */
export interface SiteManifest {
  readonly version: 1;
  /** The site opens on the first show. */
  readonly shows: readonly SiteShow[];
  /** This lists every file that the export wrote, so that a later export can recognise the folder as its own. */
  readonly written: readonly string[];
}

/** An export reads only this much of a `show.json` in its folder, which another version or program may have written. */
export const EARLIER_MANIFEST = v.object({ written: v.array(v.unknown()) });
