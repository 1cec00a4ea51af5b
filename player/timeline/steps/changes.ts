/**
 * Keeps the clocks of a slide's `<change>` tags. Each layer's changes share one clock, which runs forwards when the layer
 * is entered and backwards when it is left for the one before. A key only alters a clock's rate, so nothing jumps.
 * `player/objects/changes/values.ts` turns the clocks into values.
 */
import type { Change, ItemId, Layer, Show, Slide } from '../../../schema/show/show.ts';
import type { Step } from './when.ts';

/** The clock of one layer's changes. At the show time `since` it stood at `seconds`, and it runs on at `rate`. */
interface ChangeClock {
  readonly layer: number;
  /** After a jump within the slide, the values that the layer inherits glide into place while its own changes run. */
  readonly glides: boolean;
  readonly since: number;
  readonly seconds: number;
  readonly rate: number;
  /** The rate before `since`, at which the clock runs on for as long as the new step is loading. */
  readonly earlierRate: number;
}

export interface ChangeClocks {
  /** The changes in the stack with this top are complete. */
  readonly settled: ItemId | null;
  /** These apply after the complete changes, in order. */
  readonly clocks: readonly ChangeClock[];
}

export interface LayerChanges {
  /** The top of the stack that the layer shares with the one before it. */
  readonly inherited: ItemId | null;
  readonly own: readonly Change[];
  /** The time until the last of its own changes ends. */
  readonly lengthSeconds: number;
}

/** This says how far a slide's changes have got at one moment. */
export interface ChangeProgress {
  readonly settled: ItemId | null;
  readonly running: readonly (LayerChanges & Pick<ChangeClock, 'glides' | 'seconds'>)[];
}

export const GLIDE_SECONDS = 0.6;
/** Each clock costs time in every frame. Only a key that is held down on a jump could start this many. */
const MAX_CLOCKS = 64;

const changing = new WeakMap<Show, boolean>();
const changesOfLayers = new WeakMap<Layer, LayerChanges>();

export function hasChanges(show: Show): boolean {
  if (!changing.has(show))
    changing.set(
      show,
      show.items.some(({ kind }) => kind === 'change'),
    );
  return changing.get(show) === true;
}

/** Returns the highest item that two stacks share. An item's id is higher than that of the one below it. */
function sharedTop({ items }: Show, first: ItemId | null, second: ItemId | null): ItemId | null {
  let [a, b] = [first ?? -1, second ?? -1];
  while (a !== b) [a, b] = [Math.min(a, b), items[Math.max(a, b)]?.below ?? -1];
  return a < 0 ? null : a;
}

const layersOf = (show: Show, slide: number): Slide['layers'] => show.slides[slide]?.layers ?? [];
const topOf = (show: Show, { slide, layer }: Step): ItemId | null => layersOf(show, slide)[layer]?.top ?? null;

export function layerChanges(show: Show, { slide, layer }: Step): LayerChanges {
  const layers = layersOf(show, slide);
  return changesAbove(show, layers[layer], layers[layer - 1]);
}

/** Returns the progress on a slide that is no step and so has no clocks, which the holding slide is. */
export function firstLayerProgress(show: Show, { layers }: Slide, seconds: number): ChangeProgress | undefined {
  if (!hasChanges(show)) return undefined;
  const changes = changesAbove(show, layers[0]);
  return { settled: null, running: [{ ...changes, glides: false, seconds }] };
}

function changesAbove(show: Show, layer?: Layer, before?: Layer): LayerChanges {
  const known = layer && changesOfLayers.get(layer);
  if (known) return known;
  const top = layer?.top ?? null;
  const inherited = sharedTop(show, top, before?.top ?? null);
  const own: Change[] = [];
  for (let item = show.items[top ?? -1]; item && item.id !== inherited; item = show.items[item.below ?? -1])
    if (item.kind === 'change') own.push(item);
  const lengthSeconds = own.reduce((end, each) => Math.max(end, each.delaySeconds + each.durationSeconds), 0);
  const changes = { inherited, own: own.reverse(), lengthSeconds };
  if (layer) changesOfLayers.set(layer, changes);
  return changes;
}

function lengthOf(show: Show, slide: number, { layer, glides }: ChangeClock): number {
  return Math.max(layerChanges(show, { slide, layer }).lengthSeconds, glides ? GLIDE_SECONDS : 0);
}

function secondsOn(clock: ChangeClock, length: number, at: number): number {
  return Math.max(0, Math.min(length, clock.seconds + clock.rate * Math.max(0, at - clock.since)));
}

/** Returns how many of its own seconds a clock has yet to run. */
function secondsLeft(show: Show, slide: number, clock: ChangeClock, at: number): number {
  const length = lengthOf(show, slide, clock);
  const seconds = secondsOn(clock, length, at);
  return clock.rate > 0 ? length - seconds : seconds;
}

