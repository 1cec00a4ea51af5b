/**
 * This benchmark runs followers without windows. It measures their clock's error behind a slow network, and how much
 * processor time 200 of them cost the leader.
 */
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { Channel } from '../../player/host/interactive/network/mqtt/channel.ts';
import { startFollowing } from '../../player/host/interactive/network/mqtt/sync.ts';
import { newPage, playShow, startCli, writeShow } from '../support/index.ts';
import { LOOPBACK, startMosquitto } from '../support/network.ts';

const SHOW = '<loop/><slide><layer><bullet>One</bullet></layer><layer><bullet>Two</bullet></layer></slide>';

/** Starts a proxy that delays each chunk by 20 ± 10 ms in each direction, and keeps the chunks in order. */
async function slowProxy(port: number): Promise<string> {
  const server = createServer({ noDelay: true }, (near) => {
    const far = connect({ port, host: LOOPBACK, noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      let turn = Promise.resolve();
      from.on('data', (chunk) => {
        turn = Promise.all([turn, delay(10 + 20 * Math.random())]).then(() => to.write(chunk));
      });
      // Either end may be reset when the benchmark ends. The close that follows the error ends the other.
      from.on('error', () => {}).on('close', () => to.destroy());
    }
  }).listen(0, LOOPBACK);
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return `mqtt://${LOOPBACK}:${server.address().port}`;
}

function followers(count: number, url: string) {
  return Array.from({ length: count }, () => {
    const channel = new Channel(url, { onProblem: console.log });
    const follower = { heard: 0, following: startFollowing(channel, () => follower.heard++) };
    onTestFinished(() => follower.following.stop() ?? channel.close());
    return follower;
  });
}

test("the followers' clock error", async () => {
  const broker = await startMosquitto();
  // The leader runs in the same process as the followers, so the true offset between their clocks is 0.
  await playShow(writeShow(SHOW), { flags: { network: { lead: broker.url } } });
  const all = followers(20, await slowProxy(broker.port));
  await expect.poll(() => all.every(({ heard }) => heard > 0)).toBe(true);
  // The first two seconds are left out, while the followers take their first samples of the leader's clock.
  await delay(2000);
  const errors = [];
  for (let sample = 0; sample < 60; sample++) {
    await delay(500);
    errors.push(...all.map(({ following }) => Math.abs(following.aheadSeconds) * 1000));
  }
  const worst = errors.toSorted((a, b) => a - b)[Math.floor(errors.length * 0.99)];
  console.log(`Clock error at the 99th percentile: ${worst.toFixed(1)} ms (under 8)`);
  expect(worst).toBeLessThan(8);
});

test.each(['its own broker', 'mosquitto'])('200 followers, on %s', async (kind) => {
  const outside = kind === 'mosquitto' && (await startMosquitto()).url;
  const { child } = startCli([writeShow(SHOW), '-a', '--lead', outside || `${LOOPBACK}:0`], {
    env: { DISPLAY: '', WAYLAND_DISPLAY: '' },
  });
  let printed = '';
  child.stdout.on('data', (text) => {
    printed += text;
  });
  await expect.poll(() => printed).toMatch(/http:.*\n/);
  await (await newPage()).goto(/http:.*/.exec(printed)[0]);
  const all = followers(200, outside || /mqtt:\S+/.exec(printed)[0]);
  await expect.poll(() => all.every(({ heard }) => heard > 0)).toBe(true);
  // The first four seconds are left out, so that the cost of joining is not counted as the cost of following.
  await delay(4000);
  const ticks = () =>
    readFileSync(`/proc/${child.pid}/stat`, 'utf8')
      .split(') ')[1]
      .split(' ')
      .slice(11, 13)
      .reduce((sum, each) => sum + Number(each), 0);
  const before = ticks();
  for (const follower of all) follower.heard = 0;
  await delay(10_000);
  console.log(
    `The leader's host with 200 followers on ${kind}, a step a second: ${(ticks() - before) / 10}% of a core`,
  );
  expect(Math.min(...all.map(({ heard }) => heard))).toBeGreaterThanOrEqual(9);
});
