/** Works out a whole auto-run in advance, so that video export knows what to draw and which sounds to mix. */
import type { Picture } from '../../schema/show/show.ts';
import { momentAt } from './moment.ts';
import { showSecondsAt, type TimedShow, type TimelineState } from './state.ts';
import { durationFrom } from './steps/steps.ts';
import { stepLabel } from './steps/when.ts';
import { advance, dueAt, start } from './timeline.ts';

/** An interval in which the timeline's state does not change. Times are in seconds from the start of the run. */
interface StateInterval {
  readonly state: TimelineState;
  readonly from: number;
  readonly to: number;
}

const SLACK_SECONDS = 0.02;
const MAX_INTERVALS = 1_000_000;

/**
 * Returns the intervals of an auto-run that lasts `seconds`. Without `seconds`, the run ends when the last step's
 * duration is over, or when the show returns to a step that it has already shown.
 */
export function autoRunSchedule(timedShow: TimedShow, seconds?: number): StateInterval[] {
  const { show, stepSeconds } = timedShow;
  const intervals: StateInterval[] = [];
  const seen = new Set<string>();
  let { state } = start(timedShow, true, 0);
  let [from, stepEnd] = [0, 0];
  for (let label = ''; intervals.length < MAX_INTERVALS; ) {
    if (label !== stepLabel(state.step)) {
      label = stepLabel(state.step);
      if (seen.has(label) && seconds === undefined) break;
      seen.add(label);
      stepEnd = from + durationFrom(show, state.step, stepSeconds, state.clocks, showSecondsAt(state, from));
    } else if (seconds === undefined && from >= stepEnd) break;
    const due = dueAt(timedShow, state);
    const isLast = seconds === undefined ? due > stepEnd + SLACK_SECONDS : due >= seconds;
    intervals.push({ state, from, to: isLast ? (seconds ?? stepEnd) : due });
    if (isLast) break;
    [from, { state }] = [due, advance(timedShow, state, due)];
  }
  return intervals;
}

/** An interval in which a picture is on screen and its movie clock runs without a break. */
export interface PlayInterval {
  readonly picture: Picture;
  readonly from: number;
  to: number;
  /** The time on the movie's clock at `from`. */
  readonly clockSeconds: number;
}

/** Lists when each picture that might be a movie plays. Only the file can say whether it really is one. */
export function playIntervalsOf({ show }: TimedShow, intervals: readonly StateInterval[]): PlayInterval[] {
  const playIntervals: PlayInterval[] = [];
  let before: PlayInterval[] = [];
  for (const { state, from, to } of intervals) {
    const { objects, running } = momentAt(show, state, from);
    const now: PlayInterval[] = [];
    for (const { object: picture, motionSeconds } of running ? objects : []) {
      if (picture.kind !== 'picture' || picture.left.kind !== 'image') continue;
      const continued = before.find(
        (interval) =>
          interval.picture === picture && Math.abs(interval.clockSeconds + from - interval.from - motionSeconds) < 1e-6,
      );
      const interval = continued ?? { picture, from, to, clockSeconds: motionSeconds };
      interval.to = to;
      if (!continued) playIntervals.push(interval);
      now.push(interval);
    }
    before = now;
  }
  return playIntervals;
}
