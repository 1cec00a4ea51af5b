import { join } from 'node:path';
import * as v from 'valibot';
import { StateFile } from '../util/stored/state-file.ts';
import {
  containsCenterOf,
  isPlaced,
  type PlacementPlan,
  planPlacement,
  type Screen,
  type WindowPlacement,
} from './screens.ts';

const Coordinate = v.pipe(v.number(), v.integer());
const Length = v.pipe(v.number(), v.integer(), v.minValue(1));

const WindowState = v.object({
  /** These are the bounds that the window last had when it was neither full screen nor maximised. */
  bounds: v.object({ left: Coordinate, top: Coordinate, width: Length, height: Length }),
  fullScreen: v.boolean(),
  maximized: v.boolean(),
});
type WindowState = v.InferOutput<typeof WindowState>;

export interface WindowPlan extends PlacementPlan {
  readonly maximized: boolean;
  /**
   * The window covers several screens. It has no frame and lies above the task bar, because a full-screen window cannot
   * cover more than one.
   */
  readonly spans: boolean;
}

/** Returns `window.json`, in which the desktop app remembers where the user left its window. */
export function windowStateFile(stateFolder: string): StateFile<WindowState> {
  return new StateFile(join(stateFolder, 'window.json'), 1, WindowState);
}

/**
 * Plans a window of the desktop app. A placement from the command line wins. Otherwise the window opens where it was
 * left, if that place is still on a screen.
 */
export function planWindow(
  placement: WindowPlacement,
  lastState: WindowState | null,
  screens: readonly Screen[],
): WindowPlan {
  const { windowed } = placement;
  const asked = isPlaced(placement);
  if (!asked && lastState && screens.some((each) => containsCenterOf(each, lastState.bounds))) {
    return { ...lastState, fullScreen: lastState.fullScreen || !windowed, spans: false, problem: null };
  }
  const plan = planPlacement({ ...placement, windowed: windowed && !asked }, screens);
  const covered = screens.filter((each) => containsCenterOf(plan.bounds, each)).length;
  return { ...plan, maximized: false, spans: covered > 1 };
}
