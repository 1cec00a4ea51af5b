import type { Work } from '../../../protocol/events.ts';
import { fileNameOf } from '../../util/location.ts';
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

interface Progress {
  /** `fraction` is null if the size of the task is not known. */
  report(verb: string, fraction: number | null): void;
  end(): void;
}

/** Reports the progress of the work on one file, each time that its verb or its percentage changes. */
export function progressOf({ location }: { location: string }, onWork: (work: Work) => void): Progress {
  const name = fileNameOf(location);
  let last: Work | null = null;
  return {
    report(verb, fraction) {
      const percent = fraction === null ? null : Math.min(99, Math.floor(fraction * 100));
      const text = `${verb} ${name}`;
      if (last?.text === text && last.percent === percent) return;
      last = { id: location, text, percent, done: false };
      onWork(last);
    },
    end: () => last && onWork({ ...last, percent: null, done: true }),
  };
}
