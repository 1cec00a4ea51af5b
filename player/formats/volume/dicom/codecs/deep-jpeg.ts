/** Decodes grey JPEG of 12 bits (T.81 annex F), which the decoders for photographs refuse. */
import type { Image } from '../header/image.ts';
import { AC_TABLE, type BitReader, type FrameHeader, scansOf } from './jpeg-stream.ts';

const SIDE = 8;
const BLOCK = SIDE * SIDE;
const SIXTEEN_ZEROS = 0xf0;

/** This lists the places in a block along its diagonals, which are walked up and down in turn. */
const ZIGZAG = Array.from({ length: BLOCK }, (_, place) => {
  const [column, row] = [place % SIDE, Math.floor(place / SIDE)];
  return { place, order: (column + row) * SIDE + ((column + row) % 2 ? row : column) };
})
  .sort((a, b) => a.order - b.order)
  .map(({ place }) => place);

/** The entry at `position × 8 + frequency` is the weight of that frequency at that position. */
const COSINES = Float64Array.from({ length: BLOCK }, (_, index) => {
  const [position, frequency] = [Math.floor(index / SIDE), index % SIDE];
  return (Math.cos(((2 * position + 1) * frequency * Math.PI) / (2 * SIDE)) * (frequency ? 1 : Math.SQRT1_2)) / 2;
});

/** Takes the inverse cosine transform of each row, and writes it as a column. Doing so twice transforms a block. */
function transformRows(from: Float64Array, to: Float64Array): void {
  for (let row = 0; row < SIDE; row++) {
    for (let position = 0; position < SIDE; position++) {
      let total = 0;
      for (let frequency = 0; frequency < SIDE; frequency++)
        total += (from[row * SIDE + frequency] as number) * (COSINES[position * SIDE + frequency] as number);
      to[position * SIDE + row] = total;
    }
  }
}

/** Reads all of a block's coefficients but the first. Each code gives a count of zeros and the length of a value. */
function readAcCoefficients(bits: BitReader, codes: Uint16Array, steps: readonly number[], block: Float64Array): void {
  for (let index = 1; index < BLOCK; index++) {
    const symbol = bits.symbol(codes);
    if ((symbol & 0xf) === 0 && symbol !== SIXTEEN_ZEROS) return;
    index += symbol >> 4;
    if (index >= BLOCK) throw new Error('A block has too many coefficients.');
    block[ZIGZAG[index] as number] = bits.signed(symbol & 0xf) * (steps[index] as number);
  }
}

/** Returns null, or throws, if the data is damaged. */
export function decodeDeepJpeg(data: Uint8Array, header: FrameHeader, { columns, rows }: Image): Uint16Array | null {
  const [scan] = scansOf(data);
  const across = Math.ceil(columns / SIDE);
  const blocks = across * Math.ceil(rows / SIDE);
  const steps = scan?.steps(header.components[0]?.table ?? 0) ?? [];
  // Each block takes at least two bits.
  if (!scan || steps.length === 0 || blocks > data.length * 4) return null;
  const tables = scan.components[0]?.tables ?? 0;
  const [dcCodes, acCodes] = [scan.codes(tables >> 4), scan.codes(AC_TABLE + (tables & 0xf))];
  const [middle, length] = [2 ** (header.precision - 1), scan.restartInterval || blocks];
  const values = new Uint16Array(columns * rows);
  const [block, scratch] = [new Float64Array(BLOCK), new Float64Array(BLOCK)];
  const place = (left: number, top: number): void => {
    for (let row = 0; row < Math.min(SIDE, rows - top); row++) {
      for (let column = 0; column < Math.min(SIDE, columns - left); column++) {
        const value = Math.round((block[row * SIDE + column] as number) + middle);
        values[(top + row) * columns + left + column] = Math.min(2 * middle - 1, Math.max(0, value));
      }
    }
  };
  for (let start = 0; start < blocks; start += length) {
    const bits = scan.intervals[start / length] as BitReader;
    for (let index = start, dc = 0; index < Math.min(blocks, start + length); index++) {
      dc += bits.signed(bits.symbol(dcCodes));
      block.fill(0)[0] = dc * (steps[0] as number);
      readAcCoefficients(bits, acCodes, steps, block);
      transformRows(block, scratch);
      transformRows(scratch, block);
      place((index % across) * SIDE, Math.floor(index / across) * SIDE);
    }
    bits.checkEnd();
  }
  return values;
}
