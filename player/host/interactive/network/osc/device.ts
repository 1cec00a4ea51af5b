import { createSocket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import type { Problem } from '../../../../../schema/diagnostics/diagnostic.ts';
import type { Host } from '../../../show/host.ts';
import type { Device } from '../../../show/settings/network-flags.ts';
import { untilListening } from '../../../util/listening.ts';
import { causeOf } from '../../../util/problems.ts';
import { SYSTEM_CLOCK } from '../../../util/time/clock.ts';
import { rateLimit } from '../../../util/time/rate-limit.ts';
import { OscDecoder } from './decode.ts';
import { OscEncoder } from './encode.ts';

const MAX_SENDERS = 64;
const [MAX_PACKETS_PER_SECOND, MAX_KEYS_PER_SECOND, MAX_POINTER_EVENTS_PER_SECOND] = [1000, 30, 600];

/**
 * Opens the UDP socket of one `--device`, which either sends the page's input or receives input for the page. It
 * returns a function that closes the socket.
 */
export async function openDevice(host: Host, device: Device, warn: (problem: Problem) => void): Promise<() => void> {
  const socket = createSocket(device.host.includes(':') ? 'udp6' : 'udp4');
  const failed = (error: unknown): void => {
    const message = `The device at ${device.host}:${device.port} failed: ${causeOf(error)}`;
    if (error)
      warn({ code: 'device-failed', severity: 'warning', message, advice: 'Check its address, and the network.' });
  };

  if (device.sends) {
    const encoder = new OscEncoder();
    // The socket is bound now, because its first packet would otherwise bind it to every address.
    const isLocal = /^(127\.|localhost$|::1$)/.test(device.host);
    await once(socket.bind(0, isLocal ? device.host : undefined), 'listening');
    socket.setBroadcast(!device.host.includes(':'));
    // Each send waits for the previous one, because look-ups of the name may finish in any order.
    let queue: Promise<unknown> = Promise.resolve();
    host.events.on('signal', (input) => {
      const packets = encoder.encode(input);
      const send = ({ address }: { address: string }): void => {
        for (const packet of packets) socket.send(packet, device.port, address, failed);
      };
      queue = queue.then(() => lookup(device.host, device.host.includes(':') ? 6 : 4).then(send)).catch(failed);
    });
  } else {
    const senders = new Map<string, { decoder: OscDecoder; isWithinRate(): boolean }>();
    const [mayPress, mayPoint] = [rateLimit(MAX_KEYS_PER_SECOND), rateLimit(MAX_POINTER_EVENTS_PER_SECOND)];
    socket.on('message', (bytes, { address, port }) => {
      const name = `${address} ${port}`;
      if (senders.size >= MAX_SENDERS && !senders.has(name)) senders.clear();
      const sender = senders.get(name) ?? {
        decoder: new OscDecoder(),
        isWithinRate: rateLimit(MAX_PACKETS_PER_SECOND),
      };
      senders.set(name, sender);
      for (const input of sender.isWithinRate() ? sender.decoder.decode(bytes, SYSTEM_CLOCK.now()) : []) {
        if (input.type === 'key' ? mayPress() : mayPoint())
          host.send({ type: 'order', order: { type: 'signal', signal: input } });
      }
    });
    await untilListening(socket.bind(device.port, device.host), device, '--device').catch((error: unknown) => {
      socket.close();
      throw error;
    });
  }
  socket.on('error', failed);
  return () => socket.close();
}
