/** Reads the frame packing arrangement, which is a message (SEI) that comes before a frame of H.264 or HEVC. */
import { LAYOUTS, type Layout } from './layout.ts';

/** The messages come before a frame's pixels, so only this much of the frame is read. */
export const FRAME_HEAD_BYTES = 2 ** 16;
const FRAME_PACKING = 45;
const [AVC_SEI, HEVC_PREFIX_SEI] = [6, 39];
const RIGHT_VIEW_FIRST = 2;
const START_CODE = Buffer.from([0, 0, 1]);

/** Splits a frame of MP4 or Matroska into NAL units. `config` is the content of the track's `avcC` or `hvcC`. */
export function unitsOfFrame(frame: Buffer, config: Buffer, codec: 'avc' | 'hevc'): Buffer[] {
  const lengthBytes = ((config[codec === 'avc' ? 4 : 21] ?? 3) & 3) + 1;
  const units = codec === 'hevc' ? unitsOfHevcConfig(config) : [];
  for (let at = 0; at + lengthBytes < frame.length; ) {
    const end = at + lengthBytes + frame.readUIntBE(at, lengthBytes);
    units.push(frame.subarray(at + lengthBytes, end));
    at = end;
  }
  return units;
}

/** An `hvcC` ends with lists of NAL units, which may include messages that hold for the whole track. */
function unitsOfHevcConfig(config: Buffer): Buffer[] {
  const units: Buffer[] = [];
  for (let at = 23; at + 3 <= config.length && at < FRAME_HEAD_BYTES; ) {
    let count = config.readUInt16BE(at + 1);
    for (at += 3; count > 0 && at + 2 <= config.length; count--) {
      const end = at + 2 + config.readUInt16BE(at);
      units.push(config.subarray(at + 2, end));
      at = end;
    }
  }
  return units;
}

/** Splits a stream at its start codes. */
export function unitsOfStream(stream: Buffer): Buffer[] {
  const units: Buffer[] = [];
  for (let at = stream.indexOf(START_CODE); at >= 0; ) {
    const next = stream.indexOf(START_CODE, at + START_CODE.length);
    units.push(stream.subarray(at + START_CODE.length, next < 0 ? undefined : next));
    at = next;
  }
  return units;
}

/** `format` is MediaInfo's name for the codec. Returns null if no unit has such a message, or it says mono. */
export function framePackingLayout(units: readonly Buffer[], format: 'AVC' | 'HEVC'): Layout | null {
  for (const unit of units) {
    const header = unit[0] ?? 0;
    const isSei = format === 'AVC' ? (header & 0x1f) === AVC_SEI : header >> 1 === HEVC_PREFIX_SEI;
    const message = isSei && messageIn(unit.subarray(format === 'AVC' ? 1 : 2, FRAME_HEAD_BYTES));
    if (message) return layoutOf(message);
  }
  return null;
}

function messageIn(escaped: Buffer): Buffer | null {
  // An encoder puts a 3 after any two zeros that could be mistaken for a start code.
  const bytes = Buffer.from(escaped.toString('latin1').replaceAll('\0\0\x03', '\0\0'), 'latin1');
  let at = 0;
  const number = (): number => {
    let sum = 0;
    for (; bytes[at] === 255; at++) sum += 255;
    return sum + (bytes[at++] ?? 0);
  };
  while (at + 2 < bytes.length) {
    const [type, size] = [number(), number()];
    if (type === FRAME_PACKING) return bytes.subarray(at, at + size);
    at += size;
  }
  return null;
}

function layoutOf(message: Buffer): Layout | null {
  const bits = [...message.subarray(0, 16)].map((byte) => byte.toString(2).padStart(8, '0')).join('');
  // The message starts with an identifier in Exp-Golomb code, which has as many digits after its first 1 as before it.
  const fields = /^0([01]{7})[01]([01]{6})([01])/.exec(bits.slice(2 * bits.indexOf('1') + 1));
  if (!fields || !bits.includes('1')) return null;
  const [type, interpretation, flipped] = fields.slice(1).map((field) => Number.parseInt(field, 2));
  const first = interpretation === RIGHT_VIEW_FIRST ? 'right' : 'left';
  const { checkerboard, columns, rows, frames, mirrored, other } = LAYOUTS;
  const packed = (direction: 'across' | 'down'): Layout => (flipped ? mirrored : { direction, first });
  const byType = [checkerboard, columns, rows, packed('across'), packed('down'), frames, null];
  const layout = byType[type ?? 0];
  return layout === undefined ? other : layout;
}
