import { objectsOf } from '../../schema/show/items.ts';
import type { Color, Show, ShowObject, Slide, Transition } from '../../schema/show/show.ts';
import { underWay } from './departures.ts';
import { showSecondsAt, type TimelineState } from './state.ts';
import { objectsAt, slideOf } from './steps/steps.ts';
import { waitingTimeouts } from './timeouts.ts';

export interface TimedObject {
  readonly object: ShowObject;
  /** The clock of its fade and `.material` file. */
  readonly seconds: number;
  /** The clock of its spin, path and movie. */
  readonly motionSeconds: number;
  /** Of a timeout: fixed to the eye, and over all the others whatever its depth. */
  readonly overlaid?: boolean;
  /** A button that is held down. */
  readonly pressed?: boolean;
}

/** All that the scene needs to know of the timeline to draw one picture. */
export interface Moment {
  readonly color: Color | null;
  /** Later ones lie over earlier ones. */
  readonly objects: readonly TimedObject[];
  /** False while the clocks stand still. */
  readonly running: boolean;
  /** During a transition: oldest first, each giving way to the next, and the last to this moment. */
  readonly leaving?: readonly Leaving[];
}

export interface Leaving {
  readonly moment: Moment;
  readonly transition: Transition;
  /** Of the transition's time, from 0 to 1. */
  readonly share: number;
  readonly backwards: boolean;
}

/** Those of a moment, and of the steps that are leaving it. */
export function objectsIn({ objects, leaving = [] }: Moment): ShowObject[] {
  return [...objects.map(({ object }) => object), ...leaving.flatMap(({ moment }) => objectsIn(moment))];
}

export function momentAt(show: Show, state: TimelineState, now: number): Moment {
  const showSeconds = showSecondsAt(state, now);
  const leaving = underWay(state.departures, showSeconds).map(({ step, clocks, waits, at, transition, backwards }) => ({
    moment: stepMoment(show, { ...state, step, clocks, waits }, now),
    transition,
    share: Math.max(0, showSeconds - at) / transition.seconds,
    backwards,
  }));
  const moment = stepMoment(show, state, now);
  return leaving.length > 0 ? { ...moment, leaving } : moment;
}

function stepMoment(show: Show, state: TimelineState, now: number): Moment {
  const showSeconds = showSecondsAt(state, now);
  const objects = objectsAt(show, state.step).map((object) => {
    const clock = state.clocks[object.id];
    return {
      object,
      seconds: showSeconds - (clock?.appearedAt ?? showSeconds),
      motionSeconds: showSeconds - (clock?.movingSince ?? showSeconds),
    };
  });
  const overlaid = waitingTimeouts(show, state).flatMap(({ timeout, displayedAt }) => {
    if (displayedAt === null) return [];
    const seconds = showSeconds - displayedAt;
    return objectsOf(show, timeout.top).map((object) => ({ object, seconds, motionSeconds: seconds, overlaid: true }));
  });
  return {
    color: slideOf(show, state.step).color,
    objects: [...objects, ...overlaid],
    running: state.pausedAt === null,
  };
}

/** The holding slide is no step, so it has no state: it shows its first layer. */
export function holdingMoment(show: Show, slide: Slide, seconds: number): Moment {
  const objects = objectsOf(show, slide.layers[0]?.top ?? null);
  return {
    color: slide.color,
    objects: objects.map((object) => ({ object, seconds, motionSeconds: seconds })),
    running: true,
  };
}
