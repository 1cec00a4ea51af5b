import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { startHostWithNetwork } from '../../../player/host/interactive/network/start-host.ts';
import { LOOPBACK } from '../../support/network.ts';
import { writeFolder, writeShow } from '../../support/shows.ts';
import { connect } from '../client.ts';

async function startRemote(options = {}) {
  const { host } = await startHostWithNetwork({
    flags: { network: { remote: { host: LOOPBACK, port: 0 } } },
    environment: { XDG_STATE_HOME: writeFolder() },
    onAnnounce() {},
    ...options,
  });
  onTestFinished(() => host.close());
  return { host, call: (action, init) => fetch(`${host.remoteAddress.url}api/${action}`, init) };
}

/** Connects as the playing page does. `orders` lists the commands that it has been sent. */
async function openPage(host) {
  const { ask, events, socket } = await connect(host.url);
  const { revision } = (await ask('session')).answer;
  const report = (shown) =>
    ask('position', { revision, step: { slide: 0, layer: 0 }, shown, autoRun: false, paused: false });
  const orders = async () => (await ask('clock')) && events.flatMap(({ order }) => order?.type ?? []);
  return { report, orders, socket };
}

test('a command waits until a page plays the show, at the start and after the page has gone', async () => {
  const { host, call } = await startRemote();
  const untilWaiting = (count) => expect.poll(() => host.events.listenerCount('position')).toBe(count);
  const next = call('next');
  await untilWaiting(1);
  const zoom = call('zoom?factor=2');
  await untilWaiting(2);
  await host.open(writeShow('<slide><layer/><layer/></slide>'));
  const page = await openPage(host);
  expect(await page.orders()).toEqual([]);
  await page.report(false);
  expect([await (await next).json(), await page.orders()]).toEqual([{ ok: true }, ['next']]);
  await page.report(true);
  expect([(await zoom).status, await page.orders()]).toEqual([200, ['next', 'zoom']]);

  page.socket.close();
  await once(page.socket, 'close');
  const impatient = new AbortController();
  const abandoned = call('first', { signal: impatient.signal }).catch(() => {});
  await untilWaiting(1);
  impatient.abort();
  await Promise.all([abandoned, untilWaiting(0)]);
  const last = call('last');
  await untilWaiting(1);
  const second = await openPage(host);
  await second.report(true);
  expect([(await last).status, await second.orders()]).toEqual([200, ['last']]);
});

test('on the start screen, a command is refused at once', async () => {
  const { call } = await startRemote({ hasStartScreen: true });
  expect((await call('next')).status).toBe(503);
});
