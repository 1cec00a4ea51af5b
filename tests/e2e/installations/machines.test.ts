import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import mqtt from 'mqtt';
import { expect, onTestFinished, test } from 'vitest';
import { displaysText } from '../../../player/host/show/settings/read-displays.ts';
import {
  BLUE,
  GREEN,
  makePng,
  newPage,
  playShow,
  RED,
  runCli,
  startCli,
  startHost,
  writeShow,
} from '../../support/index.ts';
import { countingMovie, ffmpegFile, frameIn } from '../../support/movies.ts';
import { LOOPBACK, startMosquitto } from '../../support/network.ts';

const SLIDES = ['RED', 'GREEN', 'BLUE', 'YELLOW']
  .map((color) => `<slide><bgcolor>${color}</bgcolor></slide>`)
  .join('\n');
const play = (show, network, more = {}) =>
  playShow(show, { width: 160, height: 128, flags: { network, allowRun: true }, ...more });
const stepOf = ({ page }) => page.locator('#stage').getAttribute('data-step');
const allOn = (step, ...players) =>
  expect.poll(() => Promise.all(players.map(stepOf))).toEqual(players.map(() => step));
const codesOf = ({ problems }) => problems.map(({ code }) => code);
const fleetOn = async (...flags) => JSON.parse((await runCli(['status', ...flags, '--json'])).stdout).players;

/**
 * Starts a follower in a process of its own, so that a test can kill it. Having no display, the process prints its
 * page's address, which is then opened in the shared browser.
 */
async function followerProcess(show, url) {
  const { child } = startCli([show, '--follow', url, '--name', 'east'], { env: { DISPLAY: '', WAYLAND_DISPLAY: '' } });
  let printed = '';
  child.stdout.on('data', (text) => {
    printed += text;
  });
  await expect.poll(() => printed).toMatch(/http:.*\n/);
  const page = await newPage({ width: 160, height: 128 });
  await page.goto(/http:.*/.exec(printed)[0]);
  return { page, child };
}

test('a leader and two followers keep one step through a broker restart and a killed follower', async () => {
  const [broker, show] = [await startMosquitto(), writeShow(SLIDES)];
  const leader = await play(show, { lead: broker.url, name: 'desk' });
  const west = await play(writeShow(`\n\n${SLIDES}`), { follow: broker.url, name: 'west' });
  let east = await followerProcess(show, broker.url);
  await allOn('1.1', leader, west, east);
  await leader.page.keyboard.press('n');
  await allOn('2.1', leader, west, east);
  await expect.poll(west.colorAt).toEqual(GREEN);

  await broker.stop();
  await leader.page.keyboard.press('n');
  await west.page.keyboard.press('Home');
  await expect.poll(() => codesOf(west)).toEqual(['broker-away']);
  expect(await west.colorAt()).toEqual(GREEN);
  await broker.start();
  await allOn('3.1', leader, west, east);

  east.child.kill('SIGKILL');
  await expect
    .poll(() => fleetOn(broker.url))
    .toMatchObject([
      { name: 'desk', presence: 'online', role: 'leader', step: '3.1' },
      { name: 'east', presence: 'lost' },
      { name: 'west', presence: 'online', lastError: expect.stringContaining('Cannot reach') },
    ]);
  expect(await runCli(['status', broker.url])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/default +east +lost +follower/),
  });
  await leader.page.keyboard.press('n');
  east = await followerProcess(show, broker.url);
  await allOn('4.1', leader, west, east);
});

