import { describe, expect, it } from 'vitest';
import { overridesKey } from '../../player/timeline/actions.ts';
import { momentAt } from '../../player/timeline/moment.ts';
import { likelySteps, objectsAt } from '../../player/timeline/steps/steps.ts';
import { parseWhen, stepLabel } from '../../player/timeline/steps/when.ts';
import { advance, dispatch, dueAt, outcomeAt, start, startAt } from '../../player/timeline/timeline.ts';
import { timedShowOf } from './timed-show.ts';

const MORE = '<slide slide_name="two"><layer/></slide><slide slide_name="three"><layer/></slide>';

/** Plays a first slide with these layers, and two more, on a clock that the test sets. */
function play(layers: string) {
  const timedShow = timedShowOf(`<slide>${layers}</slide>${MORE}`);
  let now = 0;
  let { state, effects } = start(timedShow, false, now);
  const take = (outcome) => {
    state = JSON.parse(JSON.stringify(outcome.state));
    effects = [...effects, ...outcome.effects];
  };
  return {
    timedShow,
    state: () => state,
    step: () => stepLabel(state.step),
    send: (event) => take(dispatch(timedShow, state, event, now)),
    until(seconds) {
      now = seconds;
      take(advance(timedShow, state, now));
    },
    overlay: () => momentAt(timedShow.show, state, now).objects.filter(({ overlaid }) => overlaid),
    wanted: (type) => effects.filter((effect) => effect.type === type),
  };
}

const timeout = (inside, display = 10, act = 30) => `<timeout>${inside}
  <idle_duration_before_timeout_display>${display}</idle_duration_before_timeout_display>
  <idle_duration_before_timeout_action>${act}</idle_duration_before_timeout_action></timeout>`;
const ASKING = timeout('<bullet>Still there?</bullet><timeout_jump slide_name="three"/>');

describe('buttons', () => {
  it('do all their actions, and jump once', () => {
    const show = play(`<layer><click_to_run slide="1">a</click_to_run><click_to_run slide="1">b</click_to_run>
      <click_to_event x="0.5">k</click_to_event><click_to_load>other.p3d</click_to_load><bullet>Go</bullet></layer>`);
    show.send({ type: 'act', actions: objectsAt(show.timedShow.show, show.state().step)[0].actions });
    expect(show.step()).toBe('2.1');
    expect(show.wanted('run')).toMatchObject([{ commands: [{ text: 'a' }, { text: 'b' }] }]);
    expect(show.wanted('press')).toMatchObject([{ press: { key: 'k', x: 0.5 } }]);
    expect(show.wanted('load')).toMatchObject([{ file: { name: 'other.p3d' } }]);
  });

  it('have their targets loaded ahead, as have keys and timeouts', () => {
    for (const content of [
      '<key_to_jump key="x" slide="2"/>',
      ASKING,
      timeout('<click_to_jump slide="2"/><bullet>a</bullet>'),
    ]) {
      const { timedShow, state } = play(`<layer>${content}</layer><layer/><layer/>`);
      expect(likelySteps(timedShow.show, state().step, false).map(stepLabel)).toContain('3.1');
    }
  });
});

describe('<run>', () => {
  it('runs on each entry to its own layer, and not when a show is resumed', () => {
    const show = play('<layer><run>a</run></layer><layer/>');
    show.send({ type: 'next' });
    expect(show.wanted('run')).toHaveLength(1);
    show.send({ type: 'previous' });
    expect(show.wanted('run')).toHaveLength(2);
    const { effects } = startAt(show.timedShow, { slide: 0, layer: 0 }, false, 0);
    expect(effects.map(({ type }) => type)).toEqual(['entered']);
  });
});

describe('bound keys', () => {
  it('last while their layer shows, and the latest counts', () => {
    const show = play(`<layer><key_to_run key="x">a</key_to_run></layer><layer/>
      <layer><key_to_run key="x">b</key_to_run></layer><clean_layer/>`);
    for (let layer = 0; layer < 4; layer++) {
      show.send({ type: 'key', key: 'x' });
      show.send({ type: 'next' });
    }
    expect(show.wanted('run').map(({ commands }) => commands[0].text)).toEqual(['a', 'a', 'b']);
  });

  it('take the place of the usual meaning, but never of Escape', () => {
    const show = play('<layer><key_to_jump key="n" slide="2"/><key_to_run key="Escape">a</key_to_run></layer>');
    const taken = ['n', 'Escape', 'g'].map((key) => overridesKey(show.timedShow.show, show.state(), key));
    expect(taken).toEqual([true, false, false]);
    expect(play('<layer><key_to_jump key="n" slide="2"/><key>n</key></layer>').step()).toBe('3.1');
  });

  it('do not loop forever when they press one another', () => {
    const show = play('<layer><key_to_event key="n">x</key_to_event><key_to_event key="x">n</key_to_event></layer>');
    show.send({ type: 'key', key: 'n' });
    expect(show.step()).toBe('2.1');
  });
});

