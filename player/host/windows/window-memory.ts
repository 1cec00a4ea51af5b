import { join } from 'node:path';
import { isBoolean, shaped } from '../util/shapes.ts';
import { StateFile } from '../util/stored/state-file.ts';
import { holds, type Placement, type Plan, planPlacement, type Rectangle, type Screen } from './screens.ts';

export interface Remembered {
  /** When it was last neither full screen nor maximised. */
  readonly bounds: Rectangle;
  readonly fullScreen: boolean;
  readonly maximized: boolean;
}

export interface WindowPlan extends Plan {
  readonly maximized: boolean;
  /** With no frame, and above the task bar: a full screen cannot reach over two displays. */
  readonly spans: boolean;
}

const isSide = (value: unknown): boolean => Number.isInteger(value) && (value as number) > 0;
const isRemembered = shaped({
  bounds: shaped({ left: Number.isInteger, top: Number.isInteger, width: isSide, height: isSide }),
  fullScreen: isBoolean,
  maximized: isBoolean,
});

export function windowMemory(stateFolder: string): StateFile<Remembered> {
  return new StateFile(join(stateFolder, 'window.json'), 1, isRemembered);
}

/** Flags come first. Else the window is where it was left, if that place is still on a screen. */
export function planWindow(
  placement: Placement,
  remembered: Remembered | null,
  screens: readonly Screen[],
): WindowPlan {
  const { rectangle, screen, span, windowed } = placement;
  const asked = rectangle !== undefined || screen !== undefined || span;
  if (!asked && remembered && screens.some((each) => holds(each, remembered.bounds))) {
    return { ...remembered, fullScreen: remembered.fullScreen || !windowed, spans: false, problem: null };
  }
  const plan = planPlacement({ ...placement, windowed: windowed && !asked }, screens);
  const covered = screens.filter((each) => holds(plan.bounds, each)).length;
  return { ...plan, maximized: false, spans: covered > 1 };
}
