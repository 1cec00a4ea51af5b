/** Builds TGA and SGI files from their headers' fields. */

export function tga({ type, bits, width = 2, height = 2, descriptor = 0, palette = [], data }) {
  const header = Buffer.alloc(18);
  header.set([0, palette.length > 0 ? 1 : 0, type]);
  header.writeUInt16LE(palette.length / 3, 5);
  header[7] = palette.length > 0 ? 24 : 0;
  header.writeUInt16LE(width, 12);
  header.writeUInt16LE(height, 14);
  header.set([bits, descriptor], 16);
  return Buffer.from([...header, ...palette, ...data]);
}

/** `rows` holds the stored bytes of each row of each channel. */
export function sgi({ channels, rows, compressed = false, sampleBytes = 1, width = 2, height = 2 }) {
  const header = Buffer.alloc(512 + (compressed ? rows.length * 8 : 0));
  header.set([0x01, 0xda, Number(compressed), sampleBytes]);
  for (const [index, value] of [channels > 1 ? 3 : 2, width, height, channels].entries()) {
    header.writeUInt16BE(value, 4 + index * 2);
  }
  let start = header.length;
  for (const [index, row] of compressed ? rows.entries() : []) {
    header.writeUInt32BE(start, 512 + index * 4);
    header.writeUInt32BE(row.length, 512 + (rows.length + index) * 4);
    start += row.length;
  }
  return Buffer.from([...header, ...rows.flat()]);
}
