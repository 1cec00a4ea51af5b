import { now } from '../../../playback/clock.ts';
import { element, iconButton } from '../../dom/elements.ts';
import { icon } from '../../dom/icons.ts';

function elapsedText(seconds: number): string {
  const two = (count: number): string => String(Math.floor(count)).padStart(2, '0');
  return `${seconds >= 3600 ? `${Math.floor(seconds / 3600)}:` : ''}${two((seconds / 60) % 60)}:${two(seconds % 60)}`;
}

/** Creates the presenter's stopwatch, which can be paused and reset, with the time of day beside it. */
export function createStopwatch(): HTMLElement {
  const elapsed = element('b', { class: 'elapsed', role: 'timer', 'aria-label': 'Elapsed time' });
  const clock = element('time', { 'aria-label': 'Time of day' });
  let beganAt = now();
  let pausedAt: number | null = null;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function tick(): void {
    const seconds = (pausedAt ?? now()) - beganAt;
    elapsed.textContent = elapsedText(seconds);
    clock.textContent = new Date().toLocaleTimeString(undefined, { hour: 'numeric', minute: '2-digit' });
    clearTimeout(timer);
    timer = setTimeout(tick, (pausedAt === null ? 1 - (seconds % 1) : 1) * 1000);
  }
  const pause = iconButton('pause', 'Hold the timer', () => {
    if (pausedAt !== null) beganAt += now() - pausedAt;
    pausedAt = pausedAt === null ? now() : null;
    pause.ariaPressed = `${pausedAt !== null}`;
    pause.replaceChildren(icon(pausedAt === null ? 'pause' : 'play'));
    tick();
  });
  const reset = iconButton('restart', 'Reset the timer', () => {
    beganAt = pausedAt ?? now();
    tick();
  });
  tick();
  return element('div', { class: 'stopwatch' }, elapsed, pause, reset, clock);
}
