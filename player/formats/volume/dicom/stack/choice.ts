/** Chooses the series that a show's options ask for. */
import { type Problem, ProblemError } from '../../../../../schema/diagnostics/diagnostic.ts';
import type { Slice } from '../header/slices.ts';
import { NOTES } from '../notes.ts';
import type { Stack } from './series.ts';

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

/** `stacks` are in the order of their ranks. Throws if the options name a rank that is not there. */
export function chooseStack(stacks: readonly Stack[], options: string): { stack: Stack; notes: Problem[] } {
  const asked = /(?:^|[\s,;])series\s*=\s*([^\s,;]*)/i.exec(options)?.[1];
  const rank = Number(asked ?? 1);
  const stack = stacks[rank - 1];
  if (!stack) {
    throw new ProblemError(
      'volume-series',
      `The options ask for a series that the scan does not have. By size, it has ${sizesOf(stacks)}.`,
      `Give series a number from 1 to ${stacks.length}, such as options="series=1".`,
    );
  }
  const isChosenForUser = stacks.length > 1 && asked === undefined;
  return { stack, notes: isChosenForUser ? [NOTES.series(stacks.length, sizesOf(stacks))] : [] };
}
