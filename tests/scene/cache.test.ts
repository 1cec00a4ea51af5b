import { expect, it } from 'vitest';
import { Cache } from '../../player/scene/cache.ts';

function cacheOf(budgetBytes) {
  const [cache, loaded, freed] = [new Cache(budgetBytes), [], []];
  const lease = (key, keep = true) =>
    cache.lease(
      key,
      async () => {
        loaded.push(key);
        return { bytes: 10, dispose: () => freed.push(key) };
      },
      keep,
    );
  return { cache, lease, loaded, freed };
}

it('loads once for all who ask at the same time', async () => {
  const { lease, loaded } = cacheOf(100);
  const [a, b] = await Promise.all([lease('a'), lease('a')]);
  expect(a.value).toBe(b.value);
  expect(loaded).toEqual(['a']);
});

it('frees the longest unused when over the budget', async () => {
  const { cache, lease, freed } = cacheOf(30);
  for (const key of 'abcad') (await lease(key)).release();
  expect([freed, cache.bytes]).toEqual([['b'], 30]);
});

it('never frees what is leased, even if another lease is released twice', async () => {
  const { cache, lease, freed } = cacheOf(5);
  const [held, other] = [await lease('a'), await lease('a')];
  other.release();
  other.release();
  expect([freed, cache.hasRoom]).toEqual([[], false]);
  held.release();
  expect([freed, cache.hasRoom, cache.bytes]).toEqual([['a'], true, 0]);
});

it('frees at once what is not worth keeping', async () => {
  const { lease, freed } = cacheOf(100);
  (await lease('a', false)).release();
  expect(freed).toEqual(['a']);
});

it('tries again after a failure', async () => {
  const { cache, lease } = cacheOf(100);
  await expect(cache.lease('a', () => Promise.reject(new Error('gone')))).rejects.toThrow('gone');
  expect((await lease('a')).value.bytes).toBe(10);
});

it('loads anew after it is cleared, and frees the old when they are released', async () => {
  const { cache, lease, loaded, freed } = cacheOf(100);
  const old = await lease('a');
  cache.clear();
  await lease('a');
  old.release();
  expect([loaded, freed, cache.bytes]).toEqual([['a', 'a'], ['a'], 10]);
});
