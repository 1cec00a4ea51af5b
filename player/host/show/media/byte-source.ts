import { open } from 'node:fs/promises';
import { isAddress } from '../../util/location.ts';
import { readBodyStart } from '../files/remote/body.ts';
import { fetchOk, type RemoteResponse } from '../files/remote/fetch.ts';

/** Gives random access to the bytes of a file or a URL. */
export interface ByteSource {
  readonly size: number;
  /** Returns fewer than `length` bytes, or none, if no more are available. */
  read(length: number, offset: number): Promise<Uint8Array>;
  close(): Promise<void>;
}

const HEAD_BYTES = 2 ** 18;
/** If a server does not support range requests, only this much of the start of a file is read. */
const UNRANGED_BYTES = 2 ** 23;
const READ_TIMEOUT_SECONDS = 30;

export function openBytes(location: string): Promise<ByteSource> {
  return isAddress(location) ? openRemote(location) : openLocal(location);
}

async function openLocal(path: string): Promise<ByteSource> {
  const handle = await open(path);
  return {
    size: (await handle.stat()).size,
    async read(length, offset) {
      const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, offset);
      return buffer.subarray(0, bytesRead);
    },
    close: () => handle.close(),
  };
}

async function openRemote(address: string): Promise<ByteSource> {
  const response = await fetchRange(address, HEAD_BYTES, 0);
  const ranged = response.status === 206;
  const head = await readBodyStart(response, ranged ? HEAD_BYTES : UNRANGED_BYTES);
  const stated = ranged ? response.headers.get('content-range')?.split('/')[1] : response.headers.get('content-length');
  return {
    size: Number(stated) || head.length,
    async read(length, offset) {
      if (!ranged || offset + length <= head.length) return head.subarray(offset, offset + length);
      return length > 0 ? readBodyStart(await fetchRange(address, length, offset), length) : new Uint8Array();
    },
    close: async () => {},
  };
}

function fetchRange(address: string, length: number, offset: number): Promise<RemoteResponse> {
  return fetchOk(address, {
    range: `bytes=${offset}-${offset + length - 1}`,
    signal: AbortSignal.timeout(READ_TIMEOUT_SECONDS * 1000),
  });
}
