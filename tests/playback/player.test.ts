import { beforeEach, describe, expect, test, vi } from 'vitest';
import { nextFrame, play, sessionOf, slide, useFakeClock, wait } from './fakes.ts';

beforeEach(useFakeClock);

const ABC = slide('A') + slide('B') + slide('C');
const FADING = ABC.replaceAll('<slide>', '<slide transition="fade">');
const effectTypes = ({ effects }) => effects.map(({ type }) => type);
const loadedTexts = ({ store }) => [...store.loaded].map(({ text }) => text).sort();
const moveAway = (view) => ({ ...view, distance: 99 });

describe('loading', () => {
  test('the old step stays, and is still drawn, until the new one has loaded', async () => {
    const { player, stage, press, step, onScreen, events } = await play(ABC, { slow: ['B'] });
    await press('n');
    await wait(5);
    player.redraw();
    await nextFrame();
    expect([step(), onScreen(), player.wanted.state.step.slide]).toEqual(['1.1', ['A'], 1]);
    expect(events.loading.at(-1)).toBe(0);
    await stage.finish('B');
    expect([step(), onScreen()]).toEqual(['2.1', ['B']]);
    expect(events.loading.slice(-2)).toEqual([1, null]);
  });

  test('a step’s clocks start when it shows', async () => {
    const { stage, press } = await play(ABC, { slow: ['B'] });
    await press('n');
    await wait(5);
    await stage.finish('B');
    expect(stage.frames.at(-1)).toMatchObject({ now: 5, moment: { objects: [{ object: { text: 'B' }, seconds: 0 }] } });
  });

  test('quick keys skip a step that is still loading, and its late arrival changes nothing', async () => {
    const { stage, press, events } = await play(ABC, { slow: ['B'] });
    await press('n', 'n');
    await stage.finish('B');
    expect(events.shown).toEqual(['1.1', '3.1']);
    expect(events.loading.at(-1)).toBeNull();
  });

  test('effects wait for their step, and happen once', async () => {
    const xml = slide('A') + slide('B', '<run>true</run><key>x</key>');
    const { stage, press, events } = await play(xml, { slow: ['B'] });
    await press('n');
    await wait(5);
    expect([effectTypes(events), events.commands]).toEqual([['entered'], []]);
    await stage.finish('B');
    await press('p');
    expect([effectTypes(events), events.commands]).toEqual([['entered', 'entered', 'run', 'press'], ['laser-pointer']]);
  });

  test('the next step is loaded ahead, so that it shows at once', async () => {
    const { player, step } = await play(ABC);
    await wait(1);
    player.press('n', 'person');
    expect(step()).toBe('2.1');
  });

  test('a step that is left before it was drawn is not reported as drawn', async () => {
    const { press, events } = await play(ABC);
    await wait(1);
    await press('n', 'n');
    await wait(1);
    expect(events).toMatchObject({ shown: ['1.1', '2.1', '3.1'], drawn: ['1.1', '3.1'] });
  });

  test('the holding slide shows until the first step has loaded', async () => {
    const xml = `<holding_slide><layer><paragraph>Wait</paragraph></layer></holding_slide>${ABC}`;
    const { stage, step, onScreen } = await play(xml, { slow: ['A'] });
    await nextFrame();
    expect([step(), onScreen()]).toEqual([null, ['Wait']]);
    await stage.finish('A');
    expect([step(), onScreen()]).toEqual(['1.1', ['A']]);
  });

  test('reloadObjects loads the step again, and repeats none of its effects', async () => {
    const { player, stage, events } = await play(ABC);
    player.reloadObjects();
    expect([loadedTexts(player.shown.loadedShow), stage.cache.clear.mock.calls.length]).toEqual([[], 1]);
    await wait();
    expect([loadedTexts(player.shown.loadedShow), effectTypes(events)]).toEqual([['A'], ['entered']]);
  });
});

describe('auto-run', () => {
  const TIMED = slide('A', '<duration>2</duration>') + slide('B', '<duration>3</duration>') + slide('C');
  const settings = { autoRun: true };

  /** Checks that the step changes after `seconds`, and not sooner. */
  async function expectChange(step, seconds, to) {
    const from = step();
    await wait(seconds - 0.01);
    expect(step()).toBe(from);
    await wait(0.01);
    expect(step()).toBe(to);
  }

  test('each step stays for its duration', async () => {
    const { step } = await play(TIMED, { settings });
    await expectChange(step, 2, '2.1');
    await expectChange(step, 3, '3.1');
  });

  test('a step that loaded slowly still gets its whole duration', async () => {
    const { stage, step } = await play(TIMED, { settings, slow: ['B'] });
    await wait(60);
    await stage.finish('B');
    await expectChange(step, 3, '3.1');
  });

  test('time spent paused does not count', async () => {
    const { step, press } = await play(TIMED, { settings });
    await wait(0.5);
    await press('p');
    await wait(60);
    await press('o');
    await expectChange(step, 1.5, '2.1');
  });

  test('a duration beyond the range of setTimeout is kept', async () => {
    const { step, events } = await play(slide('A', '<duration>3000000</duration>') + slide('B'), { settings });
    await wait(1);
    expect(events.shown).toEqual(['1.1']);
    await expectChange(step, 2_999_999, '2.1');
  });
});

