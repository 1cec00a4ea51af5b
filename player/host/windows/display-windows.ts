import type { Displays } from '../../protocol/displays.ts';
import type { WindowPlacement } from './screens.ts';

/** Returns the placement of each window of a `--displays` file. By default, window N fills screen N. */
export function placementsOf({ windows }: Displays): WindowPlacement[] {
  return windows.map(({ position, size, screen }, index) =>
    position
      ? { rectangle: { left: position[0], top: position[1], ...size }, screen: screen ?? undefined }
      : { screen: screen ?? index },
  );
}

/** What one of the windows after the first shows, and where it goes. */
export interface SideWindowPage {
  readonly hostUrl: string;
  readonly url: string;
  readonly placement: WindowPlacement;
}

/** Lists the windows after the first. Their pages follow the first window's page. */
export function sideWindowsOf(hostUrl: string, displays: Displays | undefined): SideWindowPage[] {
  return (displays ? placementsOf(displays) : [])
    .map((placement, index) => ({ hostUrl, url: `${hostUrl}?window=${index}`, placement }))
    .slice(1);
}
