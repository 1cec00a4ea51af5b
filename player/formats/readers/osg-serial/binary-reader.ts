import type { SourcePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { Numbers, Scalar } from './objects.ts';

const ARRAYS = {
  i8: Int8Array,
  u8: Uint8Array,
  i16: Int16Array,
  u16: Uint16Array,
  i32: Int32Array,
  u32: Uint32Array,
  f32: Float32Array,
  f64: Float64Array,
};
const [UTF8, LATIN] = [new TextDecoder('utf-8', { fatal: true }), new TextDecoder('latin1')];

/**
 * Reads numbers and strings from an `.osgb` or `.ive` file. After a failure it warns once and then returns only zeros
 * and empty values, so that the parser finishes normally and keeps what it has read.
 */
export class BinaryReader {
  offset: number;
  failed = false;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #little: boolean;
  readonly #builder: ModelBuilder;

  constructor(bytes: Uint8Array, offset: number, little: boolean, builder: ModelBuilder) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.offset = offset;
    this.#little = little;
    this.#builder = builder;
  }

  /** A binary file counts as one line, whose columns are its bytes. */
  get at(): SourcePosition {
    return { line: 1, column: this.offset + 1 };
  }

  get left(): number {
    return this.failed ? 0 : this.#bytes.length - this.offset;
  }

  fail(message = 'The file is damaged or cut short here; the rest of it is left out.'): void {
    if (!this.failed) this.#builder.warnDamaged(this.at, message);
    this.failed = true;
  }

  take(count: number): Uint8Array {
    if (!(count >= 0 && count <= this.left)) this.fail();
    if (this.failed) return new Uint8Array();
    this.offset += count;
    return this.#bytes.subarray(this.offset - count, this.offset);
  }

  number(scalar: Scalar): number {
    const [at, little, view] = [this.offset, this.#little, this.#view];
    if (this.take(ARRAYS[scalar].BYTES_PER_ELEMENT).length === 0) return 0;
    if (scalar === 'i32') return view.getInt32(at, little);
    if (scalar === 'u32') return view.getUint32(at, little);
    if (scalar === 'f32') return view.getFloat32(at, little);
    if (scalar === 'f64') return view.getFloat64(at, little);
    if (scalar.endsWith('16')) return scalar === 'i16' ? view.getInt16(at, little) : view.getUint16(at, little);
    return scalar === 'i8' ? view.getInt8(at) : view.getUint8(at);
  }

  peek(): number {
    return this.left >= 4 ? this.#view.getInt32(this.offset, this.#little) : 0;
  }

  long(): number {
    const [first, second] = [this.number('u32'), this.number('u32')];
    return this.#little ? first + second * 2 ** 32 : first * 2 ** 32 + second;
  }

  numbers(scalar: Scalar, count: number): Numbers {
    const width = ARRAYS[scalar].BYTES_PER_ELEMENT;
    const copy = new Uint8Array(this.take(count * width));
    if (!this.#little) for (let at = 0; at < copy.length; at += width) copy.subarray(at, at + width).reverse();
    return new ARRAYS[scalar](copy.buffer);
  }

  /** Reads the length of a list, and fails if the file has less than one byte left for each item. */
  count(): number {
    const count = this.number('u32');
    if (count > this.left) this.fail();
    return this.failed ? 0 : count;
  }

  string(): string {
    const bytes = this.take(this.count());
    try {
      return UTF8.decode(bytes);
    } catch {
      return LATIN.decode(bytes);
    }
  }

  list<Item>(count: number, read: () => Item): Item[] {
    const items: Item[] = [];
    while (items.length < count && !this.failed) items.push(read());
    return items;
  }
}
