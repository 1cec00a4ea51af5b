/** Finds the first frame of an AVI file, which has no stereo tags itself. */
import { FRAME_HEAD_BYTES, unitsOfStream } from './frame-packing.ts';
import type { ContainerTags, ReadBytes } from './layout.ts';

const MAX_CHUNKS = 1000;
/** Every chunk starts with its name and its size. A list then gives its own type, and holds further chunks. */
const [CHUNK_HEADER_BYTES, LIST_HEADER_BYTES] = [8, 12];

async function firstFrame(read: ReadBytes): Promise<Buffer> {
  for (let [offset, count] = [0, 0]; count < MAX_CHUNKS; count++) {
    const header = await read(CHUNK_HEADER_BYTES, offset);
    if (header.length < CHUNK_HEADER_BYTES) break;
    const [name, size] = [header.toString('latin1', 0, 4), header.readUInt32LE(4)];
    if (/^\d\ddc$/.test(name) && size > 0) return read(Math.min(size, FRAME_HEAD_BYTES), offset + CHUNK_HEADER_BYTES);
    offset += name === 'RIFF' || name === 'LIST' ? LIST_HEADER_BYTES : CHUNK_HEADER_BYTES + size + (size % 2);
  }
  return Buffer.alloc(0);
}

export async function aviTags(read: ReadBytes): Promise<ContainerTags> {
  return { layout: null, firstUnits: async () => unitsOfStream(await firstFrame(read)) };
}
