/** Decides which part of the desktop a window gets, in either shell. Lengths are in the desktop's pixels. */
import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';
import { counted } from '../util/problems.ts';

export interface WindowRectangle {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** Where the user has asked for a window to be. */
export interface WindowPlacement {
  /** The position counts from the corner of `screen`, or of the desktop. Without this, the window fills the screen. */
  readonly rectangle?: WindowRectangle;
  /** Screens count from 0: the main screen first, then the rest from left to right. */
  readonly screen?: number;
  /** The window covers that screen and the next, for split stereo on two projectors. */
  readonly span?: boolean;
  /** If there is no `rectangle`, the window takes the middle of the screen rather than all of it. */
  readonly windowed?: boolean;
}

/** Returns whether a flag or a display file says where the window goes. */
export function isPlaced({ rectangle, screen, span }: WindowPlacement): boolean {
  return rectangle !== undefined || screen !== undefined || span === true;
}

export interface Screen extends WindowRectangle {
  readonly isPrimary: boolean;
}

/** Where a window will be, given the screens that really exist. */
export interface PlacementPlan {
  readonly bounds: WindowRectangle;
  /** This is true if the bounds are exactly those of one screen. */
  readonly fullScreen: boolean;
  readonly problem: Problem | null;
}

function union(a: WindowRectangle, b: WindowRectangle): WindowRectangle {
  const [left, top] = [Math.min(a.left, b.left), Math.min(a.top, b.top)];
  const [right, bottom] = [Math.max(a.left + a.width, b.left + b.width), Math.max(a.top + a.height, b.top + b.height)];
  return { left, top, width: right - left, height: bottom - top };
}

/** `screens` must hold at least one screen, and may be in any order. */
export function planPlacement(
  { rectangle, screen, span, windowed }: WindowPlacement,
  screens: readonly Screen[],
): PlacementPlan {
  const ordered = screens.toSorted(
    (a, b) => Number(b.isPrimary) - Number(a.isPrimary) || a.left - b.left || a.top - b.top,
  );
  const index = ordered[screen ?? 0] ? (screen ?? 0) : 0;
  const chosen = ordered[index] as Screen;
  const second = span ? (ordered[index + 1] ?? ordered[index - 1]) : undefined;
  const corner = screen === undefined ? { left: 0, top: 0 } : chosen;
  const whole = second ? union(chosen, second) : windowed && !span ? middleOf(chosen) : chosen;
  const { left, top, width, height } = rectangle
    ? { ...rectangle, left: corner.left + rectangle.left, top: corner.top + rectangle.top }
    : whole;
  const missing = index !== (screen ?? 0) ? `screen ${screen}` : span && !second ? 'second screen to span' : null;
  return {
    bounds: { left, top, width, height },
    fullScreen: screens.some(
      (each) => each.left === left && each.top === top && each.width === width && each.height === height,
    ),
    problem:
      missing === null
        ? null
        : {
            code: 'no-such-screen',
            severity: 'warning',
            message: `There is no ${missing}: this display has ${counted(screens.length, 'screen')}, so the first is used`,
            advice: 'Screens count from 0.',
          },
  };
}

/** Returns the middle part of a screen that the audience's window leaves free, or null if none is free. */
export function presenterBounds(audience: WindowRectangle, screens: readonly Screen[]): WindowRectangle | null {
  const free = screens.filter((screen) => !containsCenterOf(screen, audience) && !containsCenterOf(audience, screen));
  const screen = free.find(({ isPrimary }) => isPrimary) ?? free[0];
  return screen ? middleOf(screen) : null;
}

/** Returns whether the centre of the second rectangle lies within the first. */
export function containsCenterOf(screen: WindowRectangle, { left, top, width, height }: WindowRectangle): boolean {
  const [x, y] = [left + width / 2 - screen.left, top + height / 2 - screen.top];
  return x >= 0 && x < screen.width && y >= 0 && y < screen.height;
}

/** Returns a centred rectangle with three quarters of the width and of the height. */
export function middleOf({ left, top, width, height }: WindowRectangle): WindowRectangle {
  const [across, down] = [Math.round(width / 8), Math.round(height / 8)];
  return { left: left + across, top: top + down, width: width - 2 * across, height: height - 2 * down };
}
