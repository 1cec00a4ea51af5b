import type { Variables } from '../util/variables.ts';

/** For the window and for headless drawing alike. */
const DRAWING_FLAGS = [
  '--autoplay-policy=no-user-gesture-required',
  // Without it there is no WebGL where there is no GPU. docs/security.md tells what is "unsafe" in it.
  '--enable-unsafe-swiftshader',
  '--force-color-profile=srgb',
  // The page talks only to the host, and looking for a proxy can take seconds.
  '--no-proxy-server',
];

/** Chromium's sandbox refuses to start as root. */
export function canSandbox(): boolean {
  return process.getuid?.() !== 0;
}

/** Splits at spaces, except within quotes. */
export function splitFlags(text: string): string[] {
  return (text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((flag) => flag.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** The user's flags come last, so that they win. */
export function browserFlags(own: readonly string[], environment: Variables): string[] {
  return [...DRAWING_FLAGS, ...own, ...splitFlags(environment.P3D_BROWSER_FLAGS ?? '')];
}
