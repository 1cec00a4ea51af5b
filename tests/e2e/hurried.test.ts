import { SphereGeometry } from 'three';
import { expect, test } from 'vitest';
import { playShow, renderStills, writeShow } from './support/index.ts';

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
