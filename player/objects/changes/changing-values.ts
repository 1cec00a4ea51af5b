import { groupBy } from '../../../schema/common/lists.ts';
import type { Change, ItemId, Show } from '../../../schema/show/show.ts';
import { type ChangeProgress, GLIDE_SECONDS } from '../../timeline/steps/changes.ts';
import { easeOf } from '../../timeline/tracks/easing.ts';
import { type BoxPlacer, mixed, type Values, valuesSetBy } from './values.ts';

const GLIDE_EASE = 'power2.inOut';

const changesByShow = new WeakMap<Show, Map<ItemId, Change[]>>();

/** Lists all of an object's changes, in any layer. */
export function changesOf(show: Show, id: ItemId): readonly Change[] {
  const byObject =
    changesByShow.get(show) ??
    groupBy(
      show.items.filter((item) => item.kind === 'change'),
      ({ of }) => of,
    );
  changesByShow.set(show, byObject);
  return byObject.get(id) ?? [];
}

function shareAt({ delaySeconds, durationSeconds, ease }: Change, seconds: number): number {
  if (seconds >= delaySeconds + durationSeconds) return 1;
  return seconds <= delaySeconds ? 0 : easeOf(ease)((seconds - delaySeconds) / durationSeconds);
}

/** Gives one object's values at any point of its slide's changes. Each kind of object turns them into its posture. */
export class ChangingValues {
  readonly own: Values;
  readonly #show: Show;
  readonly #id: ItemId;
  readonly #placeInBox: BoxPlacer;
  readonly #settled = new Map<ItemId | null, Values>();
  #last: { readonly key: string; readonly values: Values } | null = null;

  constructor(show: Show, id: ItemId, own: Values, placeInBox: BoxPlacer) {
    [this.#show, this.#id, this.own, this.#placeInBox] = [show, id, own, placeInBox];
  }

  /** Returns the values once all the changes in the stack with this top are complete. */
  settledAt(top: ItemId | null): Values {
    const known = this.#settled.get(top);
    if (known) return known;
    const { items } = this.#show;
    const changes: Change[] = [];
    for (let item = items[top ?? -1]; item && item.id > this.#id; item = items[item.below ?? -1])
      if (item.kind === 'change' && item.of === this.#id) changes.push(item);
    const values = changes.reduceRight((before, change) => this.#applied(before, change, 1), this.own);
    this.#settled.set(top, values);
    return values;
  }

  /**
   * It returns the same object for as long as the values stay the same. `variable` has the values that properties give
   * the object now. They take the place of its own, unless a change has set others.
   */
  at(progress: ChangeProgress | undefined, variable?: Partial<Values>): Values {
    const values = this.#changedAt(progress);
    return variable ? this.#withVariable(values, JSON.stringify(variable)) : values;
  }

  readonly #withVariable = lastResultOf((values: Values, variable: string): Values => {
    const isOwn = (name: keyof Values): boolean => `${values[name]}` === `${this.own[name]}`;
    const given = Object.entries(JSON.parse(variable)).filter(([name]) => isOwn(name as keyof Values));
    return { ...values, ...Object.fromEntries(given) };
  });

  #changedAt(progress: ChangeProgress | undefined): Values {
    if (!progress || changesOf(this.#show, this.#id).length === 0) return this.own;
    const layers = progress.running.map(({ own, inherited, glides, seconds }) => ({
      inherited,
      glided: glides ? easeOf(GLIDE_EASE)(Math.min(1, seconds / GLIDE_SECONDS)) : 0,
      changes: own.filter(({ of }) => of === this.#id).map((change) => ({ change, share: shareAt(change, seconds) })),
    }));
    const shares = layers.map(({ glided, changes }) => [
      glided,
      ...changes.map(({ change, share }) => [change.id, share]),
    ]);
    const key = `${progress.settled} ${layers.map(({ inherited }) => inherited)} ${shares}`;
    if (this.#last?.key === key) return this.#last.values;
    let values = this.settledAt(progress.settled);
    for (const { inherited, glided, changes } of layers) {
      if (glided > 0) values = mixed(values, this.#inheritedOnly(inherited, changes), glided);
      for (const { change, share } of changes) values = this.#applied(values, change, share);
    }
    this.#last = { key, values };
    return values;
  }

  #applied(before: Values, change: Change, share: number): Values {
    return mixed(before, valuesSetBy(change, before, this.#placeInBox), share);
  }

  /**
   * Returns what a layer inherits and does not change itself. After a jump, the values that it does change go straight
   * from where they were to where it puts them, instead of passing through those of the layers that were skipped.
   */
  #inheritedOnly(top: ItemId | null, own: readonly { readonly change: Change }[]): Partial<Values> {
    const inherited = this.settledAt(top);
    const changed = own.flatMap(({ change }) => Object.keys(valuesSetBy(change, inherited, this.#placeInBox)));
    return Object.fromEntries(Object.entries(inherited).filter(([name]) => !changed.includes(name)));
  }
}

/** Wraps a function so that it runs again only when an argument is another object than it was the last time. */
export function lastResultOf<Args extends readonly unknown[], Result>(
  work: (...args: Args) => Result,
): (...args: Args) => Result {
  let last: { readonly args: Args; readonly result: Result } | null = null;
  return (...args) => {
    if (!last || args.some((arg, index) => arg !== last?.args[index])) last = { args, result: work(...args) };
    return last.result;
  };
}
