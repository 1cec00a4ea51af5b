import { Matrix4 } from 'three';
import { beforeEach, expect, it, vi } from 'vitest';
import { frameStateAt } from '../../player/playback/frame-at.ts';
import { Stage } from '../../player/render/stage.ts';
import { inLayer, inShow, showOf } from '../schema/reading.ts';
import { deferred, fakeContent, fakePlayback, SLIDE } from '../support/scene.ts';

const load = vi.hoisted(() => vi.fn());
vi.mock('../../player/objects/kinds.ts', () => ({
  OBJECT_LOADERS: { picture: { shape: 'flat', load }, model: { shape: 'solid', load } },
}));
vi.mock('../../player/render/scene-renderer.ts', () => ({
  SceneRenderer: class {
    webgl = { info: { reset() {}, render: { calls: 0, triangles: 0 } } };
    slide = { x: 0, y: 0, width: 500, height: 400 };
    framing = () => ({ slide: this.slide });
    expectQuads = vi.fn();
    prepare = vi.fn();
    paint = vi.fn();
    warp = vi.fn();
  },
}));

beforeEach(() => void load.mockReset().mockImplementation(async () => fakeContent()));

async function stageOf(text, settings = {}) {
  const reports = [];
  const stage = new Stage(null, {}, (diagnostic) => reports.push(diagnostic));
  const show = showOf(text, [], { file: 'talk.p3d' });
  const defaults = { slide: SLIDE, clearColor: [0, 0, 1, 1], eyePath: null, loop: false, stepSeconds: 1 };
  const loadedShow = await stage.open({ show, settings: { ...defaults, ...settings } });
  const at = (seconds, slide = 0) => frameStateAt(loadedShow, { step: { slide, layer: 0 }, seconds });
  const painted = () => stage.renderer.paint.mock.lastCall[0].map(({ object }) => object.id);
  return { stage, loadedShow, objects: show.items, at, painted, reports };
}

async function loadedStageOf(body) {
  const parts = await stageOf(inLayer(body));
  await parts.stage.load(parts.loadedShow, parts.objects);
  return parts;
}

it('loads nothing on opening, and reports progress as objects arrive', async () => {
  const { stage, loadedShow, objects } = await stageOf(inLayer('<image>a.png</image><image>b.png</image>'));
  expect(load).not.toHaveBeenCalled();
  const shares = [];
  await stage.load(loadedShow, objects, (share) => shares.push(share));
  expect(shares).toEqual([0.5, 1]);
});

it('draws the rest of a step without an object that failed, and names the show in the diagnostic', async () => {
  load.mockRejectedValueOnce(new Error('damaged'));
  const { stage, at, painted, reports } = await loadedStageOf('<image>a.png</image><image>b.png</image>');
  stage.draw(at(0));
  expect(painted()).toEqual([1]);
  expect(reports).toMatchObject([{ code: 'object-unreadable', file: 'talk.p3d', line: 1 }]);
});

it('clears to the colour of the slide, or else to that of the settings', async () => {
  const { stage, at } = await stageOf(inShow('<slide/><slide><bgcolor>RED</bgcolor></slide>'));
  stage.draw(at(0, 0));
  stage.draw(at(0, 1));
  expect(stage.renderer.paint.mock.calls.map(([, color]) => color)).toEqual([
    [0, 0, 1, 1],
    [1, 0, 0, 1],
  ]);
});

it('leaves the canvas alone while nothing moves', async () => {
  const { stage, at } = await loadedStageOf('<image>a.png</image>');
  expect(stage.draw(at(0)).moving).toBe(false);
  stage.draw(at(5), true);
  expect(stage.stats.frames).toBe(1);
  stage.draw(at(5));
  expect(stage.stats.frames).toBe(2);
});

it('counts an animated object as changed only when its clock has moved, so that a volume around it can come to rest', async () => {
  load.mockImplementation(async () => ({ ...fakeContent(), animated: true }));
  const { stage, loadedShow, objects, at } = await loadedStageOf('<model>box</model>');
  const versions = [1, 1, 2].map((seconds) => stage.draw(at(seconds)) && loadedShow.store.get(objects[0]).version);
  expect(versions).toEqual([1, 1, 2]);
});

