import { expect, test } from 'vitest';
import { attributesOf } from '../../player/camera/placement-from-view.ts';

test.each([
  [0.00125, '0.00125'],
  [0.0123456, '0.01235'],
  [0.0000254, '0.0000254'],
  [0.123456, '0.1235'],
  [1234.56789, '1234.5679'],
])('a scale of %s is written as %s', (scale, typed) => {
  expect(attributesOf({ position: [1, 2, 3], rotate: [0, 0, 0, 1], scale: [scale, scale, scale] })).toBe(
    `position="1 2 3" rotate="0 0 0 1" scale="${typed}"`,
  );
});

test('a rounding error is written as 0, and an uneven scale is written for each axis', () => {
  expect(attributesOf({ position: [-1e-16, -0.00314159, 0], rotate: [90, 1, 2e-17, 0], scale: [1, 2, 3] })).toBe(
    'position="0 -0.003142 0" rotate="90 1 0 0" scale_x="1" scale_y="2" scale_z="3"',
  );
});
