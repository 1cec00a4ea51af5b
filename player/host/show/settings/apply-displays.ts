import type { Displays } from '../../../protocol/displays.ts';
import type { Settings } from '../../../protocol/session.ts';

/**
 * Adds a display description to the settings, and takes the slide's size and distance from it unless `-s` gave them. If
 * the description gives no width, the slide keeps the show's aspect ratio.
 */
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
