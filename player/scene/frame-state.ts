import type { Session } from '../protocol/messages.ts';
import type { Look, SlidePointer, View } from '../protocol/snapshot.ts';
import type { Moment } from '../timeline/moment.ts';
import type { Cast } from './object-store.ts';
import type { Path } from './path-pose.ts';

/** A reading of a show, with its loaded objects. */
export interface Production extends Session {
  readonly cast: Cast;
  readonly home: View;
  /** `-p`: takes the place of the trackball. */
  readonly eyePath: Path | null;
}

/** Everything that a picture is a function of. */
export interface Shot {
  readonly production: Production;
  readonly moment: Moment;
  readonly view: View;
  /** The clock of a thrown view, and of the eye's path. */
  readonly now: number;
  readonly look: Look;
  /** That of the steps that are leaving, where it differs. */
  readonly lookBefore?: Look | undefined;
  /** Whether the view is on its way home. */
  readonly gliding?: boolean;
  /** Edges may be rough, and detail below a pixel left out. */
  readonly hurried?: boolean;
  /** It chooses the picture of a scrubbed sequence. */
  readonly pointer: SlidePointer;
}
