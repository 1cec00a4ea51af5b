/** Auto-run from start to end, worked out in advance. */
import type { Picture } from '../../schema/show/show.ts';
import { momentAt } from './moment.ts';
import { showSecondsAt, type TimedShow, type TimelineState } from './state.ts';
import { durationFrom } from './steps/steps.ts';
import { stepLabel } from './steps/when.ts';
import { advance, dueAt, start } from './timeline.ts';

/** A stretch in which the timeline's state does not change. */
export interface Stretch {
  readonly state: TimelineState;
  readonly from: number;
  readonly to: number;
}

const SLACK_SECONDS = 0.02;
const MOST_STRETCHES = 1_000_000;

/** Without `seconds`, it ends when the last step has had its time, or the show comes round to a step again. */
export function runOf(timedShow: TimedShow, seconds?: number): Stretch[] {
  const { show, stepSeconds } = timedShow;
  const stretches: Stretch[] = [];
  const seen = new Set<string>();
  let { state } = start(timedShow, true, 0);
  let [from, stepEnd] = [0, 0];
  for (let label = ''; stretches.length < MOST_STRETCHES; ) {
    if (label !== stepLabel(state.step)) {
      label = stepLabel(state.step);
      if (seen.has(label) && seconds === undefined) break;
      seen.add(label);
      stepEnd = from + durationFrom(show, state.step, stepSeconds, state.clocks, showSecondsAt(state, from));
    } else if (seconds === undefined && from >= stepEnd) break;
    const due = dueAt(timedShow, state);
    const isLast = seconds === undefined ? due > stepEnd + SLACK_SECONDS : due >= seconds;
    stretches.push({ state, from, to: isLast ? (seconds ?? stepEnd) : due });
    if (isLast) break;
    [from, { state }] = [due, advance(timedShow, state, due)];
  }
  return stretches;
}

/** A picture's time on the screen, for as long as its movie's clock runs on unbroken. */
export interface Airing {
  readonly picture: Picture;
  readonly from: number;
  to: number;
  /** The movie's clock at `from`. */
  readonly clockSeconds: number;
}

export function airingsOf({ show }: TimedShow, stretches: readonly Stretch[]): Airing[] {
  const airings: Airing[] = [];
  let before: Airing[] = [];
  for (const { state, from, to } of stretches) {
    const { objects, running } = momentAt(show, state, from);
    const now: Airing[] = [];
    for (const { object: picture, motionSeconds } of running ? objects : []) {
      if (picture.kind !== 'picture' || picture.left.kind !== 'image') continue;
      const carried = before.find(
        (airing) =>
          airing.picture === picture && Math.abs(airing.clockSeconds + from - airing.from - motionSeconds) < 1e-6,
      );
      const airing = carried ?? { picture, from, to, clockSeconds: motionSeconds };
      airing.to = to;
      if (!carried) airings.push(airing);
      now.push(airing);
    }
    before = now;
  }
  return airings;
}
