import { SphereGeometry } from 'three';
import { expect, test } from 'vitest';
import { displaysText, readDisplays } from '../../../player/host/show/settings/read-displays.ts';
import { playShow, renderStills, writeShow } from '../../support/index.ts';

function ballObj(): string {
  const { attributes, index } = new SphereGeometry(1, 200, 100).scale(1, 0.6, 0.8);
  const rows = (values, word, shift) =>
    Array.from(
      { length: values.length / 3 },
      (_, row) => `${word} ${[0, 1, 2].map((axis) => values[row * 3 + axis] + shift).join(' ')}\n`,
    ).join('');
  return rows(attributes.position.array, 'v', 0) + rows(index.array, 'f', 1);
}

test('a dense model moves with fewer triangles, and comes to rest exactly as in a still', async () => {
  const show = writeShow('<slide><layer><model rotation="40 0 0 1" scale="0.6">a.obj</model></layer></slide>', {
    'a.obj': ballObj(),
  });
  const beforeLoad = (page) =>
    page.addInitScript(() => {
      const { clear, drawElements } = WebGL2RenderingContext.prototype;
      WebGL2RenderingContext.prototype.clear = function (buffers) {
        window.triangles = 0;
        clear.call(this, buffers);
      };
      WebGL2RenderingContext.prototype.drawElements = function (mode, count, ...rest) {
        window.triangles += count / 3;
        drawElements.call(this, mode, count, ...rest);
      };
    });
  const { page, pixels, host } = await playShow(show, { beforeLoad });
  const triangles = () => page.evaluate(() => window.triangles);
  await expect.poll(triangles).toSatisfy((count) => count > 1000 && count < 12_000);
  host.send({ type: 'order', order: { type: 'pause', on: true } });
  host.send({ type: 'order', order: { type: 'restart' } });
  await expect.poll(triangles).toBe(39_600);
  const [still] = await renderStills(show, ['1.1@0']);
  await expect.poll(async () => (await pixels()).differenceFrom(still)).toBe(0);
});

test.each([
  ['the margins', async () => ({ clearColor: [0, 1, 0, 1] })],
  ['a view with nothing in it', async () => ({ displays: readDisplays(await displaysText('six-directions'), 'six') })],
])('the picture at rest equals a still, in %s too', async (_what, flags) => {
  const show = writeShow(
    '<bgcolor>BLUE</bgcolor><slide><layer><model rotate="30 1 1 1" scale="0.6">box</model></layer></slide>',
  );
  const options = { width: 480, height: 256, flags: await flags() };
  const { pixels } = await playShow(show, options);
  const [still] = await renderStills(show, ['1.1@0'], options);
  await expect.poll(async () => (await pixels()).differenceFrom(still)).toBe(0);
});
