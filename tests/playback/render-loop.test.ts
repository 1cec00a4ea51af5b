import { beforeEach, expect, test, vi } from 'vitest';
import { RenderLoop } from '../../player/playback/render-loop.ts';
import { fakeEnvironment, fakeStage, nextFrame, useFakeClock, wait } from './fakes.ts';

beforeEach(useFakeClock);

function startLoop(frameStateAt = (now) => ({ now })) {
  const [stage, environment, painted] = [fakeStage(), fakeEnvironment(), vi.fn()];
  const loop = new RenderLoop(stage, environment, frameStateAt, painted);
  return { loop, stage, environment, painted, drafts: () => stage.frames.map(({ draft }) => draft) };
}

test('many requests give one frame, and a still picture is then left alone', async () => {
  const { loop, stage, painted } = startLoop();
  for (let count = 0; count < 5; count++) loop.redraw();
  expect(stage.frames).toEqual([]);
  await wait(10);
  expect(stage.frames).toHaveLength(1);
  expect(painted).toHaveBeenCalledOnce();
  expect(vi.getTimerCount()).toBe(0);
});

test('drawIfChanged draws nothing unless the stage finds a change', async () => {
  const { loop, stage } = startLoop();
  loop.redraw();
  await nextFrame();
  loop.drawIfChanged();
  await wait(1);
  expect(stage.frames).toHaveLength(1);
});

test('nothing is drawn while there is nothing to show', async () => {
  const { loop, stage, painted } = startLoop(() => null);
  loop.redraw();
  await wait(1);
  expect([stage.frames, painted.mock.calls]).toEqual([[], []]);
});

test('a moving picture is drawn at every frame, with that frame’s time, until it stops', async () => {
  const { loop, stage } = startLoop();
  stage.scene.moving = true;
  loop.redraw();
  await wait(0.05);
  stage.scene.moving = false;
  await wait(1);
  expect(stage.frames.map(({ now }) => now)).toEqual([0.016, 0.032, 0.048]);
  expect(vi.getTimerCount()).toBe(0);
});

test('a rough picture is a draft while it moves, and is drawn once in full after a rest', async () => {
  const { loop, stage, drafts } = startLoop();
  Object.assign(stage.scene, { moving: true, rough: true });
  loop.redraw();
  await wait(1);
  stage.scene.moving = false;
  await wait(0.2);
  expect(drafts()).not.toContain(false);
  await wait(10);
  expect(drafts().slice(-2)).toEqual([true, false]);
});

test('a frame that comes just as the rest ends puts the full picture off', async () => {
  const { loop, stage, drafts } = startLoop();
  stage.scene.rough = true;
  loop.redraw();
  await wait(0.26);
  loop.redraw();
  await wait(0.2);
  expect(drafts()).toEqual([true, true]);
  await wait(1);
  expect(drafts()).toEqual([true, true, false]);
});

test('from rest, a new step is drawn without waiting for a frame, and the next frame is skipped', async () => {
  const { loop, stage } = startLoop();
  stage.scene.moving = true;
  const framesSeen = [];
  loop.drawNewStep(() => framesSeen.push(stage.frames.length));
  await Promise.resolve();
  expect([stage.frames.length, framesSeen]).toEqual([1, []]);
  await wait(0.04);
  expect(stage.frames.map(({ now }) => now)).toEqual([0, 0.032]);
  expect(framesSeen).toEqual([1]);
});

test('while a frame is on its way, a new step waits for it', async () => {
  const { loop, stage } = startLoop();
  loop.redraw();
  loop.drawNewStep(() => {});
  await wait(1);
  expect(stage.frames.map(({ now }) => now)).toEqual([0.016]);
});

test('the picture is drawn again when sharper pixels arrive', async () => {
  const { loop, stage } = startLoop();
  stage.scene.refining = new Promise((resolve) => setTimeout(resolve, 1000));
  loop.redraw();
  await wait(0.5);
  stage.scene.refining = null;
  await wait(1);
  expect(stage.frames.map(({ now }) => now)).toEqual([0.016, 1.016]);
});

test('a new size is drawn at once, and the same size is ignored', () => {
  const { stage, environment } = startLoop();
  environment.resize({ width: 800, height: 600 });
  expect(stage.frames).toHaveLength(0);
  environment.resize({ width: 800, height: 500 });
  expect([stage.renderer.size.height, stage.frames.length]).toEqual([500, 1]);
});

test('a hidden window gets no frames, and still draws a change', async () => {
  const { loop, stage, environment } = startLoop();
  environment.hidden = true;
  loop.redraw();
  await wait(1);
  expect(stage.frames.map(({ now }) => now)).toEqual([0.2]);
});
