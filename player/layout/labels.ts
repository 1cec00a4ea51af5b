/**
 * Places labels so that they keep clear of one another. Each keeps its side and its rank, and its place is a continuous
 * function of its point's, so labels slide as a model turns and never swap or jump. Lengths are in heights of the slide,
 * from its top left corner.
 */
import type { Size } from '../../schema/show/size.ts';
import { type Area, bottomOf } from './parts.ts';

type Side = 'left' | 'right';

/** Where a label's point lies once the label's own step has settled. */
export interface Home {
  readonly x: number;
  readonly y: number;
  /** The x of the inner edge of the label, if it were on each side. */
  readonly edges: Readonly<Record<Side, number>>;
}

export interface Seat {
  readonly side: Side;
  /** Of two labels that come near each other, the one with the lower rank stays above. */
  readonly rank: number;
}

export interface Wish extends Size, Seat {
  /** The x of the edge that faces the object, and the y of the label's middle. */
  readonly edge: number;
  readonly y: number;
  readonly room: Area;
  /** A label that fades out gives up its room, and this falls from 1 to 0. */
  readonly presence: number;
}

export interface PlacedLabel extends Area {
  /** This is below 1 if the labels had to shrink to fit. */
  readonly scale: number;
}

const GAP = 0.014;
/** A label of one line takes about this much height, with its gap. */
const USUAL_ROW = 0.07;
/** Two labels that drift apart sideways may come this many times as much nearer in height. */
const SLOPE = 5;

const within = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

/** Labels go to their points' sides, as far as that leaves the two sides about even. */
function sidesOf(homes: readonly Home[], earlier: readonly Seat[]): Side[] {
  const count = homes.length + earlier.length;
  const slack = count <= 2 ? count : Math.floor(count / 6);
  const alreadyLeft = earlier.filter(({ side }) => side === 'left').length;
  const wishingLeft = homes.filter(({ x, edges }) => x < (edges.left + edges.right) / 2).length;
  const onLeft = within(alreadyLeft + wishingLeft, Math.floor(count / 2) - slack, Math.ceil(count / 2) + slack);
  const fromLeft = homes.toSorted((a, b) => a.x - b.x);
  return homes.map((home) => (alreadyLeft + fromLeft.indexOf(home) < onLeft ? 'left' : 'right'));
}

/** Orders one side's labels so that their lines do not cross, and returns about where each would stand in that order. */
function rowsAmong(column: readonly Home[], side: Side): (home: Home) => number {
  const order = column.toSorted((a, b) => a.y - b.y);
  const spread = (): number[] => {
    const wished = order.map(({ y }) => y);
    const up = pushedUp(wished, () => USUAL_ROW);
    return pushedDown(wished, () => USUAL_ROW).map((y, index) => (y + (up[index] ?? 0)) / 2);
  };
  const distanceOf = ({ x, edges }: Home): number => Math.abs(x - edges[side]) + GAP;
  let rows = spread();
  for (let pass = 0; pass < order.length; pass++)
    for (let index = 1; index < order.length; index++) {
      const [upper, lower] = [order[index - 1] as Home, order[index] as Home];
      const reach = Math.min(distanceOf(upper), distanceOf(lower));
      const yAtReach = (home: Home, row = 0): number => row + ((home.y - row) * reach) / distanceOf(home);
      if (yAtReach(upper, rows[index - 1]) <= yAtReach(lower, rows[index])) continue;
      order.splice(index - 1, 2, lower, upper);
      rows = spread();
    }
  return (home) => rows[order.indexOf(home)] ?? 0;
}

/**
 * Seats the labels that one layer adds to a model. `earlier` has the labels that still show from the layers before, which
 * keep their seats, with their points as they lie in this layer.
 */
