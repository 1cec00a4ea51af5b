import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BLACK, isNear, playShow, renderStills, writeFolder, writeShow } from '../../support/index.ts';
import { openInteractive } from '../../support/interactive.ts';
import { CT } from './scans.ts';

const WARM = ([red, , blue], x) => x < 440 && red > blue + 15;

test('a moving volume is cast coarsely, comes to rest as in a still, and frees its pictures when it leaves', async () => {
  const show = writeShow(
    '<slide><layer><volume preset="bone" rotation="40 1 0 1" region="0 0.45 0 1 1 1">ct.nrrd</volume></layer></slide><slide/>',
    CT,
  );
  const size = { width: 480, height: 384 };
  const beforeLoad = (page) =>
    page.addInitScript(() => {
      const { viewport, createFramebuffer, deleteFramebuffer } = WebGL2RenderingContext.prototype;
      Object.assign(window, { widths: [], framebuffers: 0 });
      Object.assign(WebGL2RenderingContext.prototype, {
        viewport(...area) {
          window.widths.push(area[2]);
          viewport.apply(this, area);
        },
        createFramebuffer() {
          window.framebuffers++;
          return createFramebuffer.call(this);
        },
        deleteFramebuffer(framebuffer) {
          window.framebuffers--;
          deleteFramebuffer.call(this, framebuffer);
        },
      });
    });
  const { page, pixels, host, pageErrors } = await playShow(show, { ...size, beforeLoad });
  await expect.poll(() => page.evaluate(() => window.widths.some((width) => width > 50 && width < 290))).toBe(true);
  host.send({ type: 'order', order: { type: 'pause', on: true } });
  host.send({ type: 'order', order: { type: 'restart' } });
  const [still] = await renderStills(show, ['1.1@0'], size);
  expect(still.count((color) => !isNear(color, BLACK))).toBeGreaterThan(5000);
  await expect.poll(async () => (await pixels()).differenceFrom(still, 1)).toBe(0);
  const held = await page.evaluate(() => window.framebuffers);
  await page.keyboard.press('n');
  await expect.poll(() => page.evaluate(() => window.framebuffers)).toBe(held - 2);
  expect(pageErrors).toEqual([]);
});

test('a scan that is opened by itself has controls for its preset, window and cut', async () => {
  const { page, pixels, pageErrors } = await openInteractive(join(writeFolder(CT), 'ct.nrrd'), {
    width: 640,
    height: 360,
  });
  const shape = async () => (await pixels()).bounds(WARM);
  const pressed = () => page.locator('.volume-controls [aria-pressed="true"]').allTextContents();
  await expect.poll(pressed).toEqual(['Bone', 'Lit']);
  await expect.poll(shape).not.toBeNull();
  const bone = await shape();
  await page.getByRole('button', { name: 'Soft tissue' }).click();
  await expect.poll(async () => (await shape()).width / bone.width).toBeGreaterThan(1.5);
  const flesh = await shape();
  await page.getByRole('slider', { name: 'Cut from below' }).fill('300');
  await expect.poll(async () => (await shape()).height / flesh.height).toBeLessThan(0.5);
  await page.getByRole('button', { name: 'Reset the volume' }).click();
  await expect.poll(pressed).toEqual(['Bone', 'Lit']);
  await page.getByRole('slider', { name: 'Low end of the window' }).press('Home');
  await expect.poll(async () => (await shape()).width / bone.width).toBeGreaterThan(1.5);
  expect(pageErrors).toEqual([]);
});

test('a drag with Shift moves a dragger’s side, and a held key follows the pointer', async () => {
  const show = writeShow(
    '<slide><layer><volume dragger="box" technique="iso" scale="0.5">ct.nrrd</volume></layer></slide>',
    CT,
  );
  const { page, pixels, pageErrors } = await openInteractive(show, { width: 320, height: 256 });
  const TAB = ([red, green]) => green > red + 100;
  const box = async () => (await pixels()).bounds(TAB);
  await expect.poll(box).not.toBeNull();
  const { left, top, width, height } = await box();
  await page.keyboard.down('Shift');
  await page.mouse.move(left + width / 2, top + 3);
  await page.mouse.down();
  await page.mouse.move(left + width / 2, top + 33);
  await page.mouse.up();
  await page.keyboard.up('Shift');
  await expect.poll(async () => Math.abs((await box()).height - (height - 30))).toBeLessThanOrEqual(2);
  expect((await box()).width).toBe(width);

  // The flesh is at about half of the range, and the bone at its top.
  const ballWidth = async () =>
    (await pixels()).bounds(
      ([red, green, blue], x, y) => red === green && red === blue && red > 20 && y === 128 && Math.abs(x - 160) < 45,
    ).width;
  await page.mouse.move(10, 200);
  await page.keyboard.down('a');
  await expect.poll(ballWidth).toBeGreaterThan(70);
  await page.mouse.move(10, 60);
  await expect.poll(ballWidth).toBeLessThan(50);
  await page.keyboard.up('a');
  await page.mouse.move(10, 200);
  await page.keyboard.press('V');
  await page.keyboard.press('V');
  await page.getByText('Unlit').waitFor();
  expect(pageErrors).toEqual([]);
});
