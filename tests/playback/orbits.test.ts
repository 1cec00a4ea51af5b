import { expect, it } from 'vitest';
import { now } from '../../player/playback/clock.ts';
import { Orbits } from '../../player/playback/orbits.ts';
import { movedOrbit } from '../../player/ui/input/turnable-models.ts';
import { useFakeClock, wait } from './fakes.ts';

const HOME = { azimuth: 0, elevation: 0, zoom: 1 };

it('a model glides home by the shorter way round, and is then forgotten', async () => {
  useFakeClock();
  const orbits = new Orbits();
  orbits.move(3, () => ({ azimuth: 700, elevation: 10, zoom: 2 }), 0);
  orbits.goHome(false);
  await wait(0.3);
  const { orbits: halfWay, gliding } = orbits.at(now());
  expect([halfWay[3].azimuth, gliding]).toEqual([expect.closeTo(-20 / 8), true]);
  await wait(0.4);
  expect(orbits.at(now())).toEqual({ orbits: { 3: HOME }, gliding: false });
  orbits.goHome(false);
  expect(orbits.shared).toBeUndefined();
});

it('a model cannot be turned upside down, or zoomed out of sight', () => {
  const model = { content: { pose: { values: { from: [0, 20] }, maxZoom: 3 } } };
  expect(movedOrbit(model, HOME, { up: -500, zoom: 99 })).toEqual({ azimuth: 0, elevation: 70, zoom: 3 });
  expect(movedOrbit(model, HOME, { up: 500, zoom: 0.01 })).toEqual({ azimuth: 0, elevation: -110, zoom: 0.5 });
});
