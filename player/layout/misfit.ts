import type { Problem } from '../../schema/diagnostics/diagnostic.ts';
import type { RichText } from '../../schema/show/show.ts';
import type { Place } from './parts.ts';
import { MIN_SCALE } from './text-stack.ts';

/** Returns the warning for a text that does not fit its place. The page and `p3d check` both give it. */
export function misfitProblem({ role, placement }: RichText, misfit: NonNullable<Place['misfit']>): Problem {
  const start = `This ${role === 'body' ? 'text' : role} does not fit its ${placement.box ? 'box' : 'place'}, even at ${MIN_SCALE * 100}% of its size`;
  const [message, advice] =
    misfit === 'tall'
      ? [`${start}, so its end is cut off`, 'Shorten it, or move some of it to a new slide or a <clean_layer>.']
      : [`${start}: some code, a table or a formula in it is too wide`, 'Break the long lines, or give it more width.'];
  return { code: 'text-does-not-fit', severity: 'warning', message, advice };
}