test("on the leader's own broker a late follower joins mid-movie, takes its displays, follows a menu and runs nothing", async () => {
  const files = {
    'a.mp4': ffmpegFile('a.mp4', countingMovie()),
    'r.png': makePng(RED),
    'b.p3d':
      '<presentation><slide><bgcolor>BLUE</bgcolor><layer><run>echo ran >> log</run></layer></slide></presentation>',
  };
  const xml =
    '<slide><layer><image>a.mp4</image></layer></slide><slide><layer><click_to_load>b.p3d</click_to_load><image>r.png</image></layer></slide>';
  const [show, copy] = [writeShow(xml, files), writeShow(xml, files)];
  let url = '';
  const onAnnounce = (text) => {
    url = /mqtt:\S+/.exec(text)[0];
  };
  const leader = await play(
    show,
    { lead: { host: LOOPBACK, port: 0 }, displaysText: await displaysText('cave') },
    { onAnnounce, width: 320, height: 256 },
  );
  await allOn('1.1', leader);
  await expect.poll(async () => frameIn(await leader.pixels())).toBeGreaterThan(5);
  await leader.page.keyboard.press('p');
  const late = await play(copy, { follow: url }, { width: 320, height: 256 });
  await expect.poll(async () => frameIn(await late.pixels()) - frameIn(await leader.pixels())).toBe(0);

  const wall = await startHost(copy, { flags: { network: { follow: url, view: 'floor' } } });
  await expect.poll(() => wall.host.currentShow.session.settings.displays?.windows).toMatchObject([{ name: 'floor' }]);
  const stranger = await startHost(copy, { flags: { network: { follow: url.replace(/:\w+@/, ':wrong@') } } });
  await expect
    .poll(() => stranger.problems)
    .toMatchObject([{ message: expect.stringMatching(/^(?!.*wrong).*Not authorized/) }]);

  await leader.page.keyboard.press('o');
  await leader.page.keyboard.press('n');
  await expect.poll(leader.colorAt).toEqual(RED);
  await leader.page.mouse.click(160, 128);
  await expect.poll(late.colorAt).toEqual(BLUE);
  await expect.poll(() => readFileSync(join(dirname(show), 'log'), 'utf8')).toBe('ran\n');
  await leader.page.keyboard.press('Backspace');
  await expect.poll(late.colorAt).toEqual(RED);
  expect([existsSync(join(dirname(copy), 'log')), late.problems, late.pageErrors]).toEqual([false, [], []]);
});

test('credentials, TLS and groups; another version says so; without its leader a follower plays on', async () => {
  const broker = await startMosquitto(true);
  const [url, mqttCa] = [broker.url.replace('//', '//hall:sesame@'), broker.ca];
  const timed = (first) =>
    writeShow(`<loop/>${SLIDES.replace('RED', first).replaceAll('</slide>', '<duration>0.3</duration></slide>')}`);
  const leader = await play(timed('RED'), { lead: url, mqttCa, group: 'a' });
  const other = await play(timed('WHITE'), { follow: url, mqttCa, group: 'a' });
  const apart = await play(timed('RED'), { follow: url, mqttCa, group: 'b' });
  const doubter = await startHost(timed('RED'), { flags: { network: { report: url } } });
  await allOn('1.1', leader);
  await leader.page.keyboard.press('End');
  await allOn('4.1', other);
  await other.page.getByText('not the version').waitFor();
  expect([codesOf(other), await stepOf(apart)]).toEqual([['other-version'], '1.1']);
  expect(doubter.problems).toMatchObject([{ message: expect.stringContaining('certificate') }]);
  expect(await fleetOn(url, '--mqtt-ca', mqttCa, '--group', 'b')).toHaveLength(1);

  await leader.page.keyboard.press('g');
  await allOn('2.1', other);
  await leader.network.close();
  await allOn('1.1', other);
  await allOn('3.1', other);
});

test('malformed, oversized and flooding messages are dropped, and the show plays on', async () => {
  const [broker, show] = [
    await startMosquitto(),
    writeShow(
      SLIDES.replace(
        '</slide>',
        '<layer><model rotation="9 0 0 1" scale="0.1" position="0.1 0.1 0">box</model></layer></slide>',
      ),
    ),
  ];
  const [leader, follower] = [await play(show, { lead: broker.url }), await play(show, { follow: broker.url })];
  await allOn('1.1', leader, follower);
  const vandal = await mqtt.connectAsync(broker.url);
  onTestFinished(() => vandal.end(true));
  await vandal.subscribeAsync('p3d/default/state');
  const good = await new Promise((resolve) => vandal.once('message', (_, text) => resolve(JSON.parse(text))));
  await vandal.unsubscribeAsync('p3d/default/state');
  const withState = (change) =>
    JSON.stringify({ ...good, snapshot: { ...good.snapshot, state: { ...good.snapshot.state, ...change } } });
  const bad = [
    '{',
    'null',
    '[]',
    withState({ step: { slide: 99, layer: -1 } }),
    withState({ clocks: {} }),
    withState({ enteredAt: 'x' }),
    JSON.stringify({ ...good, trail: ['../other.p3d'] }),
  ];
  for (const topic of ['state', 'clock']) {
    for (const text of [...bad, withState({ step: { slide: 3, layer: 0 }, padding: 'x'.repeat(2 ** 21) })])
      await vandal.publishAsync(`p3d/default/${topic}`, text);
    for (let count = 0; count < 10_000; count++) vandal.publish(`p3d/default/${topic}`, '{"version":1}');
  }
  await expect.poll(() => codesOf(follower)).toContain('message-dropped');
  expect(await follower.colorAt()).toEqual(RED);
  await leader.page.keyboard.press('n');
  await allOn('2.1', leader, follower);
  expect([...leader.pageErrors, ...follower.pageErrors]).toEqual([]);
});
