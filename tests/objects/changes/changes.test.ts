import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { ChangingValues } from '../../../player/objects/changes/changing-values.ts';
import { centeredInBox, valuesByNumber } from '../../../player/objects/changes/values.ts';
import { eventOfShowKey } from '../../../player/timeline/commands.ts';
import { momentAt } from '../../../player/timeline/moment.ts';
import { advance, dispatch, dueAt, start } from '../../../player/timeline/timeline.ts';
import { loadEases } from '../../../player/timeline/tracks/easing.ts';
import { SEEDED } from '../../schema/reading.ts';
import { timedShowOf } from '../../timeline/timed-show.ts';

beforeAll(loadEases);

const MODEL = '<model id="m">box</model>';
const slideOf = (...changes) =>
  `<slide><layer>${MODEL}</layer>${changes.map((each) => `<layer><change of="m" ${each}/></layer>`).join('')}</slide>`;

/** Plays a show on a clock that the test sets. `values()` lists the values of the models that show. */
function play(xml, autoRun = false) {
  const timedShow = timedShowOf(xml);
  const { show } = timedShow;
  let { state } = start(timedShow, autoRun, 0);
  let now = 0;
  const changing = show.items.map(
    ({ id, placement }) =>
      placement && new ChangingValues(show, id, valuesByNumber(placement, [1, 1]), centeredInBox(1.25)),
  );
  const player = {
    wait(seconds) {
      now += seconds;
      ({ state } = advance(timedShow, state, now));
      return player;
    },
    send(event) {
      ({ state } = dispatch(timedShow, state, event, now));
      return player;
    },
    press: (key) => player.send(eventOfShowKey(key)),
    step: () => state.step,
    due: () => dueAt(timedShow, state),
    values() {
      const { objects, changes } = momentAt(show, state, now);
      return objects.flatMap(({ object }) => (object.kind === 'model' ? changing[object.id].at(changes) : []));
    },
    explode: () => player.values()[0].explode,
  };
  return player;
}

describe('a change', () => {
  it('waits for its delay, runs for its duration, and holds in the layers that follow', () => {
    const player = play(slideOf('explode="4" delay="1" duration="2" ease="none"', 'scale="2"')).press('n');
    expect([0.5, 1, 1, 1].map((seconds) => player.wait(seconds).explode())).toEqual([0, 1, 3, 4]);
    expect(player.press('n').wait(0.5).explode()).toBe(4);
  });

  it('eases with power2.inOut, which is a cubic', () => {
    expect(play(slideOf('explode="1"')).press('n').wait(0.25).explode()).toBeCloseTo(4 * 0.25 ** 3);
  });

  it('plays backwards on a step back, from wherever it has got to', () => {
    const player = play(slideOf('explode="4" duration="4" ease="none"'));
    expect(player.press('n').wait(9).press('PageUp').wait(1).explode()).toBe(3);
    expect(player.press('n').wait(0.5).explode()).toBe(3.5);
    expect(player.press('PageUp').wait(2).explode()).toBe(1.5);
  });

  it('stands still while the show is paused', () => {
    const player = play(slideOf('explode="4" duration="4" ease="none"'));
    expect(player.press('n').wait(1).press('p').wait(9).explode()).toBe(1);
    expect(player.press('o').wait(1).explode()).toBe(2);
  });

  it('goes once round from 0 to 360, turns by slerp, and fades between lists of parts', () => {
    const [{ from, rotate, hide }] = play(slideOf('from="360 0" rotate="270 0 0 1" hide="a"'))
      .press('n')
      .wait(0.5)
      .values();
    expect(from).toEqual([180, 0]);
    // The shorter way from 0° to 270° passes through −45°.
    expect(Math.sin((rotate[0] * rotate[3] * Math.PI) / 180)).toBeCloseTo(-Math.SQRT1_2);
    expect([...hide]).toEqual([
      [[], 0.5],
      [['a'], 0.5],
    ]);
  });

  it('is waited for by auto-run, unless its layer has a duration', () => {
    const change = '<change of="m" explode="1" delay="1" duration="4"/>';
    const dueOf = (more) => play(`<slide><layer>${more}${MODEL}${change}</layer><layer/></slide>`, true).due();
    expect([dueOf(''), dueOf('<duration>2</duration>')]).toEqual([5, 2]);
  });
});