export function seatsBeside(homes: readonly Home[], earlier: readonly (Home & Seat)[] = []): Seat[] {
  const sides = sidesOf(homes, earlier);
  return homes.map((home, index) => {
    const side = sides[index] ?? 'left';
    const seated = earlier.filter((other) => other.side === side);
    const rowOf = rowsAmong([...seated, ...homes.filter((_, other) => sides[other] === side)], side);
    const row = rowOf(home);
    const above = Math.max(...seated.flatMap((other) => (rowOf(other) <= row ? other.rank : [])));
    const below = Math.min(...seated.flatMap(({ rank }) => (rank > above ? rank : [])));
    // A rank outside the gap between those two is squeezed into its end, in a way that keeps the order of several.
    const reach = Math.min(GAP, (below - above) / 4);
    const [least, most] = [above + reach, below - reach];
    const excess = row - within(row, least, most);
    return { side, rank: row - excess + (reach * excess) / (1 + Math.abs(excess)) };
  });
}

/** Returns the least y for each label, from the top down, that is no less than its start and is clear of those above. */
function pushedDown(starts: readonly number[], distance: (upper: number, lower: number) => number): number[] {
  const ys: number[] = [];
  for (const [lower, start] of starts.entries())
    ys.push(ys.reduce((y, above, upper) => Math.max(y, above + distance(upper, lower)), start));
  return ys;
}

function pushedUp(starts: readonly number[], distance: (upper: number, lower: number) => number): number[] {
  const last = starts.length - 1;
  const mirrored = pushedDown(starts.map((y) => -y).reverse(), (lower, upper) => distance(last - upper, last - lower));
  return mirrored.map((y) => -y).reverse();
}

/** Returns each label's area, in the order of the wishes. */
export function placeLabels(wishes: readonly Wish[]): PlacedLabel[] {
  const ranked = wishes.toSorted((a, b) => a.rank - b.rank);
  const lefts = ranked.map(({ side, edge, width, room }) =>
    within(side === 'left' ? edge - width : edge, room.x, room.x + room.width - width),
  );
  const fullDistance = (upper: number, lower: number): number => {
    const [a, b] = [ranked[upper] as Wish, ranked[lower] as Wish];
    const [aLeft = 0, bLeft = 0] = [lefts[upper], lefts[lower]];
    const apart = Math.max(0, aLeft - bLeft - b.width - GAP, bLeft - aLeft - a.width - GAP);
    const absence = 1 - Math.min(a.presence, b.presence);
    return (a.height + b.height) / 2 + GAP - SLOPE * apart - absence ** 4;
  };
  const top = Math.min(...ranked.map(({ room }) => room.y));
  const bottom = Math.max(...ranked.map(({ room }) => bottomOf(room)));
  const packed = pushedDown(
    ranked.map(({ height }) => height / 2),
    fullDistance,
  );
  const scale = Math.min(
    1,
    (bottom - top) / Math.max(...ranked.map(({ height }, index) => (packed[index] ?? 0) + height / 2)),
  );
  const distance = (upper: number, lower: number): number => {
    const full = fullDistance(upper, lower);
    return full > 0 ? full * scale : full;
  };
  const highest = pushedDown(
    ranked.map(({ height }) => top + (height * scale) / 2),
    distance,
  );
  const lowest = pushedUp(
    ranked.map(({ height }) => bottom - (height * scale) / 2),
    distance,
  );
  const wished = ranked.map(({ y, height, room }, index) =>
    within(within(y, room.y + height / 2, bottomOf(room) - height / 2), highest[index] ?? 0, lowest[index] ?? 0),
  );
  // Both arrangements keep the labels apart, and so does their mean, which shares the pushing between the two directions.
  const [down, up] = [pushedDown(wished, distance), pushedUp(wished, distance)];
  return wishes.map((wish) => {
    const index = ranked.indexOf(wish);
    const [width, height] = [wish.width * scale, wish.height * scale];
    const x = (lefts[index] ?? 0) + (wish.side === 'left' ? wish.width - width : 0);
    return { x, y: ((down[index] ?? 0) + (up[index] ?? 0) - height) / 2, width, height, scale };
  });
}
