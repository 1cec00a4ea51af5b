/** Reads the chunks of which a 3DS file is made. Each has a 16-bit id, a 32-bit length, its values and then its children. */
import type { SourcePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Vec3 } from '../../../../schema/show/show.ts';
import { decodeText } from '../../../../schema/text/decode.ts';

const HEADER_BYTES = 6;

/** `fault` is a clause, such as "the chunk at byte 16 is cut short". */
type OnFault = (at: SourcePosition, fault: string) => void;

/** Reads one chunk's values in order. A value that lies beyond the chunk's end is reported, and read as 0. */
export class Chunk {
  readonly id: number;
  readonly #view: DataView;
  readonly #start: number;
  readonly #end: number;
  readonly #onFault: OnFault;
  #next: number;

  /** The chunk's header must lie within the first `limit` bytes. */
  constructor(view: DataView, start: number, limit: number, onFault: OnFault) {
    this.#view = view;
    this.#start = start;
    this.#onFault = onFault;
    this.#next = start + HEADER_BYTES;
    this.id = view.getUint16(start, true);
    const length = view.getUint32(start + 2, true);
    // Nothing after a chunk with an impossible length can be found, so it takes up the rest of its parent.
    this.#end = length < HEADER_BYTES ? limit : Math.min(start + length, limit);
    if (length < HEADER_BYTES) this.#fail(`has a length of ${length}`);
    else if (start + length > limit) this.#report('is cut short');
  }

  /** The column is the byte offset, as for every binary format. */
  get at(): SourcePosition {
    return { line: 1, column: this.#start };
  }

  get bytesLeft(): number {
    return this.#end - this.#next;
  }

  #report(fault: string): void {
    this.#onFault(this.at, `the chunk at byte ${this.#start} ${fault}`);
  }

  #fail(fault: string): void {
    this.#report(fault);
    this.#next = this.#end;
  }

  /** Steps over a value and returns whether it is all there. */
  skip(bytes: number): boolean {
    const fits = bytes <= this.bytesLeft;
    if (fits) this.#next += bytes;
    else this.#fail('is cut short');
    return fits;
  }

  uint8(): number {
    return this.skip(1) ? this.#view.getUint8(this.#next - 1) : 0;
  }

  uint16(): number {
    return this.skip(2) ? this.#view.getUint16(this.#next - 2, true) : 0;
  }

  int32(): number {
    return this.skip(4) ? this.#view.getInt32(this.#next - 4, true) : 0;
  }

  float(): number {
    return this.skip(4) ? this.#view.getFloat32(this.#next - 4, true) : 0;
  }

  vector(): Vec3 {
    return [this.float(), this.float(), this.float()];
  }

  /** Returns how many of the `stated` entries of a list the chunk has room for. */
  fitting(stated: number, bytesEach: number): number {
    const room = Math.floor(this.bytesLeft / bytesEach);
    if (stated >= 0 && stated <= room) return stated;
    this.#report('is cut short');
    return room;
  }

  /** Reads text that ends with a zero byte. */
  text(): string {
    const rest = new Uint8Array(this.#view.buffer, this.#view.byteOffset + this.#next, this.bytesLeft);
    const zero = rest.indexOf(0);
    this.#next += zero < 0 ? rest.length : zero + 1;
    return decodeText(zero < 0 ? rest : rest.subarray(0, zero));
  }

  /** Yields the chunks that follow the values read so far. */
  *children(): Generator<Chunk> {
    while (this.bytesLeft >= HEADER_BYTES) {
      const child = new Chunk(this.#view, this.#next, this.#end, this.#onFault);
      this.#next = child.#end;
      yield child;
    }
  }
}
