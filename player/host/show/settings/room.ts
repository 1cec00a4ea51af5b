/** What a display description means for the host: the slide's size, and the windows' places. */

import type { Displays } from '../../../protocol/displays.ts';
import type { Settings } from '../../../protocol/messages.ts';
import type { Placement } from '../../windows/screens.ts';

/** `-s` beats the description's slide, which keeps the show's shape unless it has a width. */
export function inRoom(settings: Settings, displays: Displays | undefined, slideIsGiven: boolean): Settings {
  if (!displays?.slide || slideIsGiven) return { ...settings, displays };
  const { center, height, width } = displays.slide;
  const shape = settings.slide.width / settings.slide.height;
  return {
    ...settings,
    displays,
    slide: { width: width ?? height * shape, height, distance: center[1] - displays.head[1] },
  };
}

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
