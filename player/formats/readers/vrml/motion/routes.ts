/** Follows a file's routes to find the motion that runs by itself, and warns of any other. */
import type { ModelBuilder } from '../../../model/model-builder.ts';
import { isVisual } from '../syntax/fields.ts';
import { flagOf, numberOf, numbersOf, type Route, type Socket, type VrmlNode } from '../syntax/tree.ts';

export interface Driver {
  readonly timer: VrmlNode;
  readonly interpolator: VrmlNode;
}

/** These are the drivers of one `Transform`, by the name of the field that each sets. */
export type Drivers = Map<string, Driver>;

const INTERPOLATORS = new Map([
  ['translation', 'PositionInterpolator'],
  ['rotation', 'OrientationInterpolator'],
  ['scale', 'PositionInterpolator'],
  ['scaleOrientation', 'OrientationInterpolator'],
]);

/** A timer that does not loop has finished long ago, unless an event starts it. */
function runsByItself(node: VrmlNode): boolean {
  const endless = numberOf(node, 'stopTime', 0) <= numberOf(node, 'startTime', 0);
  const loops = flagOf(node, 'enabled') && flagOf(node, 'loop', false) && numberOf(node, 'cycleInterval', 1) > 0;
  return node.type === 'TimeSensor' && loops && endless;
}

/** Indexes routes by the socket that they leave. */
class RouteMap {
  readonly #routes = new Map<VrmlNode, Map<string, Route[]>>();

  constructor(routes: readonly Route[]) {
    for (const route of routes) {
      const [node, event] = route.from;
      const events = this.#routes.get(node) ?? new Map<string, Route[]>();
      const list = events.get(event) ?? [];
      list.push(route);
      this.#routes.set(node, events.set(event, list));
    }
  }

  get sources(): VrmlNode[] {
    return [...this.#routes.keys()];
  }

  /** Removes and returns the routes that an event from `start` travels along, so that each is followed only once. */
  take(start: Socket): Route[] {
    const taken: Route[] = [];
    const sockets = [start];
    for (const [node, event] of sockets) {
      for (const route of this.#routes.get(node)?.get(event) ?? []) {
        taken.push(route);
        sockets.push(route.to);
      }
      this.#routes.get(node)?.delete(event);
    }
    return taken;
  }
}

/** Returns the drivers of each `Transform` that a looping timer moves through an interpolator. */
export function driversOf(routes: readonly Route[], builder: ModelBuilder): Map<VrmlNode, Drivers> {
  const map = new RouteMap(routes);
  const driven = new Map<VrmlNode, Drivers>();
  for (const timer of map.sources.filter(runsByItself)) {
    for (const { to } of map.take([timer, 'fraction'])) {
      const [interpolator] = to;
      if (to[1] !== 'fraction' || interpolator.standsFor !== undefined) continue;
      const keyCount = numbersOf(interpolator, 'key').length;
      const size = interpolator.type === 'OrientationInterpolator' ? 4 : 3;
      const whole = keyCount > 0 && numbersOf(interpolator, 'keyValue').length >= keyCount * size;
      for (const { to: target } of map.take([interpolator, 'value'])) {
        const [node, field] = target;
        if (node.type !== 'Transform' || INTERPOLATORS.get(field) !== interpolator.type || !whole) continue;
        driven.set(node, (driven.get(node) ?? new Map()).set(field, { timer, interpolator }));
      }
    }
  }
  warnOfUnplayed(routes, driven, builder);
  return driven;
}

function warnOfUnplayed(routes: readonly Route[], driven: Map<VrmlNode, Drivers>, builder: ModelBuilder): void {
  const map = new RouteMap(routes);
  for (const { from, at } of routes) {
    if (!at) continue;
    for (const { to } of map.take(from)) {
      const [node, field] = to;
      if (node.standsFor !== undefined || !isVisual(node) || driven.get(node)?.has(field)) continue;
      builder.warnUnsupported(
        at,
        `A ROUTE changes the field ${field.slice(0, 80)} of ${node.type}. That is not played, and the stored value is shown.`,
      );
    }
  }
}
