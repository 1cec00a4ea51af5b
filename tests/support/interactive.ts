import { onTestFinished } from 'vitest';
import { type DeskOptions, InteractiveHost } from '../../player/host/interactive/interactive-host.ts';
import { newPage, type ShowOptions, screenshot } from './browser.ts';
import { writeFolder } from './shows.ts';

/**
 * Starts the player as `p3d` does, but with a headless page in place of its window. If `show` is null, the page shows
 * the start screen.
 */
export async function openInteractive(show: string | null, options: ShowOptions & DeskOptions = {}) {
  const problems = [];
  const environment = { PATH: process.env.PATH, XDG_STATE_HOME: writeFolder(), ...options.environment };
  const interactive = await InteractiveHost.start({
    onProblem: (problem) => problems.push(problem),
    hasStartScreen: !show,
    ...options,
    environment,
  });
  onTestFinished(() => interactive.close());
  if (show) await interactive.open(show);
  const page = await newPage({ width: 640, height: 512, ...options });
  const pageErrors: string[] = [];
  page.context().on('weberror', (error) => pageErrors.push(error.error().message));
  await options.beforeLoad?.(page);
  await page.goto(interactive.url);
  const at = (step: string, on = page) => on.waitForSelector(`[data-step="${step}"]`);
  if (show) await at('1.1');
  return {
    interactive,
    page,
    problems,
    pageErrors,
    at,
    pixels: () => screenshot(page),
    async press(...keys: string[]) {
      for (const key of keys) await page.keyboard.press(key);
    },
  };
}
