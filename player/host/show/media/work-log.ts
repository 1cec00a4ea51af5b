import type { Work } from '../../../protocol/events.ts';
import { printable } from '../../util/problems.ts';

const PERCENT_PER_LINE = 20;

/**
 * Returns a function that prints the progress of a long task. It prints a few complete lines rather than redrawing one,
 * so the output suits a log file as well as a terminal.
 */
export function createWorkLog(print: (line: string) => void = console.error): (work: Work) => void {
  const stages = new Map<string, string>();
  return ({ id, text, percent, done }) => {
    if (done) return void stages.delete(id);
    const stage = `${text} ${Math.floor((percent ?? 0) / PERCENT_PER_LINE)}`;
    if (stages.get(id) === stage) return;
    stages.set(id, stage);
    print(printable(`p3d: ${text}${percent ? `: ${percent}%` : ''}`));
  };
}
