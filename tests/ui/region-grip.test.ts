import { Ray, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { gripOf } from '../../player/ui/volume/region-grip.ts';

const START = { region: [0, 0, 0, 1, 1, 1], regionTurn: [0, 0, 0, 1] };
const SIDES = [1, 1, 0.5];
const fromFront = ([x, z]) => new Ray(new Vector3(x, -5, z), new Vector3(0, 1, 0));
const dragged = (from, to, hasRings = false) => gripOf(START, SIDES, hasRings, fromFront(from))?.(fromFront(to));
const near = (numbers) => numbers.map((value) => expect.closeTo(value));

test.each([
  ['the middle of a face moves the region', [0.5, 0.25], [0.7, 0.3], [0.2, 0, 0.1, 1.2, 1, 1.1]],
  ['an edge moves one side', [0.5, 0.49], [0.9, 0.29], [0, 0, 0, 1, 1, 0.6]],
  ['a corner moves two sides', [0.01, 0.01], [0.31, 0.11], [0.3, 0, 0.2, 1, 1, 1]],
  ['a side stops short of the opposite one', [0.99, 0.25], [-3, 0.25], [0, 0, 0, 0.015, 1, 1]],
])('a drag on %s', (_, from, to, region) => {
  expect(dragged(from, to).region).toEqual(near(region));
});

test('a drag on a ring turns the region, and one beside the dragger takes nothing', () => {
  const [onRight, above] = [
    [1.25, 0.25],
    [0.5, 1],
  ];
  expect(dragged(onRight, above, true)).toEqual({
    region: START.region,
    regionTurn: near([0, -Math.SQRT1_2, 0, Math.SQRT1_2]),
  });
  expect(dragged(onRight, above)).toBeUndefined();
});
