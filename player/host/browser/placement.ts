import type { DevToolsPipe } from './devtools.ts';

export interface Rectangle {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface Placement {
  /** From the corner of `screen`. Without it the window fills the screen. */
  readonly rectangle?: Rectangle;
  /** From 0. */
  readonly screen?: number;
}

export function placementFlags({ rectangle }: Placement): string[] {
  if (!rectangle) return ['--start-fullscreen'];
  const { left, top, width, height } = rectangle;
  return [`--window-position=${left},${top}`, `--window-size=${width},${height}`];
}

export async function placeWindow(_devTools: DevToolsPipe, _placement: Placement, _url: string): Promise<null> {
  return null;
}

export async function toggleFullScreen(_devTools: DevToolsPipe): Promise<void> {}
