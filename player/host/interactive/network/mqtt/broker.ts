import { createServer, type Socket } from 'node:net';
import { Aedes } from 'aedes';
import type { Endpoint } from '../../../util/listening.ts';
import { untilListening } from '../../../util/listening.ts';
import { keyMatches } from '../../../util/stored/access-keys.ts';
import { MAX_MESSAGE_BYTES } from './channel.ts';

const MAX_CONNECTIONS = 2000;
/** A client that sends more than this before it has logged in is disconnected. */
const MAX_BYTES_BEFORE_LOGIN = 16_384;
/** A follower that reads nothing for this long is disconnected, because it would hold up the others. */
const STALL_MILLISECONDS = 2000;

/** Starts the leader's own MQTT broker, which admits any client whose password is `key`. */
export async function startBroker(endpoint: Endpoint, key: string): Promise<{ url: string; close(): Promise<void> }> {
  const aedes = await Aedes.createBroker({
    connectTimeout: 5000,
    drainTimeout: STALL_MILLISECONDS,
    authenticate: (_client, _user, password, done) => done(null, keyMatches(String(password ?? ''), key)),
    authorizePublish: (_client, { payload, topic }, done) =>
      done(payload.length > MAX_MESSAGE_BYTES || topic.startsWith('$') ? new Error('refused') : null),
  });
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket.on('close', () => sockets.delete(socket)));
    const client = aedes.handle(socket);
    socket.on('readable', () => !client.connected && socket.bytesRead > MAX_BYTES_BEFORE_LOGIN && socket.destroy());
  });
  server.maxConnections = MAX_CONNECTIONS;
  async function close(): Promise<void> {
    server.close();
    await new Promise<void>((resolve) => aedes.close(resolve));
    for (const socket of sockets) socket.destroy();
  }
  try {
    return {
      url: `mqtt://p3d:${encodeURIComponent(key)}@${await untilListening(server.listen(endpoint), endpoint, '--lead')}`,
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
