/**
 * These helpers drive the built player, so it must be built first; `npm test -- FILE` does that. Whatever a helper
 * starts is stopped when the test ends, so call such a helper inside a test and not in `beforeAll`.
 */
export * from './browser.ts';
export * from './cli.ts';
export * from './host.ts';
export * from './pixels.ts';
export * from './shows.ts';
export * from './xvfb.ts';
