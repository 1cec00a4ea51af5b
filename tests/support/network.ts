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

/** Starts the Mosquitto MQTT broker. If `secure` is set, it demands TLS, the user "hall" and the password "sesame". */
export async function startMosquitto(secure = false) {
  const [port, cwd] = [await freePort(), writeFolder()];
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/usr/local/sbin` };
  const lines = [`listener ${port} ${LOOPBACK}`, `allow_anonymous ${!secure}`, 'set_tcp_nodelay true'];
  if (secure) {
    const certificate = `req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=hall -addext subjectAltName=IP:${LOOPBACK}`;
    execFileSync('openssl', certificate.split(' '), { cwd, stdio: 'ignore' });
    execFileSync('mosquitto_passwd', ['-b', '-c', 'passwords', 'hall', 'sesame'], { cwd, env });
    lines.push('certfile cert.pem', 'keyfile key.pem', 'password_file passwords');
    // When root starts Mosquitto, it switches to another user, who must be able to read these files.
    for (const name of ['.', 'key.pem', 'passwords']) chmodSync(join(cwd, name), 0o755);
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
  return { url: `${secure ? 'mqtts' : 'mqtt'}://${LOOPBACK}:${port}`, port, ca: join(cwd, 'cert.pem'), start, stop };
}
