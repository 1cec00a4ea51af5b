import { mainFileOf } from '../../../schema/show/items.ts';
import type { ItemId, ShowObject } from '../../../schema/show/show.ts';

/** When an object's clocks started, in show time. */
export interface ObjectClock {
  /** For its fade and `.material` file. */
  readonly appearedAt: number;
  /** For its spin, path and movie, which may carry on from an object of the layer before. */
  readonly movingSince: number;
}

export type Clocks = Readonly<Record<ItemId, ObjectClock>>;

export function freshClocks(objects: readonly ShowObject[], showSeconds: number): Clocks {
  return Object.fromEntries(objects.map(({ id }) => [id, { appearedAt: showSeconds, movingSince: showSeconds }]));
}

function subjectOf(object: ShowObject): string | null {
  if (object.kind === 'model' && typeof object.source === 'string') return object.source;
  return mainFileOf(object)?.name.replaceAll('\\', '/').toLowerCase() ?? null;
}

/**
 * The clocks after a move between layers of one slide. An object that stays keeps its clocks; one that takes the place
 * of another with the same file takes over its motion, in order where there are several.
 */
export function carriedClocks(
  clocks: Clocks,
  before: readonly ShowObject[],
  after: readonly ShowObject[],
  showSeconds: number,
): Clocks {
  const staying = new Set(after.map(({ id }) => id));
  const leaving = new Map<string | null, number[]>();
  for (const object of before) {
    const [subject, clock] = [subjectOf(object), clocks[object.id]];
    if (subject === null || !clock || staying.has(object.id)) continue;
    const starts = leaving.get(subject) ?? [];
    leaving.set(subject, starts);
    starts.push(clock.movingSince);
  }
  const clockOf = (object: ShowObject): ObjectClock =>
    clocks[object.id] ?? {
      appearedAt: showSeconds,
      movingSince: leaving.get(subjectOf(object))?.shift() ?? showSeconds,
    };
  return Object.fromEntries(after.map((object) => [object.id, clockOf(object)]));
}

/** Starts at `showSeconds` each clock that had been started at `since` or later. */
export function postponedClocks(clocks: Clocks, since: number, showSeconds: number): Clocks {
  const postponed = (start: number): number => (start >= since ? showSeconds : start);
  return Object.fromEntries(
    Object.entries(clocks).map(([id, clock]) => [
      id,
      { appearedAt: postponed(clock.appearedAt), movingSince: postponed(clock.movingSince) },
    ]),
  );
}