describe('under any keys at any times', () => {
  const setting = fc.constantFrom(
    ...['explode="1"', 'explode="3"', 'from="200 40"', 'from="0 0"', 'opacity="0.3"', 'scale="2"', 'rotate="80 1 1 0"'],
    ...['box="0 0 0.5 0.5"', 'position="0.2 0.9"', 'focus="a"', 'focus=""', 'hide="b"', 'region="0 0.5 0 1 1 1"'],
  );
  const changeWith = (durations) =>
    fc
      .tuple(fc.constantFrom('m', 'n'), setting, fc.constantFrom(...durations), fc.constantFrom(0, 0, 0.7))
      .chain(([of, set, duration, delay]) =>
        fc
          .constantFrom('none', 'power2.inOut', 'back.out')
          .map((ease) => `<change of="${of}" ${set} duration="${duration}" delay="${delay}" ease="${ease}"/>`),
      );
  const BOTH = `${MODEL}<model id="n">sphere</model>`;
  const slideWith = (durations, openings) =>
    fc
      .array(fc.tuple(fc.constantFrom(...openings), fc.array(changeWith(durations), { maxLength: 3 })), {
        minLength: 1,
        maxLength: 6,
      })
      .map((layers) => {
        const layerOf = ([tag, changes], index) =>
          `<${tag}>${index === 0 || tag === 'clean_layer' ? BOTH : ''}${changes.join('')}</${tag}>`;
        return `<slide>${layers.map(layerOf).join('')}</slide>`;
      });
  const pressesOf = (keys) =>
    fc.array(fc.tuple(fc.constantFrom(...keys), fc.constantFrom(0, 0.01, 0.3, 0.9, 2.5, 9)), { maxLength: 25 });
  const STEPS = ['n', 'n', 'n', 'PageUp', 'PageUp', 'ArrowUp', 'ArrowDown', 'Home', 'End'];

  it('a step settles on the values of a jump to it', () => {
    const slides = fc.array(slideWith([0, 0.4, 1, 3], ['layer', 'layer', 'layer', 'clean_layer']), {
      minLength: 1,
      maxLength: 2,
    });
    const presses = pressesOf([...STEPS, 'ArrowLeft', 'ArrowRight', 'p', 'o', 'r', 'g', 'h']);
    fc.assert(
      fc.property(slides, presses, (xml, keys) => {
        const player = play(xml.join(''));
        for (const [key, seconds] of keys) player.press(key).wait(seconds);
        player.press('h').press('o').wait(5);
        const jumped = play(xml.join('')).send({ type: 'go', step: player.step() }).wait(5);
        expect(player.values()).toEqual(jumped.values());
      }),
      { ...SEEDED, numRuns: 1000 },
    );
  });

  it('no key makes a value jump within a slide', () => {
    const numbersOf = (player) =>
      player
        .values()
        .flatMap(({ explode, from, opacity, size, position, region }) => [
          explode,
          from,
          opacity,
          size,
          position,
          region,
        ])
        .flat();
    fc.assert(
      fc.property(slideWith([0.4, 1, 3], ['layer']), pressesOf(STEPS), (xml, keys) => {
        const player = play(xml);
        for (const [key, seconds] of keys) {
          const before = numbersOf(player);
          const after = numbersOf(player.press(key));
          expect(Math.max(...after.map((value, index) => Math.abs(value - before[index])))).toBeLessThan(1e-9);
          player.wait(seconds);
        }
      }),
      { ...SEEDED, numRuns: 1000 },
    );
  });
});