describe('opening', () => {
  test('a reload keeps the step, and frees the old version only when the new one shows', async () => {
    const { player, stage, press, step, onScreen } = await play(ABC, { slow: ['New'] });
    await press('n');
    const old = player.shown.loadedShow;
    await player.open(sessionOf(slide('A') + slide('New'), { revision: 2 }));
    expect(loadedTexts(old)).toContain('B');
    await stage.finish('New');
    await nextFrame();
    expect([step(), onScreen(), loadedTexts(old)]).toEqual(['2.1', ['New'], []]);
  });

  test('a reload that has lost the step goes to the nearest one, and runs no command', async () => {
    const { player, press, step, events } = await play(ABC);
    await press('End');
    await player.open(sessionOf(slide('A') + slide('B', '<run>true</run>'), { revision: 2 }));
    await wait();
    expect(step()).toBe('2.1');
    expect(effectTypes(events)).not.toContain('run');
  });

  test('an older revision that arrives late is ignored', async () => {
    const { player } = await play(ABC, { revision: 3 });
    await player.open(sessionOf(slide('Old'), { revision: 2 }));
    expect(player.wanted.loadedShow.revision).toBe(3);
  });

  test('another show starts at its first step, with the view and the render options reset', async () => {
    const { player, press, step } = await play(ABC);
    await press('n', 'w');
    player.moveView(moveAway);
    await player.open(sessionOf(ABC, { revision: 2, visit: { id: 2, step: null, menu: 'Menu' } }));
    await wait();
    expect(step()).toBe('1.1');
    expect(player.snapshot).toMatchObject({ view: null, viewing: { look: { polygons: 'fill' } } });
  });

  test.each([
    ['the step at which a menu was left', { visit: { id: 1, step: { slide: 2, layer: 0 }, menu: null } }],
    ['the step that the host asks for', { start: { step: { slide: 2, layer: 0 }, autoRun: false } }],
  ])('a show opens at %s', async (_, session) => {
    expect((await play(ABC, session)).events.shown).toEqual(['3.1']);
  });

  test('a show waits for the listeners that prepare for it', async () => {
    const { player } = await play(ABC);
    player.listen({ opening: () => new Promise((resolve) => setTimeout(resolve, 1000)) });
    void player.open(sessionOf(ABC, { revision: 2 }));
    await wait(0.9);
    expect(player.wanted.loadedShow.revision).toBe(1);
    await wait(0.1);
    expect(player.wanted.loadedShow.revision).toBe(2);
  });
});

describe('a follower', () => {
  async function pair(followerXml, options) {
    const [leader, follower] = [await play(ABC), await play(followerXml, options)];
    follower.player.sendToLeader = vi.fn();
    return { leader, follower, sync: () => follower.player.adopt({ ...leader.player.snapshot, black: false }) };
  }

  test('takes the leader’s step, view and render options, and has no effects of its own', async () => {
    const { leader, follower, sync } = await pair(ABC);
    await leader.press('n', 'w');
    leader.player.moveView(moveAway);
    sync();
    await nextFrame();
    expect(follower.onScreen()).toEqual(['B']);
    expect(follower.stage.frames.at(-1)).toMatchObject({ view: { distance: 99 }, look: { polygons: 'lines' } });
    expect(effectTypes(follower.events)).toEqual(['entered']);
  });

  test('keeps the leader’s clocks, however long it takes to load', async () => {
    const { leader, follower, sync } = await pair(ABC, { slow: ['B'] });
    await leader.press('n');
    sync();
    await wait(5);
    await follower.stage.finish('B');
    expect(follower.stage.frames.at(-1).moment.objects).toMatchObject([{ object: { text: 'B' }, seconds: 5 }]);
  });

  test('ignores a step that its version of the show lacks', async () => {
    const { leader, follower, sync } = await pair(slide('A'));
    await leader.press('End', 'w');
    sync();
    await nextFrame();
    expect([follower.step(), follower.player.snapshot.viewing.look.polygons]).toEqual(['1.1', 'fill']);
  });

  test('passes its own moves to the leader', async () => {
    const { follower } = await pair(ABC);
    await follower.press('n');
    expect([follower.step(), follower.player.sendToLeader.mock.calls]).toEqual(['1.1', [[{ type: 'next' }]]]);
  });
});

test('a move filter can refuse a move, and keep a step from loading ahead', async () => {
  const { player, press, step } = await play(ABC);
  player.moveFilter = { filter: () => null, mayLoadAhead: ({ slide }) => slide !== 2 };
  await press('n');
  expect(step()).toBe('1.1');
  player.moveFilter.filter = (_, outcome) => outcome;
  await press('n');
  await wait(1);
  expect(loadedTexts(player.shown.loadedShow)).toEqual(['B']);
});

test('a button does nothing once the show has moved on from it', async () => {
  const { player, step } = await play(slide('A', '<click_to_jump slide="1"/>') + slide('B') + slide('C'));
  const [button] = player.shown.loadedShow.store.loaded;
  for (const _ of [1, 2]) {
    player.activateButton(button);
    await wait();
    expect(step()).toBe('2.1');
  }
});

test('resetRenderOptions undoes a person’s keys, and keeps the show’s', async () => {
  const { player, press } = await play(slide('A', '<key>l</key>'));
  await press('w', 'l');
  player.resetRenderOptions();
  expect(player.snapshot.viewing.look).toMatchObject({ polygons: 'fill', lighting: false });
});

test.each([false, true])('with reduced motion %s, slides blend and the view glides, or neither', async (reduced) => {
  const { player, environment, press } = await play(FADING);
  environment.reducedMotion = reduced;
  player.moveView(moveAway);
  await press('ArrowRight');
  const { state, view, glide } = player.snapshot;
  expect([state.departures.length > 0, glide !== null, view]).toEqual([!reduced, !reduced, null]);
});
