import fc from 'fast-check';
import { expect, it } from 'vitest';
import { placeLabels, seatsBeside } from '../../player/layout/labels.ts';
import { SEEDED } from '../schema/reading.ts';

const ROOM = { x: 0.05, y: 0.2, width: 1.6, height: 0.7 };
const EDGES = { left: 0.5, right: 1.2 };
const between = (min, max) => fc.integer({ min: min * 1000, max: max * 1000 }).map((value) => value / 1000);
const wishes = fc
  .array(
    fc.record({
      side: fc.constantFrom('left', 'right'),
      edge: between(-1, 3),
      y: between(-1, 2),
      width: between(0.1, 0.7),
      height: between(0.05, 0.2),
    }),
    { minLength: 1, maxLength: 24 },
  )
  .map((all) => all.map((each, rank) => ({ ...each, rank, room: ROOM, presence: 1 })));

it('labels stay in their room and never overlap, however many there are', () => {
  const overlapOf = (a, b) =>
    Math.min(a.x + a.width - b.x, b.x + b.width - a.x, a.y + a.height - b.y, b.y + b.height - a.y);
  fc.assert(
    fc.property(wishes, (all) => {
      const placed = placeLabels(all);
      const margins = placed.flatMap(({ x, y, width, height }) => [
        ...[x - ROOM.x, ROOM.x + ROOM.width - x - width],
        ...[y - ROOM.y, ROOM.y + ROOM.height - y - height],
      ]);
      expect(Math.min(...margins)).toBeGreaterThan(-1e-9);
      const overlaps = placed.flatMap((a, index) => placed.slice(0, index).map((b) => overlapOf(a, b)));
      expect(Math.max(...overlaps)).toBeLessThan(1e-9);
    }),
    SEEDED,
  );
});

it('a small move of the points is a small move of the labels', () => {
  fc.assert(
    fc.property(wishes, (all) => {
      const nudged = all.map((each, index) => ({
        ...each,
        y: each.y + (index % 2 ? 1e-5 : -1e-5),
        edge: each.edge + (index % 3 ? 1e-5 : -1e-5),
      }));
      const [before, after] = [placeLabels(all), placeLabels(nudged)];
      const moves = before.map(({ x, y }, index) => Math.hypot(x - after[index].x, y - after[index].y));
      expect(Math.max(...moves)).toBeLessThan(2e-3);
    }),
    SEEDED,
  );
});

it('labels take the side of their points, and share the two sides when all points lie on one', () => {
  const sidesAt = (...xs) => seatsBeside(xs.map((x) => ({ x, y: 0.5, edges: EDGES }))).map(({ side }) => side);
  expect(sidesAt(1, 1.1)).toEqual(['right', 'right']);
  expect(sidesAt(1, 0.9, 1.1, 0.95)).toEqual(['right', 'left', 'right', 'left']);
});

it('labels are ranked so that their lines do not cross', () => {
  const ranksOf = (...points) => seatsBeside(points.map(([x, y]) => ({ x, y, edges: EDGES }))).map(({ rank }) => rank);
  const [upper, lower] = ranksOf([1.1, 0.5], [0.9, 0.56]);
  expect(upper).toBeLessThan(lower);
  // A later label stays below an earlier one whose point is higher, whatever rank that one has kept.
  const earlier = [{ x: 1, y: 0.3, edges: EDGES, side: 'right', rank: 0.9 }];
  expect(seatsBeside([{ x: 1, y: 0.6, edges: EDGES }], earlier)[0].rank).toBeGreaterThan(0.9);
});
