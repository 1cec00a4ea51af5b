import { expect, test } from 'vitest';
import { momentAt } from '../../player/timeline/moment.ts';
import { posterMoment, settledMoment } from '../../player/timeline/poster.ts';
import { dispatch, start } from '../../player/timeline/timeline.ts';
import { timedShowOf } from './timed-show.ts';

const property = (name, value, type = 'float') => `<property name="${name}" type="${type}">${value}</property>`;
const given = (...values: Parameters<typeof property>) => `<properties>${property(...values)}</properties>`;
const ramp = (name, ...keys) =>
  `<property_animation>${keys.map(([time, value]) => `<key_frame time="${time}">${property(name, value)}</key_frame>`).join('')}</property_animation>`;
const VOLUME = '<volume alpha="$a" region="0 0 0 1 1 $a">v</volume>';

/** Plays a show through events, each with its time. Returns a function that gives the first object's variables at a time. */
function played(xml, ...events) {
  const timedShow = timedShowOf(xml);
  let { state } = start(timedShow, false, 0);
  for (const [now, event] of events)
    ({ state } = dispatch(timedShow, state, typeof event === 'string' ? { type: event } : event, now));
  const moment = (now) => momentAt(timedShow.show, state, now);
  return {
    ...timedShow,
    moment,
    at: (now) => moment(now).objects[0].variables,
    a: (now) => moment(now).objects[0].variables.numbers.get('a'),
  };
}

test('a name is sought in the layer, then the slide, then the show, and later layers inherit nothing', () => {
  const xml = `${given('a', 1)}<slide>${given('a', 2)}<layer>${given('a', 3)}${VOLUME}</layer><layer/></slide><slide><layer>${VOLUME}</layer></slide>`;
  const steps = [[], [[1, 'next']], [[1, 'next-slide']]];
  expect(steps.map((events) => played(xml, ...events).a(2))).toEqual([3, 2, 1]);
});

test('an animation is linear, is held beyond its ends, and says when it ends', () => {
  const { a, at, show, moment } = played(
    `<slide><layer>${ramp('a', [1, 0.2], [3, 0.6], [4, 0])}${VOLUME}</layer></slide>`,
  );
  expect([0, 2, 3.5, 1000].map(a)).toEqual([0.2, 0.4, 0.3, 0].map((value) => expect.closeTo(value)));
  expect(at(2).region[5]).toBeCloseTo(0.4);
  expect([at(1).end.seconds, at(4).end]).toEqual([3, undefined]);
  for (const { objects } of [posterMoment(show, { slide: 0, layer: 0 }), settledMoment(moment(1))])
    expect(objects[0].variables.numbers.get('a')).toBe(0);
});

test('each clock starts when its owner appears, and obeys pause, restart and loading', () => {
  const rising = ramp('a', [0, 0], [100, 100]);
  const slides = (inSlide, inLayer) =>
    `<slide/><slide>${inSlide}<layer>${VOLUME}</layer><layer>${inLayer}</layer></slide>`;
  const events = [
    [10, 'next'],
    [30, 'next'],
  ];
  expect(
    [rising + slides('', ''), slides(rising, ''), slides('', rising)].map((xml) => played(xml, ...events).a(35)),
  ).toEqual([35, 25, 5].map((value) => expect.closeTo(value)));
  const after = (...more) => played(slides(rising, ''), ...events, ...more).a(50);
  expect(after([35, { type: 'pause', on: true }])).toBeCloseTo(25);
  expect(after([42, 'restart'])).toBeCloseTo(8);
  expect(after([33, { type: 'shown', since: 10 }])).toBeCloseTo(17);
  expect(after([33, { type: 'shown', since: 30 }])).toBeCloseTo(40);
});

test('without a float, a number stays as it was, and a region is uncut', () => {
  const xml = (second) =>
    `<slide><layer>${ramp('a', [0, 0], [10, 1])}${VOLUME}</layer><layer>${second}${VOLUME}</layer><layer/></slide>`;
  for (const second of ['', given('a', 0, 'int')]) {
    const { at, moment } = played(xml(second), [4, 'next'], [5, 'next']);
    expect(at(9)).toEqual({ numbers: new Map([['a', 0.4]]), region: [0, 0, 0, 1, 1, 1] });
    expect(moment(9).objects[1].variables.numbers.size).toBe(0);
  }
});

test('the step that a transition is leaving keeps its own clocks', () => {
  const { moment } = played(
    `<slide><layer>${ramp('a', [0, 0], [10, 1])}${VOLUME}</layer></slide><slide transition="fade 2"/>`,
    [4, 'next'],
  );
  expect(moment(5).leaving[0].moment.objects[0].variables.numbers.get('a')).toBeCloseTo(0.5);
});
