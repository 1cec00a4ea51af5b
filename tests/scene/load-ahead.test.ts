import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { loadAhead } from '../../player/scene/load-ahead.ts';
import { inShow, showOf } from '../schema/reading.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const slideOf = (texts) =>
  `<slide>${[...texts].map((text) => `<clean_layer><bullet>${text}</bullet></clean_layer>`).join('')}</slide>`;
const show = showOf(inShow(['a', 'bcde', 'fg'].map(slideOf).join('')));
const textsOf = (objects) => objects.map(({ text }) => text).join('');

/** Loads ahead from the step "b", and returns the texts that were kept and those that were loaded. */
async function run({ hasRoom = true, abort = false, mayLoad = undefined } = {}) {
  const [load, keepOnly, controller] = [vi.fn(), vi.fn(), new AbortController()];
  const loadedShow = { show, settings: { loop: false }, store: { keepOnly } };
  const loading = loadAhead(
    { cache: { hasRoom }, load },
    loadedShow,
    { slide: 1, layer: 0 },
    controller.signal,
    mayLoad,
  );
  if (abort) controller.abort();
  await Promise.all([loading, vi.runAllTimersAsync()]);
  return {
    kept: textsOf(keepOnly.mock.lastCall[0]),
    loaded: textsOf(load.mock.calls.flatMap(([, objects]) => objects)),
  };
}

it('loads the next two steps and then the next slide, and frees all else', async () => {
  expect(await run()).toEqual({ kept: 'bcdf', loaded: 'cdf' });
});

it('loads only the very next step when the cache is full', async () => {
  expect((await run({ hasRoom: false })).loaded).toBe('c');
});

it('loads nothing once the show has moved on', async () => {
  expect((await run({ abort: true })).loaded).toBe('');
});

it('leaves out the steps that may not be loaded', async () => {
  expect((await run({ mayLoad: ({ slide }) => slide !== 2 })).loaded).toBe('cd');
});
