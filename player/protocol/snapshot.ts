/** All that another window, or another machine, needs to draw the same picture: plain data. */
import type { Quaternion as Turn, Vec3 } from '../../schema/show/show.ts';
import type { TimelineState } from '../timeline/state.ts';

export interface View {
  /** The world point that the view turns about. */
  readonly center: Vec3;
  /** From the world's axes to the eye's. */
  readonly turn: Turn;
  /** From the eye to `center`. */
  readonly distance: number;
  readonly thrown: Throw | null;
}

export interface Throw {
  /** In eye space. */
  readonly axis: Vec3;
  readonly radiansPerSecond: number;
  readonly since: number;
}

/** From −1 to 1 across the slide, y up. */
export interface SlidePointer {
  readonly x: number;
  readonly y: number;
}

/** The view on its way home. */
export interface Glide {
  readonly from: View;
  readonly since: number;
}

/** What the view keys change about the way things are drawn. */
export interface RenderOptions {
  /** Towards the light, in eye space: x right, y up, z towards the viewer. */
  readonly light: Vec3;
  readonly polygons: 'fill' | 'lines' | 'points';
  readonly lighting: boolean;
  readonly textures: boolean;
  readonly backFaces: boolean;
  /** Multiplies the size of points. */
  readonly pointScale: number;
  /** Replaces the reference of a model's alpha tests. */
  readonly alphaCutOff: number | null;
  /** Replaces the alpha of a model's materials. */
  readonly opacity: number | null;
}

/** The look, and the pointer's place, which some keys read. */
export interface Viewing {
  readonly look: RenderOptions;
  /** As the step before had it, which a transition still shows. */
  readonly lookBefore?: RenderOptions;
  readonly pointer: SlidePointer;
}

export interface Snapshot {
  readonly state: TimelineState;
  /** Null is the home view. */
  readonly view: View | null;
  readonly glide: Glide | null;
  readonly viewing: Viewing;
  readonly black: boolean;
}

/** The same snapshot for a clock that is `seconds` ahead. */
export function onClockAhead(snapshot: Snapshot, seconds: number): Snapshot {
  const { state, view, glide } = snapshot;
  return {
    ...snapshot,
    state: {
      ...state,
      pausedAt: state.pausedAt === null ? null : state.pausedAt + seconds,
      pausedSeconds: state.pausedSeconds + seconds,
    },
    view: view?.thrown ? { ...view, thrown: { ...view.thrown, since: view.thrown.since + seconds } } : view,
    glide: glide && { ...glide, since: glide.since + seconds },
  };
}
