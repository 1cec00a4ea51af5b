/** Finds the video in an MPEG transport stream, as televisions and camcorders record it. It has no stereo tags itself. */
import { unitsOfStream } from './frame-packing.ts';
import type { ContainerTags, ReadBytes } from './layout.ts';

/** A recording may start in the middle of a group of frames, and the message may come only with the next group. */
const HEAD_BYTES = 2 ** 22;
const PACKET_BYTES = 188;
const SYNC_BYTE = 0x47;

function videoIn(bytes: Buffer): Buffer {
  const payloads: Buffer[] = [];
  let videoId: number | null = null;
  // Blu-ray and AVCHD put four bytes of time before each packet.
  const gap = [0, 1, 2].every((index) => bytes[index * PACKET_BYTES] === SYNC_BYTE) ? 0 : 4;
  for (let at = gap; at + PACKET_BYTES <= bytes.length; at += PACKET_BYTES + gap) {
    const packet = bytes.subarray(at, at + PACKET_BYTES);
    const id = packet.readUInt16BE(1) & 0x1fff;
    const hasAdaptation = packet.readUInt8(3) & 0x20;
    const payload = packet.subarray(hasAdaptation ? 5 + packet.readUInt8(4) : 4);
    // A packet that starts a frame has a header, with a start code and a stream number from 0xe0 to 0xef.
    const startsVideo = packet.readUInt8(1) & 0x40 && payload.length > 8 && payload.readUInt32BE(0) >>> 4 === 0x1e;
    if (startsVideo) videoId ??= id;
    if (id === videoId) payloads.push(startsVideo ? payload.subarray(9 + payload.readUInt8(8)) : payload);
  }
  return Buffer.concat(payloads);
}

export async function transportStreamTags(read: ReadBytes): Promise<ContainerTags> {
  return { layout: null, firstUnits: async () => unitsOfStream(videoIn(await read(HEAD_BYTES, 0))) };
}
