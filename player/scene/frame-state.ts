import type { Session } from '../protocol/session.ts';
import type { RenderOptions, SlidePointer, View } from '../protocol/snapshot.ts';
import type { Moment } from '../timeline/moment.ts';
import type { ObjectStore } from './object-store.ts';
import type { Path } from './path-pose.ts';

/** A reading of a show, with its loaded objects. */
export interface LoadedShow extends Session {
  readonly store: ObjectStore;
  readonly home: View;
  /** `-p`: takes the place of the trackball. */
  readonly eyePath: Path | null;
}

/** Everything that a picture is a function of. */
export interface FrameState {
  readonly loadedShow: LoadedShow;
  readonly moment: Moment;
  readonly view: View;
  /** The clock of a thrown view, and of the eye's path. */
  readonly now: number;
  readonly look: RenderOptions;
  /** That of the steps that are leaving, where it differs. */
  readonly lookBefore?: RenderOptions | undefined;
  /** Whether the view is on its way home. */
  readonly gliding?: boolean;
  /** Edges may be rough, and detail below a pixel left out. */
  readonly draft?: boolean;
  /** It chooses the picture of a scrubbed sequence. */
  readonly pointer: SlidePointer;
}
