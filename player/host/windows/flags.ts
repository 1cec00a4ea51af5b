import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';
import type { Variables } from '../util/variables.ts';

/** These flags apply both to a window and to headless drawing. */
const DRAWING_FLAGS = [
  '--autoplay-policy=no-user-gesture-required',
  // Without this, a machine with no GPU has no WebGL. docs/security.md explains what is "unsafe" about it.
  '--enable-unsafe-swiftshader',
  '--force-color-profile=srgb',
  // The page talks only to the host, and looking for a proxy can take seconds.
  '--no-proxy-server',
];

/** Chromium's sandbox refuses to start as root. */
export function canSandbox(): boolean {
  return process.getuid?.() !== 0;
}

/** An AppImage's own start script adds `--no-sandbox` on a system that denies user namespaces, as Ubuntu 24.04 does. */
export function sandboxProblem(switches: readonly string[]): Problem | null {
  if (!switches.includes('--no-sandbox') || !canSandbox()) return null;
  return {
    code: 'no-sandbox',
    severity: 'warning',
    message: "The app runs without Chromium's sandbox",
    advice: 'Open only shows that you trust, or allow user namespaces and start it without --no-sandbox.',
  };
}

/** Splits the text at spaces, except within quotes. */
export function splitFlags(text: string): string[] {
  return (text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((flag) => flag.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** The user's flags come last, so that they win. */
export function browserFlags(own: readonly string[], environment: Variables): string[] {
  return [...DRAWING_FLAGS, ...own, ...splitFlags(environment.P3D_BROWSER_FLAGS ?? '')];
}