describe('a timeout', () => {
  it('shows its objects, fixed to the eye, and then jumps, each when due', () => {
    const show = play(`<layer>${ASKING}</layer>`);
    expect(dueAt(show.timedShow, show.state())).toBe(10);
    show.until(9.99);
    expect(show.overlay()).toEqual([]);
    show.until(12);
    expect(show.overlay()).toMatchObject([{ seconds: 2, object: { text: 'Still there?', placement: { hud: true } } }]);
    show.until(1000);
    expect([show.step(), show.state().enteredAt, show.overlay()]).toEqual(['3.1', 30, []]);
    expect(dueAt(show.timedShow, show.state())).toBe(Infinity);
  });

  it('is dismissed by input, and restarts its timer', () => {
    const show = play(`<layer>${ASKING}</layer>`);
    show.until(25);
    show.send({ type: 'input', reaching: true });
    show.until(34);
    expect([show.step(), show.overlay()]).toEqual(['1.1', []]);
    show.until(55);
    expect(show.step()).toBe('3.1');
  });

  it('stays for a user who reaches for its button, and does not act meanwhile', () => {
    const show = play(
      `<layer>${timeout('<click_to_jump slide="1"/><bullet>a</bullet><timeout_jump slide="2"/>')}</layer>`,
    );
    show.until(29);
    show.send({ type: 'input', reaching: true });
    show.until(40);
    expect([show.step(), show.overlay()]).toMatchObject(['1.1', [{ seconds: 30 }]]);
    show.send({ type: 'input' });
    expect(show.overlay()).toEqual([]);
  });

  it('waits on through later layers, and ends with a clean one', () => {
    const show = play(`<layer>${ASKING}</layer><layer/><clean_layer/>`);
    show.until(8);
    show.send({ type: 'next' });
    expect(dueAt(show.timedShow, show.state())).toBe(10);
    show.send({ type: 'next' });
    expect(dueAt(show.timedShow, show.state())).toBe(Infinity);
  });

  it('counts neither a pause nor loading', () => {
    const show = play(`<layer>${ASKING}</layer>`);
    show.until(3);
    show.send({ type: 'shown', since: 0 });
    show.send({ type: 'pause', on: true });
    show.until(103);
    show.send({ type: 'pause', on: false });
    expect(dueAt(show.timedShow, show.state())).toBe(113);
  });

  it('presses its key, again and again if the step stays', () => {
    const stays = play(`<layer>${timeout('<timeout_event>Space</timeout_event>')}</layer>`);
    stays.until(95);
    expect(stays.wanted('press').map(({ press }) => press.key)).toEqual([' ', ' ', ' ']);
    const leaves = play(`<layer>${timeout('<timeout_event>End</timeout_event>', 0, 0)}</layer>`);
    leaves.until(1);
    expect(leaves.step()).toBe('3.1');
  });

  it('obeys its keys, and broadcasts each display, dismissal and action', () => {
    const show = play(`<layer><timeout><bullet>a</bullet><timeout_jump slide="1"/>
      <key_starts_timeout_display>a</key_starts_timeout_display><key_dismiss_timeout_display>b</key_dismiss_timeout_display>
      <key_run_action>c</key_run_action><display_broadcast_event>A</display_broadcast_event>
      <dismiss_broadcast_event>B</dismiss_broadcast_event><timeout_broadcast_event>C</timeout_broadcast_event></timeout></layer>`);
    const after = (key) => {
      show.send({ type: 'key', key });
      return `${show.step()} ${show.overlay().length}`;
    };
    expect([...'aabbaxc'].map(after)).toEqual(['1.1 1', '1.1 1', '1.1 0', '1.1 0', '1.1 1', '1.1 0', '2.1 0']);
    expect(show.wanted('broadcast').map(({ press }) => press.key)).toEqual([...'ABABC']);
  });

  it('is part of any moment that is asked for', () => {
    const { timedShow } = play(`<layer><duration>100</duration>${ASKING}</layer>`);
    const at = (text) => {
      const when = parseWhen(text);
      const { state } = outcomeAt(timedShow, when);
      return `${stepLabel(state.step)} ${momentAt(timedShow.show, state, when.seconds).objects.length}`;
    };
    expect(['1.1@9', '1.1@10', '1.1@30', '@11', '@31'].map(at)).toEqual(['1.1 0', '1.1 1', '3.1 0', '1.1 1', '3.1 0']);
  });
});