it('draws a fade until it ends', async () => {
  const { stage, at, loadedShow, objects } = await loadedStageOf('<image fade="0 0 2 1">a.png</image>');
  const { update } = loadedShow.store.get(objects[0]).content;
  expect([0.5, 3, 4].map((seconds) => stage.draw(at(seconds), true).moving)).toEqual([true, false, false]);
  expect(update.mock.calls.map(([{ tint }]) => tint[3])).toEqual([0.25, 1, 1]);
  expect(stage.stats.frames).toBe(2);
});

it('poses a spin from the clock alone, whatever was drawn before', async () => {
  const { stage, at, loadedShow, objects } = await loadedStageOf('<model rotation="90 0 0 1">box</model>');
  const poseAt = (seconds) => {
    expect(stage.draw(at(seconds)).moving).toBe(true);
    return loadedShow.store.get(objects[0]).group.matrix.toArray();
  };
  const first = poseAt(1);
  expect(poseAt(2)).not.toEqual(first);
  expect(poseAt(1 + 30 * 86_400)).toEqual(first);
});

it('asks for a full frame after a draft only if something has slanted edges', async () => {
  const roughOf = async (body, quads, draft) => {
    load.mockImplementation(async () => fakeContent({ quads }));
    const { stage, at } = await loadedStageOf(body);
    return stage.draw({ ...at(0), draft }).rough;
  };
  expect(await roughOf('<image>a.png</image>', [], true)).toBe(false);
  expect(await roughOf('<image rotation="10 0 1 0">a.png</image>', [], true)).toBe(true);
  expect(await roughOf('<image>a.png</image>', undefined, true)).toBe(true);
  expect(await roughOf('<model>box</model>', undefined, true)).toBe(true);
  expect(await roughOf('<model>box</model>', undefined, false)).toBe(false);
});

it('orders objects from back to front, and by the show at one depth', async () => {
  const depths = [0.4, 0.5, 0.5];
  load.mockImplementation(async ({ id }) =>
    fakeContent({ rest: new Matrix4().makeTranslation(id / 10, depths[id], 0) }),
  );
  const { stage, at, loadedShow, objects } = await loadedStageOf('<image>a.png</image>'.repeat(3));
  stage.draw(at(0));
  expect(objects.map((object) => loadedShow.store.get(object).group.renderOrder)).toEqual([2, 0, 1]);
});

it('asks for sharper pixels once when the window grows', async () => {
  const refine = vi.fn(async () => {});
  load.mockImplementation(async () => fakeContent({ refine }));
  const { stage, at } = await loadedStageOf('<image>a.png</image>');
  expect(stage.draw(at(0)).refining).toBeNull();
  stage.renderer.slide = { x: 0, y: 0, width: 1000, height: 800 };
  await stage.draw(at(0)).refining;
  expect(stage.draw(at(0)).refining).toBeNull();
  expect(refine.mock.calls).toMatchObject([[{ pixels: { width: 1000, height: 800 }, zoom: 1 }]]);
});

it('draws a complete frame again when a movie’s exact picture has arrived', async () => {
  const [asked, arrival] = [deferred(), deferred()];
  const playback = fakePlayback({ pending: arrival.promise, follow: vi.fn(() => asked.resolve()) });
  load.mockImplementation(async () => fakeContent({ playback }));
  const { stage, at } = await stageOf(inLayer('<image>a.mp4</image>'));
  const drawing = stage.drawComplete(at(3));
  await asked.promise;
  expect(stage.stats.frames).toBe(1);
  playback.pending = null;
  arrival.resolve();
  await drawing;
  expect(stage.stats.frames).toBe(2);
  expect(playback.follow).toHaveBeenLastCalledWith(expect.objectContaining({ running: false, motionSeconds: 3 }));
});

it('frames a model that was opened by itself, so that its sphere just fits the slide’s height', async () => {
  const { loadedShow } = await stageOf(inLayer('<model>box</model>'), { framesObject: true });
  expect(loadedShow.home.center).toEqual([0, 0.5, 0]);
  expect(loadedShow.home.distance).toBeCloseTo((0.1 * Math.hypot(0.13, 0.5)) / 0.13, 9);
});
