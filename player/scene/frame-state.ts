import type { ItemId } from '../../schema/show/show.ts';
import type { Session } from '../protocol/session.ts';
import type { Orbit, RenderOptions, SlidePointer, View } from '../protocol/snapshot.ts';
import type { Moment } from '../timeline/moment.ts';
import type { ObjectStore } from './object-store.ts';
import type { Path } from './path-pose.ts';

/** One reading of a show, together with the objects that have been loaded for it. `Stage.open` makes it. */
export interface LoadedShow extends Session {
  readonly store: ObjectStore;
  readonly home: View;
  /** The path given with `-p`, which moves the eye in place of the trackball. */
  readonly eyePath: Path | null;
}

/** Everything that decides what one frame looks like. */
export interface FrameState {
  readonly loadedShow: LoadedShow;
  readonly moment: Moment;
  readonly view: View;
  /** The time in seconds, which drives a view that was left spinning, and the eye's path. */
  readonly now: number;
  readonly look: RenderOptions;
  /** The render options of the steps that a transition is leaving, if they differ from `look`. */
  readonly lookBefore?: RenderOptions | undefined;
  /** How far the user has turned and zoomed single models, by their items' ids. */
  readonly orbits?: Readonly<Record<ItemId, Orbit>>;
  /** Whether the view is gliding back to the home view, or a model to another orbit. */
  readonly gliding?: boolean;
  /** A draft frame may have jagged edges, and may leave out detail that is smaller than a pixel. */
  readonly draft?: boolean;
  /** The pointer's position, which chooses the picture of a sequence that follows the pointer. */
  readonly pointer: SlidePointer;
}
