import { once } from 'node:events';
import { createServer } from 'node:http';
import { Aedes } from 'aedes';
import { expect, onTestFinished, test } from 'vitest';
import { createWebSocketStream, WebSocketServer } from 'ws';
import { runCli } from '../../support/cli.ts';
import { startHost } from '../../support/host.ts';
import { LOOPBACK, startMosquitto } from '../../support/network.ts';
import { writeShow } from '../../support/shows.ts';

const SHOW = '<name>Hall</name><slide><layer><bullet>a</bullet></layer></slide>';

/** Starts a broker behind a WebSocket, which admits only the address `/mqtt?token=SECRET`. */
async function startTokenBroker(options = {}) {
  const [aedes, server] = [await Aedes.createBroker(options), createServer().listen(0, LOOPBACK)];
  const sockets = new WebSocketServer({ server, verifyClient: ({ req }) => req.url === '/mqtt?token=SECRET' });
  sockets.on('connection', (socket) => aedes.handle(createWebSocketStream(socket)));
  await once(server, 'listening');
  onTestFinished(() => void aedes.close(() => server.close()));
  return `ws://${LOOPBACK}:${server.address().port}/mqtt`;
}

test('a WebSocket address keeps its query, which no message repeats', async () => {
  const url = await startTokenBroker();
  expect(await runCli(['status', `${url}?token=SECRET`])).toMatchObject({ status: 0 });
  const { status, stderr } = await runCli(['status', `${url}?token=SECRET2`]);
  expect([status, stderr.includes(url), stderr.includes('SECRET')]).toEqual([1, true, false]);
});

test('a subscription that the broker refuses is reported by a follower, and fails p3d status', async () => {
  const url = `${await startTokenBroker({ authorizeSubscribe: (_client, _topic, done) => done(null, null) })}?token=SECRET`;
  const { problems } = await startHost(writeShow(SHOW), { flags: { network: { follow: url } } });
  const refusal = { code: 'subscription-refused', message: expect.stringContaining('p3d/default/state') };
  await expect.poll(() => problems).toContainEqual(expect.objectContaining(refusal));
  expect(await runCli(['status', url])).toMatchObject({ status: 1, stderr: expect.stringContaining(refusal.code) });
});

test.each([
  ['ws', false, { webSocket: true }],
  ['wss with a client certificate', true, { webSocket: true, clientCertificate: true }],
  ['mqtts with a client certificate', true, { clientCertificate: true }],
])('a player reports to Mosquitto over %s', async (_, secure, options) => {
  const { url, ca, client } = await startMosquitto(secure, options);
  const address = secure ? url.replace('//', '//hall:sesame@') : url;
  const files = secure ? { mqttCa: ca, mqttCert: client.cert, mqttKey: client.key } : {};
  const { problems } = await startHost(writeShow(SHOW), { flags: { network: { report: address, ...files } } });
  const flags = secure ? ['--mqtt-ca', ca, '--mqtt-cert', client.cert, '--mqtt-key', client.key] : [];
  await expect.poll(async () => (await runCli(['status', address, ...flags])).stdout).toMatch(/online +alone +Hall/);
  expect(problems).toEqual([]);
  if (secure) expect((await runCli(['status', address, '--mqtt-ca', ca])).stderr).toContain('broker-away');
});
