/** The way from the show that the user opened, through its menus, to the show that plays. */
import { basename, join } from 'node:path';
import type { Session, Visit } from '../../protocol/session.ts';
import type { Step } from '../../timeline/steps/when.ts';
import type { FileAccess } from './files/file-access.ts';
import { isAddress } from './files/location.ts';
import type { Located } from './files/search.ts';

export interface Menu {
  readonly location: string;
  /** Its absolute path or address. */
  readonly place: string;
  readonly name: string;
  readonly leftAt: Step;
  /** The name by which it opened the next show. */
  readonly onward: string;
}

/** What to read, and how it was come to. */
export interface Destination {
  readonly location: string;
  /** The first is the show that the user opened. */
  readonly menus: readonly Menu[];
  /** Null for the show's beginning. */
  readonly step: Step | null;
}

export interface CurrentShow extends Destination {
  readonly place: string;
  readonly fileAccess: FileAccess;
  readonly session: Session;
}

/** A show that leads to one of its own menus goes back to it, so that the way never grows by going round. */
export function onwardTo(file: Located, from: CurrentShow, leftAt: Step, onward = ''): Destination {
  const place = isAddress(file.location) ? file.location : join(file.folder, basename(file.location));
  const name = from.session.show.name || basename(from.place);
  const menus = [...from.menus, { location: from.location, place: from.place, name, leftAt, onward }];
  const earlier = menus.find((menu) => menu.place === place);
  if (!earlier) return { location: place, menus, step: null };
  return { location: earlier.location, menus: menus.slice(0, menus.indexOf(earlier)), step: null };
}

/** Back to the menu at `index`, at the step on which it was left. */
export function backTo(index: number, menus: readonly Menu[]): Destination | null {
  const menu = menus[index];
  return menu ? { location: menu.location, menus: menus.slice(0, index), step: menu.leftAt } : null;
}

/** A reload is no new visit: its destination is the stay itself. */
export function visitOf(destination: Destination, before: CurrentShow | null): Visit {
  if (destination === before) return before.session.visit;
  const { menus, step } = destination;
  return { id: (before?.session.visit.id ?? 0) + 1, step, menu: menus.at(-1)?.name ?? null };
}
