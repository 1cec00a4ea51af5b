import type { Displays } from '../../protocol/displays.ts';
import type { Placement } from './screens.ts';

export function placementsOf({ windows }: Displays): Placement[] {
  return windows.map(({ position, size, screen }, index) =>
    position
      ? { rectangle: { left: position[0], top: position[1], ...size }, screen: screen ?? undefined }
      : { screen: screen ?? index },
  );
}

/** The windows after the first, whose pages follow the first's. */
export function sideWindowsOf(
  hostUrl: string,
  displays: Displays | undefined,
): { url: string; placement: Placement }[] {
  return (displays ? placementsOf(displays) : [])
    .map((placement, index) => ({ url: `${hostUrl}?window=${index}`, placement }))
    .slice(1);
}
