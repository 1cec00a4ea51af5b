import { subjectNameOf } from '../../../schema/show/items.ts';
import type { ItemId, ShowObject } from '../../../schema/show/show.ts';

/** The show times at which an object's two clocks started. */
interface ObjectClock {
  /** The start of the clock for the object's fade and `.material` file. */
  readonly appearedAt: number;
  /** The start of the clock for its spin, path and movie. It may be taken over from an object of the previous layer. */
  readonly movingSince: number;
}

export type Clocks = Readonly<Record<ItemId, ObjectClock>>;

export function freshClocks(objects: readonly ShowObject[], showSeconds: number): Clocks {
  return Object.fromEntries(objects.map(({ id }) => [id, { appearedAt: showSeconds, movingSince: showSeconds }]));
}

function sourceKeyOf(object: ShowObject): string | null {
  return subjectNameOf(object)?.replaceAll('\\', '/').toLowerCase() ?? null;
}

/**
 * Returns the clocks after a move between layers of one slide. An object that stays keeps its clocks. An object that
 * replaces another with the same file takes over its motion clock; where there are several, they are paired in order.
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
    const [sourceKey, clock] = [sourceKeyOf(object), clocks[object.id]];
    if (sourceKey === null || !clock || staying.has(object.id)) continue;
    const starts = leaving.get(sourceKey) ?? [];
    leaving.set(sourceKey, starts);
    starts.push(clock.movingSince);
  }
  const clockOf = (object: ShowObject): ObjectClock =>
    clocks[object.id] ?? {
      appearedAt: showSeconds,
      movingSince: leaving.get(sourceKeyOf(object))?.shift() ?? showSeconds,
    };
  return Object.fromEntries(after.map((object) => [object.id, clockOf(object)]));
}

/** Restarts at `showSeconds` every clock that started at `since` or later. */
export function postponedClocks(clocks: Clocks, since: number, showSeconds: number): Clocks {
  const postponed = (start: number): number => (start >= since ? showSeconds : start);
  return Object.fromEntries(
    Object.entries(clocks).map(([id, clock]) => [
      id,
      { appearedAt: postponed(clock.appearedAt), movingSince: postponed(clock.movingSince) },
    ]),
  );
}
