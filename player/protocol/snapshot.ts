/** A snapshot is the plain data that another window, or another machine, needs to draw the same picture. */
import type { Infer } from './fields.ts';
import type { SNAPSHOT } from './snapshot-schema.ts';

export type Snapshot = Infer<typeof SNAPSHOT>;

/** A view says where the user has moved the eye to. */
export type View = NonNullable<Snapshot['view']>;

/** A throw is the spin that a view keeps after it is let go in mid-drag. */
export type Throw = NonNullable<View['thrown']>;

/** A glide is the animated return from a view to the home view. */
export type Glide = NonNullable<Snapshot['glide']>;

/** These are the models that the user has turned or zoomed by themselves, by their items' ids. */
export type OrbitGlides = NonNullable<Snapshot['orbits']>;

/** An orbit says how far the user has turned and zoomed one model, from where the show puts it. */
export type Orbit = OrbitGlides[string]['to'];

/** This holds the render options and the pointer's position, which some of the view keys read. */
export type Viewing = Snapshot['viewing'];

/** The view keys change these options, which decide how things are drawn. */
export type RenderOptions = Viewing['look'];

/** An adjustment is what keys, controls and the dragger have done to one volume. */
export type VolumeAdjustment = NonNullable<RenderOptions['volumes']>[string];

/** Both coordinates run from −1 to 1 across the slide, with y up. */
export type SlidePointer = Viewing['pointer'];

/** Returns the same snapshot with its times converted to a clock that is `seconds` ahead. */
export function onClockAhead(snapshot: Snapshot, seconds: number): Snapshot {
  const { state, view, glide, orbits } = snapshot;
  const later = Object.entries(orbits ?? {}).map(([id, orbit]) => [id, { ...orbit, since: orbit.since + seconds }]);
  return {
    ...snapshot,
    state: {
      ...state,
      pausedAt: state.pausedAt === null ? null : state.pausedAt + seconds,
      pausedSeconds: state.pausedSeconds + seconds,
    },
    view: view?.thrown ? { ...view, thrown: { ...view.thrown, since: view.thrown.since + seconds } } : view,
    glide: glide && { ...glide, since: glide.since + seconds },
    ...(orbits && { orbits: Object.fromEntries(later) }),
  };
}
