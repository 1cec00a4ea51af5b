/** Chooses the series that a show's options ask for. */

import { type Problem, ProblemError } from '../../../../../schema/diagnostics/diagnostic.ts';
import { optionIn } from '../../common/options.ts';
import type { Slice } from '../header/slices.ts';
import { NOTES } from './notes.ts';
import { type Stack, stacksOf } from './series.ts';

const MOST_LISTED = 8;

/** Lists the ranks with their sizes, such as `1: 512 × 512 × 300; 2 to 4: 512 × 512 × 1`. */
function sizesOf(stacks: readonly Stack[]): string {
  const sizes = stacks.map((stack) => {
    const { columns, rows } = (stack[0] as Slice).area;
    return `${columns} × ${rows} × ${stack.length}`;
  });
  const starts = [...sizes.keys()].filter((index) => sizes[index] !== sizes[index - 1]);
  const runs = starts.map((start, run) => {
    const end = starts[run + 1] ?? sizes.length;
    return `${end > start + 1 ? `${start + 1} to ${end}` : end}: ${sizes[start]}`;
  });
  return [...runs.slice(0, MOST_LISTED), ...(runs.length > MOST_LISTED ? ['and smaller ones'] : [])].join('; ');
}

export interface Choice {
  readonly stack: Stack;
  readonly notes: readonly Problem[];
  /** This tells how to choose another series, for when this one cannot be read. It is empty if there is no other. */
  readonly advice: string;
}

/** Some anonymisers give each file a series of its own. Returns the stacks without regard to series, if that is so. */
function joinedStacks(slices: readonly Slice[]): Stack[] | null {
  if (slices.length < 3 || new Set(slices.map(({ seriesUid }) => seriesUid)).size < slices.length) return null;
  const stacks = stacksOf(slices.map((slice) => ({ ...slice, seriesUid: '' })));
  const [largest = []] = stacks;
  return largest.length > 2 && largest[0]?.position ? stacks : null;
}

/** Throws if the options name a rank that is not there. */
export function chooseStack(slices: readonly Slice[], options: string): Choice {
  const joined = joinedStacks(slices);
  const stacks = joined ?? stacksOf(slices);
  const sizes = sizesOf(stacks);
  const asked = optionIn(options, 'series');
  const stack = stacks[Number(asked ?? 1) - 1];
  if (!stack) {
    throw new ProblemError(
      'volume-options',
      `The options ask for a series that the scan does not have. By size, it has ${sizes}.`,
      `Give series a number from 1 to ${stacks.length}, such as options="series=1".`,
    );
  }
  const notes = joined ? [NOTES.joined] : [];
  if (stacks.length === 1) return { stack, notes, advice: '' };
  if (asked === undefined) notes.push(NOTES.series(stacks.length, sizes));
  return { stack, notes, advice: `Or choose another series by its rank, as in options="series=2". They are ${sizes}.` };
}
