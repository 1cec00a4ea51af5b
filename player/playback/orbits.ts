import type { ItemId } from '../../schema/show/show.ts';
import type { Orbit, OrbitGlides } from '../protocol/snapshot.ts';
import { now } from './clock.ts';

const HOME: Orbit = { azimuth: 0, elevation: 0, zoom: 1 };
const HOME_SECONDS = 0.6;

function orbitAt({ from, to, since, seconds }: OrbitGlides[string], time: number): Orbit {
  if (time >= since + seconds) return to;
  // It starts at three times its mean speed and slows to a stop, so a throw carries on from the hand's own speed.
  const left = (1 - Math.max(0, time - since) / seconds) ** 3;
  const between = (name: keyof Orbit): number => to[name] + (from[name] - to[name]) * left;
  return { azimuth: between('azimuth'), elevation: between('elevation'), zoom: between('zoom') };
}

/** Holds how far the user has turned and zoomed single models, as a function of the clock. The player owns one. */
export class Orbits {
  /** This is replaced at each change, and is undefined while every model is as the show has put it. */
  shared: OrbitGlides | undefined;

  at(seconds: number): { orbits: Record<ItemId, Orbit>; gliding: boolean } {
    const glides = Object.entries(this.shared ?? {});
    return {
      orbits: Object.fromEntries(glides.map(([id, glide]) => [id, orbitAt(glide, seconds)])),
      gliding: glides.some(([, glide]) => seconds < glide.since + glide.seconds),
    };
  }

  /** Sends a model to the orbit that `move` returns. That gets the present orbit, and the one that it was gliding to. */
  move(id: ItemId, move: (present: Orbit, wanted: Orbit) => Orbit, seconds: number): void {
    const [glide, since] = [this.shared?.[id], now()];
    const from = glide ? orbitAt(glide, since) : HOME;
    this.shared = { ...this.shared, [id]: { from, to: move(from, glide?.to ?? HOME), since, seconds } };
  }

  /** Sends every model back by the shorter way round. Those that are already back are forgotten. */
  goHome(isInstant: boolean): void {
    const since = now();
    const glides = Object.entries(this.shared ?? {}).flatMap(([id, glide]) => {
      const present = orbitAt(glide, since);
      const from = { ...present, azimuth: present.azimuth - 360 * Math.round(present.azimuth / 360) };
      const going = glide.to === HOME ? glide : { from, to: HOME, since, seconds: HOME_SECONDS };
      return isInstant || present === HOME ? [] : [[id, going] as const];
    });
    this.shared = glides.length > 0 ? Object.fromEntries(glides) : undefined;
  }
}
