/** Works out the numbers for which an object's `$name`s stand, from the properties of its layer, its slide and the show. */
import { propertyNamesOf } from '../../../schema/show/items.ts';
import type { Box, ItemId, Properties, PropertyKeyFrame, Show, ShowObject } from '../../../schema/show/show.ts';
import { layerOf, objectsAt, slideOf } from './steps.ts';
import type { Step } from './when.ts';

/** These are pairs of a property's name and its value. */
type Numbers = readonly (readonly [string, number])[];

export interface PropertyClocks {
  /** These are the show times at which the show, the slide and the layer appeared. */
  readonly since: readonly [number, number, number];
  /** An object keeps the last values that it had on earlier layers, for as long as nothing gives it others. */
  readonly held: Readonly<Record<ItemId, Numbers>>;
}

/** What one object's `$name`s stand for at one time. */
export interface Variables {
  readonly numbers: ReadonlyMap<string, number>;
  /** This is the object's region, if that holds a `$name`. */
  readonly region?: Box;
  /** While an animation runs, this says how long it has still to go, and how it will end. */
  readonly end?: { readonly seconds: number; readonly variables: Variables };
}

/** The properties of the show, a slide or a layer, and the time on their clock. */
type Scope = readonly [Properties | undefined, number];

function writeAnimation(
  values: Map<string, number | null>,
  keyFrames: readonly PropertyKeyFrame[],
  seconds: number,
): void {
  const next = keyFrames.findIndex((keyFrame) => keyFrame.seconds > seconds);
  const reached = next === -1 ? keyFrames : keyFrames.slice(0, next);
  for (const [name, value] of reached.flatMap((keyFrame) => keyFrame.values)) values.set(name, value);
  const [from, to] = [reached.at(-1), keyFrames[next]];
  if (!to) return;
  const share = from ? (seconds - from.seconds) / (to.seconds - from.seconds) : 1;
  const starts = new Map(from?.values);
  for (const [name, end] of to.values) {
    const start = starts.get(name) ?? end;
    values.set(name, start === null || end === null ? end : start + (end - start) * share);
  }
}

/** The scopes are listed from the outermost. */
export function variablesIn(scopes: readonly Scope[], object: ShowObject, held: Numbers = []): Variables | undefined {
  const names = propertyNamesOf(object);
  if (names.length === 0) return undefined;
  const values = new Map<string, number | null>();
  let secondsLeft = 0;
  for (const [properties, seconds] of scopes) {
    for (const [name, value] of properties?.values ?? []) values.set(name, value);
    for (const keyFrames of properties?.animations ?? []) {
      writeAnimation(values, keyFrames, seconds);
      const last = keyFrames.findLast((keyFrame) => keyFrame.values.some(([name]) => names.includes(name)));
      if (last) secondsLeft = Math.max(secondsLeft, last.seconds - seconds);
    }
  }
  const numbers = new Map(held);
  for (const name of names) {
    const value = values.get(name);
    if (typeof value === 'number') numbers.set(name, value);
  }
  const { region: own, regionProperties: sides } = 'region' in object ? object : {};
  const region = sides && (own?.map((side, index) => values.get(sides[index] ?? '') ?? side) as Box | undefined);
  const ended =
    secondsLeft > 0 &&
    variablesIn(
      scopes.map(([properties]) => [properties, Infinity]),
      object,
      held,
    );
  return { numbers, ...(region && { region }), ...(ended && { end: { seconds: secondsLeft, variables: ended } }) };
}

/** Without `clocks`, every animation has ended. */
export function variablesAt(
  show: Show,
  step: Step,
  object: ShowObject,
  clocks?: PropertyClocks,
  showSeconds = 0,
): { variables?: Variables } {
  const scopes = [show, slideOf(show, step), layerOf(show, step)].map(
    ({ properties }, index): Scope => [properties, showSeconds - (clocks?.since[index] ?? -Infinity)],
  );
  const variables = variablesIn(scopes, object, clocks?.held[object.id]);
  return variables ? { variables } : {};
}

/** A show that has no properties needs no clocks for them. */
export function freshProperties(show: Show, showSeconds: number): PropertyClocks | undefined {
  const isUsed =
    show.properties || show.slides.some((slide) => slide.properties || slide.layers.some((layer) => layer.properties));
  return isUsed ? { since: [showSeconds, showSeconds, showSeconds], held: {} } : undefined;
}

export function propertiesAfterMove(
  show: Show,
  clocks: PropertyClocks,
  from: Step,
  to: Step,
  showSeconds: number,
): PropertyClocks {
  const [showSince, slideSince] = clocks.since;
  if (from.slide !== to.slide) return { since: [showSince, showSeconds, showSeconds], held: {} };
  const held = objectsAt(show, from).flatMap((object) => {
    const { variables } = variablesAt(show, from, object, clocks, showSeconds);
    return variables ? [[object.id, [...variables.numbers]]] : [];
  });
  return { since: [showSince, slideSince, showSeconds], held: Object.fromEntries(held) };
}

/** Restarts at `showSeconds` every clock that started at `since` or later. */
export function postponedProperties(clocks: PropertyClocks, since: number, showSeconds: number): PropertyClocks {
  const postponed = (index: 0 | 1 | 2): number => (clocks.since[index] >= since ? showSeconds : clocks.since[index]);
  return { ...clocks, since: [postponed(0), postponed(1), postponed(2)] };
}
