import { describe, expect, test } from 'vitest';
import { driftOf, rateFor } from '../../player/objects/video/drift.ts';
import { openFrameSequence } from '../../player/objects/video/frame-sequence.ts';
import { matchingFrames, playbackOf } from '../../player/objects/video/playback.ts';
import { videoKeyOf } from '../../player/objects/video/video-key.ts';
import { readShow } from '../../schema/index.ts';

const frames = (...times) => times.map((seconds) => ({ seconds }));

describe('drift correction', () => {
  test('drift goes the short way round a loop', () => {
    expect(driftOf(9.75, 0.25, 10)).toBe(-0.5);
    expect(driftOf(9.75, 0.25, null)).toBe(9.5);
  });

  test.each([-0.4, -0.05, 0.05, 0.4])('a drift of %d s is corrected, and the rate returns to 1', (start) => {
    let [drift, rate] = [start, 1];
    for (let frame = 0; frame < 600; frame++) {
      rate = rateFor(drift, rate, 0.04);
      drift += (rate - 1) / 60;
    }
    expect(Math.abs(drift)).toBeLessThan(0.004);
    expect(rate).toBe(1);
  });

  test('a small drift is left alone', () => {
    expect(rateFor(0.03, 1, 0.04)).toBe(1);
  });
});

describe('a stereo pair', () => {
  test('shows the newest frame that both files have', () => {
    expect(matchingFrames(frames(0.1, 0.2, 0.3), frames(0.1, 0.201), 0.1)).toEqual(frames(0.2, 0.201));
    expect(matchingFrames(frames(0.1), frames(0.2), 0.1)).toBeNull();
  });

  test('loops on one length, though one file is padded', () => {
    const cued = [];
    const source = { delaySeconds: 0, startSeconds: 0, stopSeconds: null, looping: true, volume: 1 };
    const sourceOf = (lengthSeconds) => ({ lengthSeconds, frames: [], follow: ({ seconds }) => cued.push(seconds) });
    playbackOf([2.06, 2].map((length) => ({ frameSource: sourceOf(length), source }))).follow({ motionSeconds: 100.5 });
    expect(cued).toEqual([0.5, 0.5]);
  });
});

describe('a frame sequence', () => {
  function frameListOf(count) {
    const frameList = {
      held: 0,
      mostHeld: 0,
      timesSeconds: Array.from({ length: count + 1 }, (_, index) => index),
      async load(seconds) {
        frameList.mostHeld = Math.max(frameList.mostHeld, ++frameList.held);
        return { value: { seconds }, release: () => frameList.held-- };
      },
      dispose() {},
    };
    return frameList;
  }
  const settle = () => new Promise((resolve) => setImmediate(resolve));

  test('holds a few pictures however long it is, and none at the end', async () => {
    const frameList = frameListOf(10_000);
    const sequence = await openFrameSequence(frameList, null, 0);
    for (let seconds = 0; seconds < 10_000; seconds++) {
      sequence.follow({ seconds, action: 'play', loopSeconds: null });
      expect(sequence.frames.at(-1).seconds).toBe(seconds);
      await settle();
    }
    expect(frameList.mostHeld).toBeLessThanOrEqual(8);
    sequence.follow({ seconds: 5, action: 'play', loopSeconds: null });
    sequence.dispose();
    sequence.leave();
    await settle();
    expect(frameList.held).toBe(0);
  });

  test('shows a late picture when the clock outruns the decoder', async () => {
    const sequence = await openFrameSequence(frameListOf(100), null, 0);
    await settle();
    for (const seconds of [20, 40]) sequence.follow({ seconds, action: 'play', loopSeconds: null });
    await sequence.pending;
    expect(sequence.frames.at(-1).seconds).toBeGreaterThanOrEqual(20);
  });
});

test('objects share a video key only if one can carry on the other’s movie', () => {
  const movie = '<image>a.mp4</image>';
  const xml = `<presentation><slide><layer>${movie}</layer><layer>${movie}</layer><clean_layer>${movie}</clean_layer>
    </slide><slide><layer>${movie}</layer></slide></presentation>`;
  const { show } = readShow(new TextEncoder().encode(xml), { file: 'show.p3d' });
  const keys = show.items.map((item) => videoKeyOf(show, item));
  expect(keys.map((key) => keys.indexOf(key))).toEqual([0, 1, 0, 3]);
});
