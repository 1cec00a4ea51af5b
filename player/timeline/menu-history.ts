/**
 * A menu is a show whose button has opened another show. The history lists the menus that lead to the playing show,
 * starting with the one that the user opened. The host keeps one, and so does an exported site.
 */

/** A menu's `id` tells shows apart. The host uses a show's path or address, and a site uses its index. */
interface Identified {
  readonly id: unknown;
}

/**
 * Returns the history after the show `leaving` has opened the show `targetId`. If the target is already in the history,
 * its entry is returned as `revisited` and the history is cut back to before it, so that going round never grows it.
 */
export function historyAfterOpening<Menu extends Identified>(
  history: readonly Menu[],
  leaving: Menu,
  targetId: Menu['id'],
): { menus: Menu[]; revisited: Menu | null } {
  const menus = [...history, leaving];
  const revisited = menus.find(({ id }) => id === targetId);
  return revisited ? { menus: menus.slice(0, menus.indexOf(revisited)), revisited } : { menus, revisited: null };
}

/** Returns the latest menu or, with `toFirst`, the first, and the history that leads to it. Returns null without one. */
export function historyAfterBack<Menu>(
  history: readonly Menu[],
  toFirst = false,
): { menus: Menu[]; target: Menu } | null {
  const index = toFirst ? 0 : history.length - 1;
  const target = history[index];
  return target ? { menus: history.slice(0, index), target } : null;
}
