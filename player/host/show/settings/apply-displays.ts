/** What a display description means for the host: the slide's size, and the windows' places. */

import type { Displays } from '../../../protocol/displays.ts';
import type { Settings } from '../../../protocol/session.ts';

/** `-s` beats the description's slide, which keeps the show's shape unless it has a width. */
export function applyDisplays(settings: Settings, displays: Displays | undefined, slideIsGiven: boolean): Settings {
  if (!displays?.slide || slideIsGiven) return { ...settings, displays };
  const { center, height, width } = displays.slide;
  const shape = settings.slide.width / settings.slide.height;
  return {
    ...settings,
    displays,
    slide: { width: width ?? height * shape, height, distance: center[1] - displays.head[1] },
  };
}
