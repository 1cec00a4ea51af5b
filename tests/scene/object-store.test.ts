import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Cache } from '../../player/scene/cache.ts';
import { ObjectStore } from '../../player/scene/object-store.ts';
import { ProblemError } from '../../schema/diagnostics/diagnostic.ts';
import { inLayer, showOf } from '../schema/reading.ts';
import { deferred, fakeContent, fakePlayback, PIXELS, SLIDE } from '../support/scene.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function storeOf(body, load = async () => fakeContent()) {
  const show = showOf(inLayer(body));
  const loaders = { picture: { shape: 'flat', load: vi.fn(load) }, model: { shape: 'solid', load: vi.fn(load) } };
  const reports = [];
  const context = {
    id: 1,
    show,
    slide: SLIDE,
    cache: new Cache(1000),
    files: { find: (name) => Promise.reject(new ProblemError('file-not-found', `No ${name}`, '')) },
    report: (problem, at) => reports.push({ ...problem, ...at }),
  };
  return { store: new ObjectStore(loaders, context), objects: show.items, loaders, reports };
}

it('loads an object once, with the loader and the shape of its kind', async () => {
  const { store, objects, loaders } = storeOf('<image>a.png</image><model>box</model>');
  await Promise.all([...objects, ...objects].map((object) => store.load(object, PIXELS)));
  expect(loaders.picture.load.mock.calls).toEqual([[objects[0], { pixels: PIXELS, zoom: 1 }, store.context]]);
  expect(loaders.model.load.mock.calls.map(([object]) => object)).toEqual([objects[1]]);
  expect(objects.map((object) => store.get(object).shape)).toEqual(['flat', 'solid']);
});

it('is not ready until the content has arrived', async () => {
  const [arrival, content] = [deferred(), fakeContent()];
  const { store, objects } = storeOf('<image>a.png</image>', () => arrival.promise);
  const loading = store.load(objects[0], PIXELS);
  await vi.runAllTimersAsync();
  expect([store.isReady(objects[0]), store.get(objects[0])]).toEqual([false, null]);
  arrival.resolve(content);
  await loading;
  expect(store.isReady(objects[0])).toBe(true);
  expect(store.get(objects[0]).content).toBe(content);
});

it('reports an object that fails at the name of its file, and counts it as ready', async () => {
  const { store, objects, reports } = storeOf('\n<image>a.png</image>', () => Promise.reject(new Error('no memory')));
  await store.load(objects[0], PIXELS);
  expect([store.isReady(objects[0]), store.get(objects[0])]).toEqual([true, null]);
  expect(reports).toMatchObject([
    { code: 'object-unreadable', message: 'Cannot show a.png: no memory', line: 2, column: 8 },
  ]);
});

it('shows an object whose path file is missing, and reports the file', async () => {
  const { store, objects, reports } = storeOf('<model path="gone.path">box</model>');
  await store.load(objects[0], PIXELS);
  expect(store.get(objects[0])).not.toBeNull();
  expect(reports).toMatchObject([{ code: 'file-not-found', message: 'No gone.path' }]);
});

it('disposes of what is not kept, and loads it anew when it is wanted again', async () => {
  const { store, objects } = storeOf('<image>a.png</image><image>b.png</image>');
  await Promise.all(objects.map((object) => store.load(object, PIXELS)));
  const [kept, dropped] = objects.map((object) => store.get(object).content);
  store.keepOnly([objects[0]]);
  expect([kept, dropped].map(({ dispose }) => dispose.mock.calls.length)).toEqual([0, 1]);
  expect(objects.map((object) => store.isReady(object))).toEqual([true, false]);
  await store.load(objects[1], PIXELS);
  expect(store.get(objects[1]).content).not.toBe(dropped);
});

it('disposes of content that arrives after its object was dropped', async () => {
  const [arrival, content] = [deferred(), fakeContent()];
  const { store, objects } = storeOf('<image>a.png</image>', () => arrival.promise);
  const loading = store.load(objects[0], PIXELS);
  store.keepOnly([]);
  arrival.resolve(content);
  await loading;
  expect(content.dispose).toHaveBeenCalledOnce();
  expect(store.isReady(objects[0])).toBe(false);
});

it('tries a failed address again after three seconds, but never a local file', async () => {
  const body = '<image>http://127.0.0.1/a.png</image><image>b.png</image>';
  const { store, objects, loaders } = storeOf(body, () => Promise.reject(new Error('away')));
  await Promise.all(objects.map((object) => store.load(object, PIXELS)));
  loaders.picture.load.mockImplementation(async () => fakeContent());
  expect(store.retry(objects[1], PIXELS)).toBeNull();
  expect(store.retry(objects[0], PIXELS)).toBe(store.retry(objects[0], PIXELS));
  await vi.advanceTimersByTimeAsync(2999);
  expect(store.get(objects[0])).toBeNull();
  await vi.advanceTimersByTimeAsync(1);
  expect(store.get(objects[0])).not.toBeNull();
  expect(store.retry(objects[0], PIXELS)).toBeNull();
});

it('stops a movie only when no frame of a task has drawn it', async () => {
  const body = '<image>a.mp4</image><image>b.mp4</image>';
  const { store, objects } = storeOf(body, async () => fakeContent({ playback: fakePlayback() }));
  await Promise.all(objects.map((object) => store.load(object, PIXELS)));
  const [a, b] = objects.map((object) => store.get(object));
  const stopsAfter = async (...frames) => {
    for (const drawn of frames) store.noteDrawn(drawn);
    await vi.runAllTimersAsync();
    return [a, b].map(({ content }) => content.playback.leave.mock.calls.length);
  };
  expect(await stopsAfter([a, b])).toEqual([0, 0]);
  expect(await stopsAfter([a], [b])).toEqual([0, 0]);
  expect(await stopsAfter([b])).toEqual([1, 0]);
});

it('counts the progress that a loader reports, besides the objects that have loaded', async () => {
  const arrival = deferred();
  const { store, objects } = storeOf('<image>a.png</image><model>box</model>', async ({ kind }) =>
    kind === 'model' ? arrival.promise : fakeContent(),
  );
  const shares = [];
  const loading = store.loadAll(objects, PIXELS, (share) => shares.push(share));
  await vi.runAllTimersAsync();
  store.noteProgress(0.5, objects[1]);
  arrival.resolve(fakeContent());
  await loading;
  expect(shares).toEqual([0.5, 0.75, 1]);
});
