import { Quaternion, Sphere, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { projectionOf, rayThrough, screenViews } from '../../player/camera/eye-views.ts';
import { MONO } from '../../player/protocol/stereo.ts';
import { spheresSeenBy } from '../../player/render/depth-slices.ts';
import { SLIDE } from '../support/scene.ts';

const WIDE = { ...SLIDE, width: (0.26 * 16) / 9 };

const views = (width, height, stereo = {}, { slide = SLIDE, fit = 'whole' } = {}) =>
  screenViews({ width, height }, { slide, fit }, { ...MONO, on: true, ...stereo });
const places = (list) => list.map(({ eye, slide: { x, y, width, height } }) => `${eye} ${width}x${height}+${x}+${y}`);

function pixelOf(view, point, eyeScale = 1) {
  const { x, y } = point
    .clone()
    .addScaledVector(view.position, -eyeScale)
    .applyMatrix4(projectionOf(view, 0.1, 10));
  const { viewport } = view;
  return [viewport.x + ((x + 1) / 2) * viewport.width, viewport.y + ((y + 1) / 2) * viewport.height];
}

test('mono is one view, from between the eyes, of the left layer, even when the eyes are swapped', () => {
  const list = views(640, 512, { on: false, mode: 'HORIZONTAL_SPLIT', swapped: true });
  expect(places(list)).toEqual(['left 640x512+0+0']);
  expect(list[0].position.length()).toBe(0);
});

test.each([
  ['a window of the slide’s shape', 640, 512, SLIDE, ['left 320x512+0+0', 'right 320x512+320+0']],
  ['one twice as wide', 1280, 512, SLIDE, ['left 640x512+0+0', 'right 640x512+640+0']],
  ['5:4 on a television', 1920, 1080, SLIDE, ['left 676x1080+142+0', 'right 676x1080+1102+0']],
  ['16:9 on two 4:3 projectors', 2048, 768, WIDE, ['left 1024x576+0+96', 'right 1024x576+1024+96']],
  ['an odd width', 641, 512, SLIDE, ['left 320x512+0+0', 'right 320x512+321+0']],
])('side by side in %s', (_, width, height, slide, expected) => {
  expect(places(views(width, height, { mode: 'HORIZONTAL_SPLIT' }, { slide }))).toEqual(expected);
});

test.each([
  ['a window of the slide’s shape', 640, 512, SLIDE, ['left 640x256+0+256', 'right 640x256+0+0']],
  ['one twice as tall', 640, 1024, SLIDE, ['left 640x512+0+512', 'right 640x512+0+0']],
  ['16:9 on a 5:4 display', 1280, 1024, WIDE, ['left 1280x360+0+588', 'right 1280x360+0+76']],
])('top and bottom in %s', (_, width, height, slide, expected) => {
  expect(places(views(width, height, { mode: 'VERTICAL_SPLIT' }, { slide }))).toEqual(expected);
});

test('a split obeys the gap, the mapping, the swap, the squeeze and the fit', () => {
  const packed = { mode: 'VERTICAL_SPLIT', verticalSplit: { leftEyeFirst: false, gapPixels: 45 } };
  expect(places(views(1920, 2205, packed, { slide: WIDE }))).toEqual(['right 1920x1080+0+1125', 'left 1920x1080+0+0']);
  expect(views(1920, 2205, { ...packed, swapped: true }).map(({ eye }) => eye)).toEqual(['left', 'right']);
  const whole = { mode: 'HORIZONTAL_SPLIT', squeezed: false };
  expect(places(views(640, 512, whole))[1]).toBe('right 320x256+320+128');
  expect(places(views(640, 512, whole, { fit: 'stretch' }))[1]).toBe('right 320x512+320+0');
  expect(views(640, 512, whole, { fit: 'extend' })[1].viewport).toEqual({ x: 320, y: 0, width: 320, height: 512 });
});

test('the slide has no parallax, and what is far has the eyes’ separation; a headset has it the other way', () => {
  const parallax = (stereo, depth) => {
    const [left, right] = views(650, 520, stereo).map((view) => pixelOf(view, new Vector3(0.1, 0.05, -depth))[0]);
    return right - left;
  };
  expect(parallax({}, 0.5)).toBeCloseTo(0);
  expect(parallax({}, 0.25)).toBeCloseTo(-100);
  expect(parallax({}, 1e9)).toBeCloseTo(100);
  expect(parallax({ converged: false }, 1e9)).toBeCloseTo(0);
});

test.each(['HORIZONTAL_SPLIT', 'VERTICAL_SPLIT'])(
  'in either half of %s, a point’s pixel has a ray through it',
  (mode) => {
    const point = new Vector3(0.03, -0.02, -0.3);
    for (const view of views(700, 500, { mode }, { fit: 'extend' })) {
      for (const eyeScale of [0, 1, 2.5]) {
        const ray = rayThrough([view], ...pixelOf(view, point, eyeScale), eyeScale);
        expect(ray.distanceToPoint(point)).toBeCloseTo(0, 9);
      }
    }
  },
);

test('where both eyes share a pixel, its ray is that of mono', () => {
  const [both, mono] = [{}, { on: false }].map((stereo) => rayThrough(views(640, 512, stereo), 100, 400, 1));
  expect(both.origin.length()).toBeCloseTo(0, 9);
  expect(both.direction.distanceTo(mono.direction)).toBeCloseTo(0, 9);
});

test('a view that is turned to a side wall projects, picks and measures depth along its own axis', () => {
  const rotation = new Quaternion().setFromAxisAngle(new Vector3(0, 1, 0), Math.PI / 2);
  const wall = { ...views(640, 512, { on: false })[0], rotation };
  const toTheLeft = new Vector3(-2, 0, 0);
  expect(pixelOf(wall, toTheLeft).map(Math.round)).toEqual([320, 256]);
  expect(rayThrough([wall], 320, 256, 1).distanceToPoint(toTheLeft)).toBeCloseTo(0);
  const sceneObject = { object: { placement: {} }, extent: new Sphere(toTheLeft, 1) };
  expect(spheresSeenBy(wall, [sceneObject], 1)[0].center.z).toBeCloseTo(-2);
});
