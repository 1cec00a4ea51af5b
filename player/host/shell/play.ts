import { InteractiveHost } from '../interactive/interactive-host.ts';
import { printProblem } from '../util/problems.ts';
import { waylandProblem } from '../windows/wayland.ts';
import type { PlayRequest } from './play-request.ts';
import type { Shell } from './shell.ts';
import { SideWindows } from './side-windows.ts';

/** Plays in the shell's windows until the user or the system ends it, and returns the exit status. */
export async function play(shell: Shell, request: PlayRequest): Promise<number> {
  const { location, flags, placement } = request;
  const unplaceable = waylandProblem(placement, process.env);
  if (unplaceable) printProblem(unplaceable);
  if (!flags.kiosk || location === undefined) return playInteractively(shell, request);
  const { playKiosk } = await import('./kiosk.ts');
  await playKiosk(shell, location, flags, placement);
  return 0;
}

async function playInteractively(shell: Shell, request: PlayRequest): Promise<number> {
  const { location, flags, watch } = request;
  const window = await shell.prepareMainWindow(request);
  const interactive = await InteractiveHost.start({
    flags,
    watch,
    playerCommand: shell.playerCommand,
    hasStartScreen: location === undefined,
    ...window.hostOptions,
  });
  const sideWindows = new SideWindows(shell);
  try {
    return await window.run(interactive, () => sideWindows.open(interactive.host.url, flags.displays));
  } finally {
    await sideWindows.close();
    await window.close?.();
    await interactive.close();
  }
}
