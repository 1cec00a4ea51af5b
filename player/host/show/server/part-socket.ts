/** Sends parts of a volume's files over a WebSocket. `player/workers/part-socket.ts` is the other end. */
import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import * as v from 'valibot';
import { WebSocketServer } from 'ws';
import { MAX_PART_BYTES, type PartRequest } from '../../../protocol/files.ts';
import { isAddress } from '../../util/location.ts';
import { isVolumePart } from '../files/search.ts';
import type { ServedFiles } from '../files/served-files.ts';
import { openServed } from './send.ts';

const MAX_REQUEST_BYTES = 1024;
const NOTHING = Buffer.alloc(0);

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const REQUEST: v.GenericSchema<PartRequest> = v.object({
  url: v.string(),
  start: count,
  length: v.pipe(count, v.maxValue(MAX_PART_BYTES)),
});

async function readPart(text: string, files: ServedFiles): Promise<Buffer> {
  const { url, start, length } = v.parse(REQUEST, JSON.parse(text));
  const file = files.at(url);
  if (!file || !isVolumePart(file) || isAddress(file.source)) return NOTHING;
  const handle = await openServed(file.source);
  const reading = handle.read(Buffer.allocUnsafe(length), 0, length, start);
  const { buffer, bytesRead } = await reading.finally(() => handle.close());
  return buffer.subarray(0, bytesRead);
}

export function acceptPartSocket(request: IncomingMessage, stream: Duplex, head: Buffer, files: ServedFiles): void {
  const server = new WebSocketServer({ noServer: true, clientTracking: false, maxPayload: MAX_REQUEST_BYTES });
  server.handleUpgrade(request, stream, head, (socket) => {
    let sent = Promise.resolve();
    socket.on('error', () => {});
    socket.on('message', (data) => {
      const part = readPart(String(data), files).catch(() => NOTHING);
      sent = sent.then(async () => socket.send(await part));
    });
  });
}
