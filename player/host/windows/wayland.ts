/**
 * On Wayland a program cannot place its windows, so a window that has to be placed goes through Xwayland (Electron's
 * documentation of `BrowserWindow`, "Platform notices"). This holds for Chromium too.
 */
import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';
import type { Variables } from '../util/variables.ts';
import { isPlaced, type WindowPlacement } from './screens.ts';

function isPlacedOnWayland(placement: WindowPlacement, { XDG_SESSION_TYPE, WAYLAND_DISPLAY }: Variables): boolean {
  return process.platform === 'linux' && isPlaced(placement) && (XDG_SESSION_TYPE === 'wayland' || !!WAYLAND_DISPLAY);
}

/** These flags work only on the real command line, because they are read before any script runs. */
export function xwaylandFlags(placement: WindowPlacement, environment: Variables): string[] {
  return isPlacedOnWayland(placement, environment) && environment.DISPLAY ? ['--ozone-platform=x11'] : [];
}

export function waylandProblem(placement: WindowPlacement, environment: Variables): Problem | null {
  if (!isPlacedOnWayland(placement, environment) || environment.DISPLAY) return null;
  return {
    code: 'cannot-place-window',
    severity: 'warning',
    message: 'Wayland does not let the player place its window, and there is no Xwayland',
    advice: "Install Xwayland, or place the window with the desktop's own rules.",
  };
}
