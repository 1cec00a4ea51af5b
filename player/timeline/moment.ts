import { objectsOf } from '../../schema/show/items.ts';
import type { Color, Show, ShowObject, Slide, Transition } from '../../schema/show/show.ts';
import { runningDepartures } from './departures.ts';
import { showSecondsAt, type TimelineState } from './state.ts';
import { type ChangeProgress, changeProgress, firstLayerProgress } from './steps/changes.ts';
import { type Variables, variablesAt, variablesIn } from './steps/properties.ts';
import { objectsAt, slideOf } from './steps/steps.ts';
import { waitingTimeouts } from './timeouts.ts';

/** An object of the show, with the times on its two clocks. */
export interface TimedObject {
  readonly object: ShowObject;
  /** The time that drives the object's fade and `.material` file. */
  readonly seconds: number;
  /** The time that drives the object's spin, path and movie. */
  readonly motionSeconds: number;
  /** True for a timeout's objects, which are fixed to the eye and drawn over all others, whatever their depth. */
  readonly overlaid?: boolean;
  /** True for a button that is being held down. */
  readonly pressed?: boolean;
  /** The names of a model's parts that are being held down as a button. */
  readonly pressedParts?: readonly string[];
  /** An object that has no `$name` lacks this. */
  readonly variables?: Variables;
}

/** Everything that the scene needs from the timeline to draw one frame. */
export interface Moment {
  readonly color: Color | null;
  /** Later objects are drawn over earlier ones. */
  readonly objects: readonly TimedObject[];
  /** How far the slide's changes have got. A show without any lacks this. */
  readonly changes?: ChangeProgress;
  /** False while the clocks are stopped. */
  readonly running: boolean;
  /**
   * The steps being left during a transition, oldest first. Each gives way to the next, and the last to this moment.
   */
  readonly leaving?: readonly Leaving[];
}

/** A step that a transition is leaving, ready to be drawn. */
export interface Leaving {
  readonly moment: Moment;
  readonly transition: Transition;
  /** The fraction of the transition's duration that has passed, from 0 to 1. */
  readonly progress: number;
  readonly backwards: boolean;
}

/** Returns the moment's objects, including those of the steps that a transition is leaving. */
export function objectsIn({ objects, leaving = [] }: Moment): ShowObject[] {
  return [...objects.map(({ object }) => object), ...leaving.flatMap(({ moment }) => objectsIn(moment))];
}

/** Marks an object that is being held down. A part button draws nothing, so the object that it stands for is marked. */
export function withButtonPressed(timed: TimedObject, button: ShowObject | null): TimedObject {
  if (button?.kind !== 'part-button') return timed.object === button ? { ...timed, pressed: true } : timed;
  if (timed.object.id !== button.of) return timed;
  return button.parts.length > 0 ? { ...timed, pressedParts: button.parts } : { ...timed, pressed: true };
}

/** Returns what the show looks like at `now`. Playing, stills and video export all draw from this. */
export function momentAt(show: Show, state: TimelineState, now: number): Moment {
  const showSeconds = showSecondsAt(state, now);
  const leaving = runningDepartures(state.departures, showSeconds).map(
    ({ step, clocks, changes, properties, waits, at, transition, backwards }) => ({
      moment: stepMoment(show, { ...state, step, clocks, changes, properties, waits }, now),
      transition,
      progress: Math.max(0, showSeconds - at) / transition.seconds,
      backwards,
    }),
  );
  const moment = stepMoment(show, state, now);
  return leaving.length > 0 ? { ...moment, leaving } : moment;
}

function stepMoment(show: Show, state: TimelineState, now: number): Moment {
  const showSeconds = showSecondsAt(state, now);
  const variablesOf = (object: ShowObject): Pick<TimedObject, 'variables'> =>
    variablesAt(show, state.step, object, state.properties, showSeconds);
  const objects = objectsAt(show, state.step).map((object) => {
    const clock = state.clocks[object.id];
    return {
      object,
      seconds: showSeconds - (clock?.appearedAt ?? showSeconds),
      motionSeconds: showSeconds - (clock?.movingSince ?? showSeconds),
      ...variablesOf(object),
    };
  });
  const overlaid = waitingTimeouts(show, state).flatMap(({ timeout, displayedAt }) => {
    if (displayedAt === null) return [];
    const seconds = showSeconds - displayedAt;
    return objectsOf(show, timeout.top).map((object) => ({
      object,
      seconds,
      motionSeconds: seconds,
      overlaid: true,
      ...variablesOf(object),
    }));
  });
  return {
    color: slideOf(show, state.step).color,
    objects: [...objects, ...overlaid],
    changes: changeProgress(show, state.step, state.changes, showSeconds),
    running: state.pausedAt === null,
  };
}

/** Returns the moment for the holding slide. That slide is not a step and has no state, so it shows its first layer. */
export function holdingMoment(show: Show, slide: Slide, seconds: number): Moment {
  const objects = objectsOf(show, slide.layers[0]?.top ?? null);
  const scopes = [show, slide, slide.layers[0]].map((owner) => [owner?.properties, seconds] as const);
  return {
    color: slide.color,
    objects: objects.map((object) => ({
      object,
      seconds,
      motionSeconds: seconds,
      variables: variablesIn(scopes, object),
    })),
    changes: firstLayerProgress(show, slide, seconds),
    running: true,
  };
}
