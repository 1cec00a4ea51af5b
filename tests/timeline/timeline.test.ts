import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { eventOfShowKey, TIMELINE_EVENTS } from '../../player/timeline/commands.ts';
import { momentAt } from '../../player/timeline/moment.ts';
import { hasStep, likelySteps } from '../../player/timeline/steps/steps.ts';
import { parseWhen, stepLabel } from '../../player/timeline/steps/when.ts';
import { advance, dispatch, dueAt, outcomeAt, start } from '../../player/timeline/timeline.ts';
import { timedShowOf } from './timed-show.ts';

const THREE_SLIDES =
  '<slide><layer/><layer/></slide><slide><layer/><layer/><layer/></slide><slide><layer/><layer/></slide>';

/** Plays a show on a clock that the test sets. */
function play(xml, autoRun = false) {
  const timedShow = timedShowOf(xml);
  let { state, effects } = start(timedShow, autoRun, 0);
  let now = 0;
  const player = {
    at(seconds) {
      now = seconds;
      ({ state, effects } = advance(timedShow, state, now));
      return player;
    },
    send(event) {
      ({ state, effects } = dispatch(timedShow, state, event, now));
      return player;
    },
    press: (key) => player.send(eventOfShowKey(key)),
    trace: (keys) =>
      keys
        .split(' ')
        .map((key) => player.press(key).step())
        .join(' '),
    step: () => stepLabel(state.step),
    effects: () => effects.map((effect) => (effect.type === 'press' ? effect.press.key : effect.type)),
    clocks: () =>
      momentAt(timedShow.show, state, now).objects.map(({ seconds, motionSeconds }) => [seconds, motionSeconds]),
    due: () => dueAt(timedShow, state),
  };
  return player;
}

describe('keys', () => {
  it('step through layers and slides, and rest on the last step', () => {
    expect(play(THREE_SLIDES).trace('n PageDown n n n n n ArrowRight')).toBe('1.2 2.1 2.2 2.3 3.1 3.2 3.2 3.2');
  });

  it('open a previous slide at its first layer', () => {
    expect(play(THREE_SLIDES).trace('End PageUp PageUp PageUp PageUp')).toBe('3.2 3.1 2.1 1.1 1.1');
  });

  it('keep Up and Down within the slide', () => {
    expect(play(THREE_SLIDES).trace('N ArrowDown ArrowDown ArrowDown ArrowUp ArrowUp ArrowUp ArrowLeft')).toBe(
      '2.1 2.2 2.3 2.3 2.2 2.1 2.1 1.1',
    );
  });

  it('go round in a looping show', () => {
    expect(play(`<loop/>${THREE_SLIDES}`).trace('End n PageUp ArrowRight')).toBe('3.2 1.1 3.1 1.1');
  });

  it('reset the view for slides only', () => {
    expect(play(THREE_SLIDES).press('ArrowRight').effects()).toEqual(['reset-view', 'entered']);
    expect(play(THREE_SLIDES).press('n').press('n').effects()).toEqual(['entered']);
  });

  it('never lead out of the show', () => {
    const timedShow = timedShowOf(`<loop/>${THREE_SLIDES}<slide><layer><jump slide="9" layer="-4"/></layer></slide>`);
    const keys = fc.array(fc.constantFrom(...Object.values(TIMELINE_EVENTS)), { maxLength: 40 });
    fc.assert(
      fc.property(keys, (events) => {
        let { state } = start(timedShow, false, 0);
        events.forEach((event, now) => {
          state = dispatch(timedShow, advance(timedShow, state, now).state, event, now).state;
          expect(hasStep(timedShow.show, state.step)).toBe(true);
        });
      }),
      { seed: 1 },
    );
  });
});

describe('jumps', () => {
  const after = (jump) =>
    play(`<slide><layer/><layer><jump ${jump}/></layer></slide>
      <slide slide_name="é"><layer/><layer/><layer layer_name="end"/></slide><slide><layer/></slide>`)
      .press('n')
      .press('n')
      .step();

  it.each([
    ['slide="1"', '2.2'],
    ['layer="-1"', '1.1'],
    ['jump="absolute" slide="2"', '3.1'],
    ['jump="absolute" slide="1" layer="2"', '2.3'],
    ['slide_name="é"', '2.1'],
    ['slide_name="é" layer_name="end"', '2.3'],
    ['slide="7" layer="7"', '3.1'],
    ['slide_name="nowhere"', '2.1'],
  ])('<jump %s> leads to %s', (jump, step) => expect(after(jump)).toBe(step));

  it('are loaded ahead when a button holds them', () => {
    const { show } = timedShowOf(
      `<slide><layer><click_to_jump slide="3"/><bullet>Go</bullet></layer></slide>${THREE_SLIDES}`,
    );
    expect(likelySteps(show, { slide: 0, layer: 0 }, false).map(stepLabel).slice(0, 3)).toEqual(['2.1', '4.1', '2.2']);
  });
});

