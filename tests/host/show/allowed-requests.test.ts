import { basename, dirname } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Host } from '../../../player/host/show/host.ts';
import { REQUESTS } from '../../../player/protocol/requests.ts';
import { arbitraryOf } from '../../protocol/arbitrary.ts';
import { writeShow } from '../../support/shows.ts';
import { connect } from '../client.ts';

const rows = Object.entries(REQUESTS);
const namesWhere = (matches) => rows.filter(([, row]) => matches(row)).map(([name]) => name);
const INTERACTIVE = namesWhere((row) => row.answeredBy === 'interactive');
const MENU = '<slide><layer><click_to_load>next.p3d</click_to_load><bullet>Next</bullet></layer></slide>';

/** Starts a host with a show open, and connects to its socket as a page would. */
async function start(options) {
  const show = writeShow(MENU, { 'next.p3d': '<presentation><slide/></presentation>' });
  const host = await Host.start({ onProblem() {}, screenshotFolder: dirname(show), ...options });
  onTestFinished(() => host.close());
  await host.open(show);
  const { ask } = await connect(host.url);

  /** Sends a well-formed example of every request, and returns the names of those that were refused with `code`. */
  async function refusedWith(code) {
    const refused = [];
    for (const [name, row] of rows) {
      const [example] = fc.sample(arbitraryOf(row.ask), { seed: 1, numRuns: 1 });
      const { problem } = await ask(name, example);
      expect(problem?.message, name).not.toBe('The host does not know this request');
      if (problem?.code === code) refused.push(name);
    }
    return refused;
  }
  return { host, ask, refusedWith };
}

test('a kiosk refuses exactly the requests that their rows do not allow, even if it has handlers for them', async () => {
  const handler = vi.fn(() => null);
  const { host, refusedWith } = await start({
    flags: { kiosk: true },
    interactiveHandlers: Object.fromEntries(INTERACTIVE.map((name) => [name, handler])),
    onQuit: handler,
    onToggleFullScreen: handler,
  });
  const refused = await refusedWith('kiosk-refuses');
  expect(refused).toEqual(namesWhere((row) => !row.allowedIn.kiosk));
  expect(refused).toEqual(
    expect.arrayContaining(['quit', 'reload', 'toggleFullScreen', 'screenshot', 'record', 'edit']),
  );
  expect(handler).not.toHaveBeenCalled();
  expect((await host.session()).revision).toBe(1);
});

test.each([true, false])('a host with nobody at it offers no interactive request (kiosk: %s)', async (kiosk) => {
  const { refusedWith } = await start({ flags: { kiosk } });
  expect(await refusedWith('not-offered')).toEqual(INTERACTIVE);
});

test.each([
  ['a leader', undefined, ['stale', 'next.p3d', true]],
  ['a follower', { follow: 'mqtt://127.0.0.1' }, ['refused', 'the menu', false]],
])("%s's page runs commands and changes the show only if it leads", async (_, network, expected) => {
  // A bare `Host` attaches no network, so nothing connects to the address.
  const { host, ask } = await start({ flags: { network } });
  const menu = host.currentShow.location;
  const { outcome } = (await ask('run', { revision: 0, places: [] })).answer;
  await ask('load', { revision: 1, name: 'next.p3d', from: { slide: 0, layer: 0 } });
  const { location } = host.currentShow;
  const { answer: wentBack } = await ask('back', {});
  expect([outcome, location === menu ? 'the menu' : basename(location), wentBack]).toEqual(expected);
});
