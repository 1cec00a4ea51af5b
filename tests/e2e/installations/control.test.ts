import { createSocket } from 'node:dgram';
import { existsSync } from 'node:fs';
import { get } from 'node:http';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { BLACK, BLUE, GREEN, makePng, newPage, playShow, RED, startHost, writeShow } from '../../support/index.ts';
import { freePort, LOOPBACK } from '../../support/network.ts';

const PICTURES = { 'r.png': makePng(RED), 'g.png': makePng(GREEN), 'b.png': makePng(BLUE) };
const TALK = `<slide><title>One</title><notes>Breathe</notes><layer><image scale="0.5">r.png</image></layer></slide>
  <slide><title>Two</title><layer><image>g.png</image></layer></slide>
  <slide><title>Three</title><layer><run>echo > ran</run><image>b.png</image></layer></slide>`;

async function withRemote() {
  const show = writeShow(TALK, PICTURES);
  const playing = await playShow(show, {
    flags: { network: { remote: { host: LOOPBACK, port: 0 } } },
    onAnnounce() {},
  });
  await expect.poll(playing.colorAt).toEqual(RED);
  return { ...playing, show, url: playing.host.remoteAddress.url };
}

test('the phone page steps, shows notes and slides, turns the view and blackens the screen', async () => {
  const { url, page, colorAt, pixels } = await withRemote();
  const phone = await newPage({ width: 360, height: 700, touch: true });
  const tap = (name) => phone.getByRole('button', { name }).first().tap();
  await phone.goto(url);
  await phone.getByText('Breathe').waitFor();
  await tap(/^View/);
  const { width } = (await pixels()).bounds(RED);
  await phone.mouse.move(100, 300);
  await phone.mouse.down();
  await phone.mouse.move(240, 300, { steps: 3 });
  await phone.mouse.up();
  await expect.poll(async () => (await pixels()).bounds(RED).width).toBeLessThan(width - 10);
  await tap('Reset the view');
  await tap('Next');
  await expect.poll(colorAt).toEqual(GREEN);
  await phone.getByText('Slide 2 of 3').waitFor();
  await tap('Overview');
  await expect
    .poll(() => phone.locator('#slides img').evaluateAll((all) => all.map((each) => each.naturalWidth)))
    .toEqual([400, 400, 400]);
  await tap('One');
  await expect.poll(colorAt).toEqual(RED);
  await tap('Black screen');
  await expect.poll(colorAt).toEqual(BLACK);
  await page.keyboard.press('Shift+Q');
  await page.getByAltText('QR code').waitFor();
});

test('the API needs its secret, reads no file, and runs no command that was not trusted', async () => {
  const { url, show, page, host } = await withRemote();
  const { port, pathname } = new URL(url);
  const statusOf = (path) =>
    new Promise((resolve) => get({ host: LOOPBACK, port, path }, (response) => resolve(response.resume().statusCode)));
  expect([await statusOf('/api/next'), await statusOf(`${pathname.slice(0, -2)}x/api/next`)]).toEqual([403, 403]);
  for (const path of [
    'index.html',
    'socket',
    'files/1',
    'assets/../index.html',
    'api/key?key=E',
    'api/open',
    'api/constructor',
  ])
    expect(await statusOf(pathname + path), path).toBe(404);
  for (const path of ['go?slide=9', 'go?slide=1.5', 'go?slide=1&layer=2', 'turn?x=NaN', 'zoom'])
    expect(await statusOf(`${pathname}api/${path}`), path).toBe(400);
  expect((await fetch(`${url}api/next`, { method: 'POST', body: 'x'.repeat(5000) })).status).toBe(413);
  expect(
    await Promise.all(
      Array.from({ length: 4 }, async () => {
        for (let count = 0; count < 5000; count++) if ((await statusOf(`${pathname}api/state`)) === 429) return true;
      }),
    ),
  ).toContain(true);
  // The flood has used up the rate limit, which refills with time. Only a refusal for that reason (429) is tried again.
  let status = 429;
  await expect.poll(async () => (status = await statusOf(`${pathname}api/go?slide=3`))).not.toBe(429);
  expect(status).toBe(200);
  await page.getByText('echo > ran').waitFor();
  await expect
    .poll(() => fetch(`${url}api/state`).then((response) => response.json()))
    .toMatchObject({ version: 1, slide: 3, slides: 3 });
  expect([existsSync(join(dirname(show), 'ran')), host.url.includes(pathname)]).toEqual([false, false]);
});

test('a touch panel that is a show drives the big screen over OSC, whatever else arrives there', async () => {
  const device = { host: LOOPBACK, port: await freePort() };
  const big = await playShow(
    writeShow(
      `<slide><layer><image>r.png</image></layer></slide>
      <slide><layer><click_to_event>Next</click_to_event><image scale="0.3" position="0.25 0.75 0">g.png</image></layer></slide>
      <slide><layer><image>b.png</image></layer></slide>`,
      PICTURES,
    ),
    { flags: { network: { devices: [{ ...device, sends: false }] } } },
  );
  const panel = await playShow(
    writeShow(
      `<slide><layer><click_to_event forward_to_devices="true">Next</click_to_event><image>r.png</image></layer></slide>
      <slide><layer><forward_mouse_event_to_device/><image scale="0.5">g.png</image></layer></slide>
      <slide><layer><timeout><idle_duration_before_timeout_action>0.1</idle_duration_before_timeout_action>
        <timeout_broadcast_event>Start</timeout_broadcast_event></timeout></layer></slide>`,
      PICTURES,
    ),
    { flags: { network: { devices: [{ ...device, sends: true }] } } },
  );
  await expect.poll(() => Promise.all([big.colorAt(), panel.colorAt()])).toEqual([RED, RED]);
  const noise = createSocket('udp4').bind(0, LOOPBACK);
  onTestFinished(() => noise.close());
  for (const text of ['#bundle\0', '/osgga/key/press', 'x'.repeat(20_000)])
    await new Promise((resolve) => noise.send(text, device.port, LOOPBACK, resolve));

  await panel.page.mouse.click(160, 128);
  await expect.poll(() => big.colorAt(0.25, 0.75)).toEqual(GREEN);
  expect(await panel.colorAt()).toEqual(RED);
  panel.host.send({ type: 'order', order: { type: 'next' } });
  await expect.poll(panel.colorAt).toEqual(GREEN);
  await panel.page.mouse.click(120, 88);
  await expect.poll(big.colorAt).toEqual(BLUE);
  panel.host.send({ type: 'order', order: { type: 'next' } });
  await expect.poll(big.colorAt).toEqual(RED);
  expect(big.pageErrors).toEqual([]);
});

test("a show's own P3D_DEVICE opens nothing, and names the flag", async () => {
  const { network, problems } = await startHost(writeShow('<env>P3D_DEVICE=127.0.0.1:9000.receiver.osc</env><slide/>'));
  expect(network).toBeNull();
  expect(problems).toMatchObject([
    { code: 'device-needs-flag', advice: expect.stringContaining('--device 127.0.0.1:9000') },
  ]);
});