describe('auto-run', () => {
  const TIMED = `<duration>3</duration><slide><duration>4</duration><layer><duration>2</duration></layer><layer/></slide><slide/>`;

  it("takes the layer's duration, then the slide's, then the show's", () => {
    const player = play(`<loop/>${TIMED}`, true);
    expect([1.9, 2, 5.9, 6, 8.9, 9].map((seconds) => player.at(seconds).step())).toEqual([
      '1.1',
      '1.2',
      '1.2',
      '2.1',
      '2.1',
      '1.1',
    ]);
  });

  it('does not drift when it is asked late', () => {
    const player = play(`<loop/>${TIMED}`, true);
    for (let seconds = 0.7; seconds < 9000; seconds += 0.7) player.at(seconds);
    expect(player.at(9000.5).due()).toBe(9002);
  });

  it('rests on the last step without a loop', () => {
    const player = play(TIMED, true).at(1000);
    expect([player.step(), player.due()]).toEqual(['2.1', Infinity]);
  });

  it('starts with g, and stops with h or any step by hand', () => {
    expect(play(TIMED).at(10).press('g').due()).toBe(12);
    expect(play(TIMED, true).press('h').due()).toBe(Infinity);
    expect(play(TIMED, true).press('n').due()).toBe(Infinity);
  });

  it('waits out a pause', () => {
    const player = play(TIMED, true).at(1).press('p').at(50);
    expect([player.step(), player.press('o').due()]).toEqual(['1.1', 51]);
  });

  it('survives durations of 0 in a loop', () => {
    expect(play('<loop/><duration>0</duration><slide/><slide/>', true).at(10).due()).toBeGreaterThan(10);
  });

  it('counts from when a slow step showed', () => {
    expect(play(TIMED, true).at(2).at(3.5).send({ type: 'shown', since: 2 }).due()).toBe(7.5);
  });
});

describe("an object's clock", () => {
  const LAYERS = `<slide><layer><image>a.png</image></layer><layer><image>b.png</image></layer>
    <clean_layer><image>A.PNG</image><image>c.png</image></clean_layer></slide><slide><layer><image>a.png</image></layer></slide>`;

  it('runs on for as long as later layers show it', () => {
    expect(play(LAYERS).at(2).press('n').at(5).clocks()).toEqual([
      [5, 5],
      [3, 3],
    ]);
  });

  it('keeps its motion, but not its fade, when a clean layer names the file again', () => {
    expect(play(LAYERS).at(2).press('n').at(5).press('n').at(6).clocks()).toEqual([
      [1, 6],
      [1, 1],
    ]);
  });

  it('starts anew on another slide, and on r', () => {
    expect(play(LAYERS).at(2).press('N').at(3).clocks()).toEqual([[1, 1]]);
    expect(play(LAYERS).at(2).press('r').at(3).clocks()).toEqual([[1, 1]]);
  });

  it('stands still in a pause', () => {
    const player = play(LAYERS).at(2).press('p').at(9);
    expect(player.clocks()).toEqual([[2, 2]]);
    expect(player.press('o').at(10).clocks()).toEqual([[3, 3]]);
  });

  it('starts when its step shows, if that took time to load', () => {
    expect(play(LAYERS).at(2).press('n').at(4).send({ type: 'shown', since: 2 }).at(5).clocks()).toEqual([
      [5, 5],
      [1, 1],
    ]);
  });
});

describe('<key>', () => {
  it("presses the show's, the slide's, then the layer's; the slide's only on entering it", () => {
    const player = play(
      '<key>c</key><slide><key>k</key><layer><key>w</key></layer><layer><key>l</key></layer></slide>',
    );
    expect(player.effects()).toEqual(['entered', 'c', 'k', 'w']);
    expect(player.press('n').effects()).toEqual(['entered', 'l']);
  });

  it('acts on the timeline, so that Start and g loop a show', () => {
    const player = play('<slide/><slide/><slide><key>Start</key><key>g</key></slide>', true);
    expect([player.at(2.5).step(), player.due()]).toEqual(['1.1', 3]);
  });

  it('stops when steps lead to one another in a loop', () => {
    expect(play('<loop/><slide><key>n</key></slide><slide><key>n</key></slide>').step()).toBe('1.1');
  });

  it('does not lead a still away from its step', () => {
    const { state } = outcomeAt(timedShowOf('<slide><key>n</key></slide><slide/>'), parseWhen('1.1@0'));
    expect(stepLabel(state.step)).toBe('1.1');
  });
});
