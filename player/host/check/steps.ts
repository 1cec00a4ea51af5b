/** Works out, for the checks, how each step can be left and which items a show ever displays. */
import { stackOf } from '../../../schema/show/items.ts';
import type { Action, Item, ItemId, Jump, KeyPress, Show } from '../../../schema/show/show.ts';
import { layerOf, slideOf } from '../../timeline/steps/steps.ts';
import type { Step } from '../../timeline/steps/when.ts';

/** The jumps and simulated key presses by which a show can leave a step. */
export interface Exits {
  readonly jumps: readonly Jump[];
  readonly presses: readonly KeyPress[];
}

function exitsOfItem(show: Show, item: Item): Exits {
  const ofActions = (actions: readonly Action[]): Exits => ({
    jumps: actions.flatMap(({ jump }) => jump ?? []),
    presses: actions.flatMap((action) => (action.kind === 'event' ? action.press : [])),
  });
  if (item.kind === 'key-binding') return ofActions([item.action]);
  if (item.kind === 'change') return ofActions([]);
  if (item.kind !== 'timeout') return ofActions(item.actions);
  const own = { jumps: item.jump ? [item.jump] : [], presses: item.event ? [item.event] : [] };
  return joined([own, ...stackOf(show, item.top).map((each) => exitsOfItem(show, each))]);
}

function joined(exits: readonly Exits[]): Exits {
  return { jumps: exits.flatMap(({ jumps }) => jumps), presses: exits.flatMap(({ presses }) => presses) };
}

/**
 * Returns a function that lists a step's exits: its `<jump>` and `<key>` tags, buttons, key bindings and timeouts. The
 * items that have exits are linked in advance, so that it need not walk all the other objects.
 */
export function exitFinder(show: Show): (step: Step) => Exits {
  interface Link {
    readonly exits: Exits;
    readonly below: Link | undefined;
  }
  const links = new Map<ItemId | null, Link | undefined>();
  for (const item of show.items) {
    const exits = exitsOfItem(show, item);
    const below = links.get(item.below);
    links.set(item.id, exits.jumps.length + exits.presses.length > 0 ? { exits, below } : below);
  }
  return (step) => {
    const { top, jump, keys } = layerOf(show, step);
    const isFirst = step.slide === 0 && step.layer === 0;
    const presses = [...(isFirst ? show.keys : []), ...slideOf(show, step).keys, ...keys];
    const all: Exits[] = [{ jumps: jump ? [jump] : [], presses }];
    for (let link = links.get(top); link; link = link.below) all.push(link.exits);
    return joined(all);
  };
}

/** Returns every item that the slides can display, in the order of the file. The default includes the holding slide. */
export function shownItems(
  show: Show,
  slides = [...show.slides, ...(show.holdingSlide ? [show.holdingSlide] : [])],
): Item[] {
  const shown = new Set<Item>();
  const tops = slides.flatMap(({ layers }) => layers.map(({ top }) => top));
  for (const top of tops) {
    for (let item = show.items[top ?? -1]; item && !shown.has(item); item = show.items[item.below ?? -1]) {
      shown.add(item);
      if (item.kind === 'timeout') tops.push(item.top);
    }
  }
  return [...shown].sort((a, b) => a.id - b.id);
}
