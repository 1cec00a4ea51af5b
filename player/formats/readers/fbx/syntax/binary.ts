/** Parses the binary form of FBX, in either byte order. From version 7.5, its offsets have 64 bits. */
import { unzlibSync } from 'fflate';
import type { SourcePosition } from '../../../../../schema/diagnostics/diagnostic.ts';
import { decodeText } from '../../../../../schema/text/decode.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import {
  exactInteger,
  type FbxRecord,
  type Numbers,
  newRecord,
  type ParsedFile,
  TOO_MANY_RECORDS,
  type Value,
} from './records.ts';

const SIGNATURE = 'Kaydara FBX Binary';
const [BYTE_ORDER_AT, VERSION_AT, HEADER_BYTES] = [22, 23, 27];
const ELEMENT_BYTES: Readonly<Record<string, number>> = { b: 1, c: 1, i: 4, f: 4, d: 8, l: 8 };
/** Deflate cannot pack data tighter than this. */
const MAX_PACKING = 1032;
const UTF_8 = new TextDecoder('utf-8', { fatal: true });

/** This stops the parser, and never leaves this file. */
class Damage extends Error {}

const positionOf = (byte: number): SourcePosition => ({ line: 1, column: byte });

export function isBinary(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, SIGNATURE.length)) === SIGNATURE;
}

function decode(bytes: Uint8Array): string {
  try {
    return UTF_8.decode(bytes);
  } catch {
    return decodeText(bytes);
  }
}

/** An object's name is stored as `name`, 0, 1, `Class`. This returns it as the text form has it: `Class::name`. */
function stringOf(bytes: Uint8Array): string {
  const zero = bytes.indexOf(0);
  if (zero < 0 || bytes[zero + 1] !== 1) return decode(bytes);
  return `${decode(bytes.subarray(zero + 2))}::${decode(bytes.subarray(0, zero))}`;
}

function numbersOf(type: string, bytes: Uint8Array<ArrayBuffer>, littleEndian: boolean): Numbers {
  const size = ELEMENT_BYTES[type] as number;
  if (!littleEndian) for (let at = 0; at < bytes.length; at += size) bytes.subarray(at, at + size).reverse();
  if (type === 'd') return new Float64Array(bytes.buffer);
  if (type === 'f') return new Float32Array(bytes.buffer);
  if (type === 'i') return new Int32Array(bytes.buffer);
  if (type !== 'l') return bytes;
  const halves = new Int32Array(bytes.buffer);
  return new Float64Array(halves.length / 2).map(
    (_, at) => (halves[at * 2 + 1] as number) * 2 ** 32 + ((halves[at * 2] as number) >>> 0),
  );
}

/** Returns null if the data is damaged, or has another length than `length`. */
function inflate(packed: Uint8Array, length: number, builder: ModelBuilder): Uint8Array<ArrayBuffer> | null {
  if (length > packed.length * MAX_PACKING) return null;
  builder.addInputBytes(length);
  const out = new Uint8Array(length);
  try {
    return unzlibSync(packed, { out }).length === length ? out : null;
  } catch {
    return null;
  }
}

export function parseBinary(bytes: Uint8Array, builder: ModelBuilder): ParsedFile {
  if (bytes.length < HEADER_BYTES) throw builder.unreadable(`it is cut short at byte ${bytes.length}`);
  if (bytes[SIGNATURE.length + 2] === 32) {
    throw builder.unreadable(
      'its zero bytes have been replaced by spaces, as happens when a text editor saves a binary file',
    );
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const littleEndian = bytes[BYTE_ORDER_AT] !== 1;
  const version = view.getUint32(VERSION_AT, littleEndian);
  let [at, count] = [HEADER_BYTES, 0];
  const cutShort = (): Damage => new Damage(`it is cut short at byte ${bytes.length}`);
  const damaged = (start: number): Damage => new Damage(`it is damaged at byte ${start}`);

  /** Moves past this many bytes, and returns where they start. */
  function take(length: number): number {
    if (at + length > bytes.length) throw at + length > 2 ** 31 ? damaged(at) : cutShort();
    at += length;
    return at - length;
  }
  const word = (): number => view.getUint32(take(4), littleEndian);
  const offset = (): number => (version >= 7500 ? Number(view.getBigUint64(take(8), littleEndian)) : word());
  const slice = (length: number): Uint8Array => bytes.subarray(take(length), at);

  function readArray(type: string): Value {
    const start = at;
    const [length, packed, stored] = [word() * (ELEMENT_BYTES[type] as number), word() !== 0, slice(word())];
    if (!packed && stored.length !== length) throw damaged(start);
    let numbers: Numbers | undefined;
    return () => {
      if (numbers) return numbers;
      const plain =
        packed && length > 0 ? inflate(stored, length, builder) : new Uint8Array(stored.subarray(0, length));
      if (!plain) builder.warnDamaged(positionOf(start), 'A compressed list of numbers is damaged, and is left out.');
      numbers = numbersOf(type, plain ?? new Uint8Array(), littleEndian);
      return numbers;
    };
  }

  function readValue(recordName: string): Value {
    const type = String.fromCharCode(view.getUint8(take(1)));
    switch (type) {
      case 'D':
        return view.getFloat64(take(8), littleEndian);
      case 'F':
        return view.getFloat32(take(4), littleEndian);
      case 'I':
        return view.getInt32(take(4), littleEndian);
      case 'L':
        return exactInteger(view.getBigInt64(take(8), littleEndian));
      case 'Y':
        return view.getInt16(take(2), littleEndian);
      case 'B':
      case 'Z':
        return view.getUint8(take(1));
      case 'C': {
        // This is a letter, as the text form has it, or else 0 or 1.
        const code = view.getUint8(take(1));
        return code > 32 ? String.fromCharCode(code) : code;
      }
      case 'S':
        return recordName === 'Content' ? slice(word()) : stringOf(slice(word()));
      case 'R':
        return slice(word());
      default:
        if (type in ELEMENT_BYTES) return readArray(type);
        throw damaged(at - 1);
    }
  }

  /** Returns null for the empty record that ends a list. */
  function readRecord(depth: number): FbxRecord | null {
    builder.checkNesting(depth);
    if (++count > TOO_MANY_RECORDS.count) throw builder.tooLarge(TOO_MANY_RECORDS.fault);
    const start = at;
    const [end, valueCount, valueBytes] = [offset(), offset(), offset()];
    const name = String.fromCharCode(...slice(view.getUint8(take(1))));
    if (end === 0) return null;
    if (end < at || valueCount > end - at) throw damaged(start);
    const record = newRecord(name, positionOf(start));
    const valuesEnd = at + valueBytes;
    for (let index = 0; index < valueCount; index++) record.values.push(readValue(name));
    if (valuesEnd > at && valuesEnd <= end) take(valuesEnd - at);
    while (at < end) {
      const child = readRecord(depth + 1);
      if (!child) break;
      record.children.push(child);
    }
    if (at > end) throw damaged(start);
    take(end - at);
    return record;
  }

  const root = newRecord('', positionOf(0));
  try {
    for (let record = readRecord(1); record; record = readRecord(1)) root.children.push(record);
    return { root, version, fault: null };
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    return { root, version, fault: { cause: error.message, at: positionOf(at) } };
  }
}
