import type { Browser } from 'playwright-core';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { causeOf } from '../util/problems.ts';
import type { Variables } from '../util/variables.ts';
import { findBrowser } from './find-browser.ts';
import { browserFlags, canSandbox } from './flags.ts';

/**
 * Chromium loads these two pop-ups of its address bar for every page, even without a window. They take about a second
 * of processor time, which is more than a simple slide takes to draw.
 */
const SLOW_FEATURES = ['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup'];

/**
 * Playwright disables these features itself. Chromium obeys only the last `--disable-features`, which is ours, so they
 * are repeated. A test holds this list against the installed Playwright's.
 */
const FEATURES_PLAYWRIGHT_DISABLES = [
  'AimEnabled',
  'AvoidCorsURLLoaderRestartOnRedirect',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsFirstBalancedModeAutoEnable',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'PreconnectToSearch',
  'SuppressFullscreenFromUnfocusedView',
  'TcpPortRandomizationWin',
  'ThirdPartyStoragePartitioning',
  'msEdgeUpdateLaunchServicesPreferredVersion',
  'msForceBrowserSignIn',
];

const HEADLESS_FLAGS = [`--disable-features=${[...FEATURES_PLAYWRIGHT_DISABLES, ...SLOW_FEATURES].join(',')}`];

/** Starts the installed browser without a window, controlled by Playwright. Rejects with a `ProblemError`. */
export async function launchHeadless(environment: Variables = process.env): Promise<Browser> {
  const executablePath = findBrowser(environment);
  const { chromium } = await import('playwright-core');
  try {
    return await chromium.launch({
      executablePath,
      args: browserFlags(HEADLESS_FLAGS, environment),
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