/** Drops the clocks that no longer matter at the show time `at`. */
function withoutFinished(show: Show, slide: number, { settled, clocks }: ChangeClocks, at: number): ChangeClocks {
  const isOver = (clock: ChangeClock): boolean => secondsLeft(show, slide, clock, at) <= 0;
  let start = clocks.findLastIndex((clock) => clock.glides && isOver(clock)) + 1;
  for (let next = clocks[start]; next && next.rate > 0 && isOver(next); next = clocks[start]) start++;
  const end = clocks.findLastIndex((clock) => clock.rate > 0 || !isOver(clock)) + 1;
  const last = clocks[start - 1];
  return { settled: last ? topOf(show, { slide, layer: last.layer }) : settled, clocks: clocks.slice(start, end) };
}

function newClock(layer: number, since: number): ChangeClock {
  return { layer, glides: false, since, seconds: 0, rate: 1, earlierRate: 0 };
}

/** Returns the clocks after a jump to `step`: the earlier layers' changes are complete, and its own are starting. */
export function freshChanges(show: Show, step: Step, at: number): ChangeClocks | undefined {
  return hasChanges(show)
    ? { settled: layerChanges(show, step).inherited, clocks: [newClock(step.layer, at)] }
    : undefined;
}

/** Speeds up the clocks that change the same objects as `newest` does, so that none of them outlasts it. */
function hurried(show: Show, slide: number, clocks: readonly ChangeClock[], newest: ChangeClock): ChangeClock[] {
  const at = newest.since;
  const objectsOf = ({ layer }: ChangeClock): ItemId[] => layerChanges(show, { slide, layer }).own.map(({ of }) => of);
  const objects = new Set(objectsOf(newest));
  const allowedSeconds = Math.max(GLIDE_SECONDS, secondsLeft(show, slide, newest, at));
  return clocks.map((clock) => {
    const speed = secondsLeft(show, slide, clock, at) / allowedSeconds;
    if (speed <= Math.abs(clock.rate) || !objectsOf(clock).some((id) => objects.has(id))) return clock;
    return withRate(show, slide, clock, speed * Math.sign(clock.rate), at);
  });
}

function withRate(show: Show, slide: number, clock: ChangeClock, rate: number, at: number): ChangeClock {
  const seconds = secondsOn(clock, lengthOf(show, slide, clock), at);
  return { ...clock, since: at, seconds, rate, earlierRate: clock.rate };
}

/** Returns the clocks after a move at the show time `at`. Without the clocks from `before`, it cuts to the new step. */
export function changesAfterMove(
  show: Show,
  before: ChangeClocks | undefined,
  from: Step,
  to: Step,
  at: number,
): ChangeClocks | undefined {
  if (!hasChanges(show) || from.slide !== to.slide) return freshChanges(show, to, at);
  const { slide } = to;
  const isBack = to.layer === from.layer - 1;
  if (!before || sharedTop(show, topOf(show, from), topOf(show, to)) === null)
    return isBack ? { settled: topOf(show, to), clocks: [] } : freshChanges(show, to, at);

  let { settled, clocks } = withoutFinished(show, slide, before, at);
  const [lower, upper] = isBack ? [to, from] : [from, to];
  const { inherited, lengthSeconds } = layerChanges(show, upper);
  const isNeighbour = upper.layer === lower.layer + 1 && inherited === topOf(show, lower);
  const lastGlide = clocks.findLastIndex(({ glides }) => glides);
  const index = clocks.findIndex(({ layer }, place) => place > lastGlide && layer === upper.layer);
  const running = clocks[index];
  let newest = newClock(to.layer, at);
  if (isNeighbour && running) {
    newest = withRate(show, slide, running, isBack ? -1 : 1, at);
    clocks = clocks.with(index, newest);
  } else if (isNeighbour && isBack && lastGlide < 0) {
    newest = { ...newClock(from.layer, at), seconds: lengthSeconds, rate: -1 };
    [settled, clocks] = [inherited, [newest, ...clocks]];
  } else {
    newest = { ...newest, glides: !isNeighbour || isBack };
    if (clocks.length >= MAX_CLOCKS) return freshChanges(show, to, at);
    clocks = [...clocks, newest];
  }
  return { settled, clocks: hurried(show, slide, clocks, newest) };
}

/** Delays until `showSeconds` every start or change of rate that was due at `since` or later. */
export function postponedChanges({ settled, clocks }: ChangeClocks, since: number, showSeconds: number): ChangeClocks {
  const postponed = (clock: ChangeClock): ChangeClock => ({
    ...clock,
    since: showSeconds,
    seconds: clock.seconds + clock.earlierRate * (showSeconds - clock.since),
  });
  return { settled, clocks: clocks.map((clock) => (clock.since >= since ? postponed(clock) : clock)) };
}

/** Without `changes`, all of the step's changes are complete. It returns undefined for a show that has none. */
export function changeProgress(show: Show, step: Step, changes?: ChangeClocks, at = 0): ChangeProgress | undefined {
  if (!hasChanges(show)) return undefined;
  const { slide } = step;
  const { settled, clocks } = withoutFinished(show, slide, changes ?? { settled: topOf(show, step), clocks: [] }, at);
  const running = clocks
    .filter((clock) => clock.rate > 0 || secondsLeft(show, slide, clock, at) > 0)
    .map((clock) => ({
      ...layerChanges(show, { slide, layer: clock.layer }),
      glides: clock.glides,
      seconds: secondsOn(clock, lengthOf(show, slide, clock), at),
    }));
  return { settled, running };
}
