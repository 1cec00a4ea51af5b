import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { bodyOf, CHUNK_BYTES } from '../../player/workers/response-body.ts';

const BYTES = randomBytes(2 * CHUNK_BYTES + 123);

function response(headers = {}, type = 'bytes') {
  const start = (controller) => {
    for (let at = 0; at < BYTES.length; at += 100_000)
      controller.enqueue(new Uint8Array(BYTES.subarray(at, at + 100_000)));
    controller.close();
  };
  const body = new ReadableStream(type ? { type, start } : { start });
  return new Response(body, { headers: { 'content-length': BYTES.length, ...headers } });
}

test('a large body comes whole, or in pieces', async () => {
  expect(BYTES.equals(await (await bodyOf(response())).readAll())).toBe(true);
  const pieces = [];
  for await (const piece of (await bodyOf(response())).chunks()) pieces.push(Buffer.from(piece));
  expect(pieces.map(({ length }) => length)).toEqual([CHUNK_BYTES, CHUNK_BYTES, 123]);
  expect(BYTES.equals(Buffer.concat(pieces))).toBe(true);
});

test('one that was compressed, or cannot fill a buffer, is read at once', async () => {
  const compressed = response({ 'content-encoding': 'gzip', 'content-length': CHUNK_BYTES + 1 });
  for (const each of [compressed, response({}, null)]) expect(BYTES.equals(await bodyOf(each))).toBe(true);
});

test('one that ends early fails', async () => {
  const body = await bodyOf(response({ 'content-length': BYTES.length + 1 }));
  await expect(body.readAll()).rejects.toThrow('shorter');
});
