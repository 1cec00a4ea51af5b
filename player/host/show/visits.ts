/** These functions work out which show the host reads next, when a button opens one or the user goes back. */
import { basename, join } from 'node:path';
import { titleOf } from '../../../schema/show/title.ts';
import type { Session, Visit } from '../../protocol/session.ts';
import { historyAfterBack, historyAfterOpening } from '../../timeline/menu-history.ts';
import type { Step } from '../../timeline/steps/when.ts';
import { isAddress } from '../util/location.ts';
import type { FileAccess } from './files/file-access.ts';
import type { Located } from './files/search.ts';

/** A menu is a show whose button has opened another show. */
interface Menu {
  /** This is the menu's absolute path or address. */
  readonly id: string;
  /** The menu was opened by this path or address, which may be relative. */
  readonly location: string;
  readonly name: string;
  readonly leftAt: Step;
  /** The menu's button named the next show in this way. */
  readonly openedName: string;
}

/** This says which show to read, and through which menus it was reached. */
export interface Destination {
  readonly location: string;
  /** The first menu is the show that the user opened. */
  readonly menus: readonly Menu[];
  /** Null stands for the show's beginning. */
  readonly step: Step | null;
}

/** This is what the host knows of the show that is open. */
export interface CurrentShow extends Destination {
  /** This is the show's absolute path or address. */
  readonly resolvedLocation: string;
  readonly fileAccess: FileAccess;
  readonly session: Session;
}

/** Returns where a button leads that opens `file`, which the current show calls `openedName`. */
export function destinationOfButton(file: Located, from: CurrentShow, leftAt: Step, openedName: string): Destination {
  const resolvedLocation = isAddress(file.location) ? file.location : join(file.folder, basename(file.location));
  const name = titleOf({ name: from.session.show.name, file: from.resolvedLocation });
  const leaving = { id: from.resolvedLocation, location: from.location, name, leftAt, openedName };
  const { menus, revisited } = historyAfterOpening(from.menus, leaving, resolvedLocation);
  return { location: revisited?.location ?? resolvedLocation, menus, step: null };
}

/** Returns the menu to go back to, at the step on which it was left, or null if there is none. */
export function destinationOfBack(from: CurrentShow, toFirst: boolean): Destination | null {
  const back = historyAfterBack(from.menus, toFirst);
  return back && { location: back.target.location, menus: back.menus, step: back.target.leftAt };
}

/** A reload, whose destination is the current show itself, continues the same visit. Anything else begins a new one. */
export function visitOf(destination: Destination, before: CurrentShow | null): Visit {
  if (destination === before) return before.session.visit;
  const { menus, step } = destination;
  return { id: (before?.session.visit.id ?? 0) + 1, step, menu: menus.at(-1)?.name ?? null };
}
