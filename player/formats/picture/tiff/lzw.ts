const [CLEAR, END, FIRST_FREE] = [256, 257, 258];
const MAX_WIDTH = 12;
const TABLE_SIZE = 1 << MAX_WIDTH;

/** Decodes up to `length` bytes of TIFF's LZW. The result is shorter if the data ends early or has an invalid code. */
export function decodeLzw(data: Uint8Array, length: number): Uint8Array {
  const output = new Uint8Array(length);
  // Every string in the table is already in the output, so the table holds only places and lengths.
  const [starts, lengths] = [new Int32Array(TABLE_SIZE), new Int32Array(TABLE_SIZE)];
  // Before TIFF 6, codes were packed from the lowest bit, and grew wider one code later.
  const isOld = data[0] === 0 && ((data[1] ?? 0) & 1) === 1;
  const early = isOld ? 0 : 1;
  let [width, free, filled, lastLength] = [9, FIRST_FREE, 0, 0];
  let [read, held, heldBits] = [0, 0, 0];
  while (filled < length) {
    for (; heldBits < width && read < data.length; heldBits += 8) {
      held = isOld ? held | ((data[read++] as number) << heldBits) : (held << 8) | (data[read++] as number);
    }
    if (heldBits < width) break;
    heldBits -= width;
    const code = (isOld ? held : held >>> heldBits) & ((1 << width) - 1);
    if (isOld) held >>>= width;
    if (code === END) break;
    if (code === CLEAR) {
      [width, free, lastLength] = [9, FIRST_FREE, 0];
      continue;
    }
    if (lastLength > 0 && free < TABLE_SIZE) {
      starts[free] = filled - lastLength;
      lengths[free++] = lastLength + 1;
      if (free + early === 1 << width && width < MAX_WIDTH) width++;
    }
    if (code >= free) break;
    if (code < CLEAR) {
      output[filled++] = code;
      lastLength = 1;
    } else {
      lastLength = lengths[code] as number;
      const end = Math.min(length, filled + lastLength);
      for (let from = starts[code] as number; filled < end; ) output[filled++] = output[from++] as number;
    }
  }
  return output.subarray(0, filled);
}
