import { expect, test } from 'vitest';
import { playheadAt } from '../../player/timeline/tracks/playhead.ts';

const PLAIN = { delaySeconds: 0, startSeconds: 0, stopSeconds: null, looping: false };

test.each([
  [{}, 4, 4, 'playing'],
  [{}, 11, 10, 'over'],
  [{ delaySeconds: 2, startSeconds: 3 }, 1, 3, 'waiting'],
  [{ delaySeconds: 2, startSeconds: 3 }, 4, 5, 'playing'],
  [{ stopSeconds: 6 }, 7, 6, 'over'],
  [{ stopSeconds: 0 }, 7, 7, 'playing'],
  [{ startSeconds: 7, stopSeconds: 6 }, 1, 7, 'over'],
  [{ startSeconds: 20 }, 0, 10, 'over'],
  [{ looping: true }, 30, 0, 'playing'],
  [{ looping: true, startSeconds: 8 }, 3, 1, 'playing'],
  [{ looping: true, stopSeconds: 25 }, 99, 5, 'over'],
  [{ looping: true, stopSeconds: 20 }, 99, 10, 'over'],
])('a movie of ten seconds with %j, at %d, stands at %d', (timing, clock, seconds, phase) => {
  expect(playheadAt({ ...PLAIN, ...timing }, 10, clock)).toEqual({ seconds, phase });
});

test('a live stream never ends', () => {
  expect(playheadAt({ ...PLAIN, looping: true }, Infinity, 1e6)).toEqual({ seconds: 1e6, phase: 'playing' });
});
