import { Matrix4, Object3D } from 'three';
import { expect, it, vi } from 'vitest';
import { screenViews } from '../../player/camera/eye-views.ts';
import { MONO } from '../../player/protocol/stereo.ts';
import { Canvas2DRenderer, mayNeedWebGL } from '../../player/render/canvas-2d-renderer.ts';
import { itemsIn } from '../schema/reading.ts';
import { PIXELS, SLIDE } from '../support/scene.ts';

const [object] = itemsIn('<image>a.png</image>');

/** Returns a quad that covers the upper right quarter of the slide, rotated about the vertical by `radians`. */
function quadOf(radians = 0) {
  const image = { pixels: 'pixels', width: 250, height: 200, region: [0, 0, 1, 1], brightness: 1, opacity: 1 };
  const [across, up] = [SLIDE.width / 2, SLIDE.height / 2];
  const toEye = new Matrix4().set(across, 0, 0, 0, 0, 0, up, 0, 0, -1, 0, -SLIDE.distance, 0, 0, 0, 1);
  return Object.assign(new Object3D(), { image, matrixWorld: toEye.multiply(new Matrix4().makeRotationZ(radians)) });
}

function draw(...contents) {
  const methods = ['beginPath', 'rect', 'fill', 'save', 'clip', 'restore', 'setTransform', 'drawImage'];
  const context = Object.fromEntries(methods.map((name) => [name, vi.fn()]));
  const drawn = new Canvas2DRenderer({ getContext: () => context }).draw({
    size: PIXELS,
    views: screenViews(PIXELS, { slide: SLIDE, fit: 'whole' }, MONO),
    passes: [contents.map((content) => ({ object, content, group: new Object3D() }))],
    viewScale: 1,
    slideColor: [0, 0, 0, 1],
    marginColor: [0, 0, 0, 1],
  });
  return { drawn, context };
}

it('copies the pixels of content that lists its quads', () => {
  const { drawn, context } = draw({ quads: [quadOf()] });
  expect(drawn).toBe(true);
  expect(context.setTransform.mock.calls).toEqual([[1, 0, 0, 1, 250, 0]]);
  expect(context.drawImage.mock.calls).toEqual([['pixels', 0, 0, 250, 200, 0, 0, 250, 200]]);
});

it.each([
  ['lists no quads, as a new kind of object would', {}],
  ['is slanted', { quads: [quadOf(0.1)] }],
])('leaves the whole frame to WebGL if any content %s', (_, content) => {
  const { drawn, context } = draw({ quads: [quadOf()] }, content);
  expect(drawn).toBe(false);
  expect(context.fill).not.toHaveBeenCalled();
});

it('expects content without quads to need WebGL, so that its textures are uploaded ahead', () => {
  expect([{}, { quads: [] }].map((content) => mayNeedWebGL({ object, content }))).toEqual([true, false]);
});
