import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { writeFolder } from './shows.ts';

export const LOOPBACK = '127.0.0.1';

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Writes a certificate for loopback that signs itself, and its key, as `NAME.pem` and `NAME-key.pem`. */
export function writeCertificate(cwd: string, name: string, alsoFor = '') {
  const names = `subjectAltName=IP:${LOOPBACK}${alsoFor && `,DNS:${alsoFor}`}`;
  const words = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}-key.pem -out ${name}.pem -subj /CN=${name}`;
  execFileSync('openssl', [...words.split(' '), '-addext', names], { cwd, stdio: 'ignore' });
  return { cert: join(cwd, `${name}.pem`), key: join(cwd, `${name}-key.pem`) };
}

/**
 * Starts the Mosquitto MQTT broker. If `secure` is set, it demands TLS, the user "hall" and the password "sesame". With
 * `clientCertificate`, it demands the certificate `client` too.
 */
export async function startMosquitto(secure = false, { webSocket = false, clientCertificate = false } = {}) {
  const [port, cwd] = [await freePort(), writeFolder()];
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/usr/local/sbin` };
  const lines = [`allow_anonymous ${!secure}`, 'set_tcp_nodelay true'];
  // Mosquitto 2.0 will not start with a WebSocket as its only listener.
  if (webSocket) lines.push(`listener ${await freePort()} ${LOOPBACK}`);
  lines.push(`listener ${port} ${LOOPBACK}`, ...(webSocket ? ['protocol websockets', 'socket_domain ipv4'] : []));
  const client = clientCertificate ? writeCertificate(cwd, 'client') : undefined;
  if (client) lines.push('cafile client.pem', 'require_certificate true');
  if (secure) {
    writeCertificate(cwd, 'hall');
    execFileSync('mosquitto_passwd', ['-b', '-c', 'passwords', 'hall', 'sesame'], { cwd, env });
    lines.push('certfile hall.pem', 'keyfile hall-key.pem', 'password_file passwords');
    // When root starts Mosquitto, it switches to another user, who must be able to read these files.
    for (const name of ['.', 'hall-key.pem', 'passwords']) chmodSync(join(cwd, name), 0o755);
  }
  writeFileSync(join(cwd, 'conf'), `${lines.join('\n')}\n`);
  let child: ReturnType<typeof spawn>;
  const answers = () =>
    new Promise((resolve) => {
      const socket = connect(port, LOOPBACK, () => resolve(Boolean(socket.destroy()))).on('error', () =>
        resolve(false),
      );
    });
  async function start() {
    child = spawn('mosquitto', ['-c', 'conf'], { cwd, env, stdio: 'ignore' });
    await expect.poll(answers).toBe(true);
  }
  onTestFinished(() => void child.kill('SIGKILL'));
  await start();
  const stop = () => Promise.all([once(child, 'exit'), child.kill('SIGKILL')]);
  const url = `${webSocket ? 'ws' : 'mqtt'}${secure ? 's' : ''}://${LOOPBACK}:${port}`;
  return { url, port, ca: join(cwd, 'hall.pem'), client, start, stop };
}
