import type { Browser } from 'playwright-core';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { causeOf } from '../util/problems.ts';
import type { Variables } from '../util/variables.ts';
import { findBrowser } from './find-browser.ts';
import { browserFlags, canSandbox } from './flags.ts';

/** Starts the installed browser without a window, controlled by Playwright. Rejects with a `ProblemError`. */
export async function launchHeadless(environment: Variables = process.env): Promise<Browser> {
  const executablePath = findBrowser(environment);
  const { chromium } = await import('playwright-core');
  try {
    return await chromium.launch({
      executablePath,
      args: browserFlags([], environment),
      chromiumSandbox: canSandbox(),
    });
  } catch (error) {
    const noSandbox = /sandboxing failed|No usable sandbox/i.test(String(error));
    throw new ProblemError(
      'browser-failed',
      `${executablePath} did not start: ${noSandbox ? 'this system does not let it use its sandbox' : causeOf(error)}`,
      noSandbox
        ? 'Allow user namespaces or, for shows that you trust, set P3D_BROWSER_FLAGS=--no-sandbox.'
        : 'Check P3D_BROWSER_FLAGS, or name another Chromium, Chrome or Edge in P3D_BROWSER.',
    );
  }
}
