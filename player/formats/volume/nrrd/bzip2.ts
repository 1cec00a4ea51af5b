/** Decompresses bzip2, a block at a time. */
import { damagedData } from '../common/gzip.ts';

const [STREAM_MAGIC, BLOCK_MAGIC, END_MAGIC] = [0x425a68, 0x314159265359, 0x177245385090];
const MOST_BLOCK_BYTES = 900_000;
const [SYMBOLS_PER_GROUP, LONGEST_CODE] = [50, 20];
/** Four equal bytes are followed by the count of further ones. */
const RUN_START = 4;
const OUTPUT_BYTES = 2 ** 18;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = crc < 0 ? (crc << 1) ^ 0x04c11db7 : crc << 1;
  return crc;
});

/** Reads bits, the highest of each byte first. */
class BitReader {
  readonly #bytes: Uint8Array;
  #next = 0;
  #buffer = 0;
  #buffered = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  /** Reads up to 24 bits. */
  read(count: number): number {
    for (; this.#buffered < count; this.#buffered += 8) {
      if (this.#next >= this.#bytes.length) throw damagedData();
      this.#buffer = (this.#buffer << 8) | (this.#bytes[this.#next++] as number);
    }
    this.#buffered -= count;
    return (this.#buffer >>> this.#buffered) & ((1 << count) - 1);
  }

  /** Moves to the start of the next byte, and returns whether a stream starts there. */
  startStream(): boolean {
    this.#buffered = 0;
    return this.#next + 4 <= this.#bytes.length && this.read(24) === STREAM_MAGIC && this.read(8) > 0;
  }
}

/** This is a canonical Huffman code: its symbols in the order of their codes, and how many codes have each length. */
interface Code {
  readonly symbols: readonly number[];
  readonly counts: Int32Array;
}

function readCode(bits: BitReader, symbolCount: number): Code {
  const [lengths, counts] = [[] as number[], new Int32Array(LONGEST_CODE + 1)];
  for (let length = bits.read(5); lengths.length < symbolCount; lengths.push(length)) {
    while (bits.read(1)) length += bits.read(1) ? -1 : 1;
    if (length < 1 || length > LONGEST_CODE) throw damagedData();
    counts[length] = (counts[length] as number) + 1;
  }
  return { symbols: [...lengths.keys()].sort((a, b) => (lengths[a] as number) - (lengths[b] as number)), counts };
}

function readSymbol(bits: BitReader, { symbols, counts }: Code): number {
  for (let length = 1, offset = 0, shorter = 0; length <= LONGEST_CODE; length++) {
    const count = counts[length] as number;
    offset = offset * 2 + bits.read(1);
    if (offset < count) return symbols[shorter + offset] as number;
    offset -= count;
    shorter += count;
  }
  throw damagedData();
}

function moveToFront(list: Uint8Array, index: number): number {
  const value = list[index] as number;
  list.copyWithin(1, 0, index);
  list[0] = value;
  return value;
}

/** Returns the byte values that occur in a block, from its map of sixteen ranges of sixteen. */
function readUsedBytes(bits: BitReader): Uint8Array {
  const setBits = (map: number): number[] => [...Array(16).keys()].filter((bit) => map & (0x8000 >> bit));
  return Uint8Array.from(
    setBits(bits.read(16)).flatMap((range) => setBits(bits.read(16)).map((low) => range * 16 + low)),
  );
}

/** Returns the code of each group of symbols. */
function readGroupCodes(bits: BitReader, symbolCount: number): Code[] {
  const order = Uint8Array.from(Array(bits.read(3)).keys());
  const choices = Array.from({ length: bits.read(15) }, () => {
    let index = 0;
    while (bits.read(1)) index++;
    if (index >= order.length) throw damagedData();
    return moveToFront(order, index);
  });
  const codes = Array.from(order, () => readCode(bits, symbolCount));
  return choices.map((choice) => codes[choice] as Code);
}

/** Returns the last column of the block's sorted rotations. */
function readLastColumn(bits: BitReader): Uint8Array {
  const recent = readUsedBytes(bits);
  const endSymbol = recent.length + 1;
  const groups = readGroupCodes(bits, endSymbol + 1);
  const column = new Uint8Array(MOST_BLOCK_BYTES);
  for (let index = 0, filled = 0, weight = 1; ; index++) {
    const code = groups[Math.floor(index / SYMBOLS_PER_GROUP)];
    if (!code || filled > column.length) throw damagedData();
    const symbol = readSymbol(bits, code);
    if (symbol === endSymbol) return column.subarray(0, filled);
    if (symbol > 1) {
      column[filled++] = moveToFront(recent, symbol - 1);
      weight = 1;
      continue;
    }
    // The symbols 0 and 1 are the digits 1 and 2 of the length of a run, the lowest first.
    column.fill(recent[0] as number, filled, filled + weight * (symbol + 1));
    filled += weight * (symbol + 1);
    weight *= 2;
  }
}

/** Undoes the Burrows-Wheeler transform. */
function unsort(column: Uint8Array, firstRow: number): Uint8Array {
  if (firstRow >= column.length) throw damagedData();
  const starts = new Int32Array(257);
  for (const byte of column) starts[byte + 1] = (starts[byte + 1] as number) + 1;
  for (let byte = 1; byte < 256; byte++) starts[byte] = (starts[byte] as number) + (starts[byte - 1] as number);
  const nextRows = new Int32Array(column.length);
  for (let row = 0; row < column.length; row++) nextRows[(starts[column[row] as number] as number)++] = row;
  const bytes = new Uint8Array(column.length);
  for (let at = 0, row = firstRow; at < bytes.length; at++) {
    row = nextRows[row] as number;
    bytes[at] = column[row] as number;
  }
  return bytes;
}

function* expandRuns(bytes: Uint8Array, expectedCrc: number): Iterable<Uint8Array> {
  const output = new Uint8Array(OUTPUT_BYTES + 256);
  let [filled, crc, value, equal] = [0, -1, -1, 0];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    const count = equal === RUN_START ? byte : 1;
    if (equal === RUN_START) equal = 0;
    else {
      equal = byte === value ? equal + 1 : 1;
      value = byte;
    }
    for (const end = filled + count; filled < end; ) {
      output[filled++] = value;
      crc = (crc << 8) ^ (CRC_TABLE[(crc >>> 24) ^ value] as number);
    }
    if (filled < OUTPUT_BYTES) continue;
    yield output.subarray(0, filled);
    filled = 0;
  }
  if (~crc !== expectedCrc) throw damagedData();
  yield output.subarray(0, filled);
}

/** Each chunk is overwritten when the next is requested. */
export function* bunzip2(bytes: Uint8Array): Iterable<Uint8Array> {
  const bits = new BitReader(bytes);
  if (!bits.startStream()) throw damagedData();
  for (;;) {
    const [magic, crc] = [bits.read(24) * 2 ** 24 + bits.read(24), (bits.read(16) << 16) | bits.read(16)];
    if (magic === END_MAGIC) {
      if (bits.startStream()) continue;
      return;
    }
    // The bit after the checksum marks a randomised block, which bzip2 has not written since 1999.
    if (magic !== BLOCK_MAGIC || bits.read(1)) throw damagedData();
    const firstRow = bits.read(24);
    yield* expandRuns(unsort(readLastColumn(bits), firstRow), crc);
  }
}
