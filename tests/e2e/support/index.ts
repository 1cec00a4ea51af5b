/**
 * Helpers for tests that drive the built player, so build first: `npm test -- FILE` does. Call those that start
 * something inside a test, not in `beforeAll`: what they start ends with the test.
 */
export * from './browser.ts';
export * from './cli.ts';
export * from './host.ts';
export * from './pixels.ts';
export * from './shows.ts';
export * from './xvfb.ts';
