import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeTiff } from '../../../player/formats/picture/tiff/tiff.ts';

const [CLEAR, END] = [256, 257];

/** Compresses as TIFF 6.0 does: codes grow from 9 to 12 bits, and a full table is cleared. */
function lzw(values) {
  const table = new Map();
  let bits = '';
  const write = (code) => {
    bits += code.toString(2).padStart((258 + table.size).toString(2).length, '0');
  };
  write(CLEAR);
  let prefix = values[0];
  for (const value of [...values.slice(1), END]) {
    const key = `${prefix} ${value}`;
    if (!table.has(key)) write(prefix);
    prefix = table.get(key) ?? value;
    if (!table.has(key)) table.set(key, 258 + table.size);
    if (258 + table.size < 4094) continue;
    write(CLEAR);
    table.clear();
  }
  write(END);
  return Buffer.from(bits.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)));
}

/** Builds a grey TIFF whose directory follows its data. Each field has a single value. */
function tiff(data, fields) {
  const entries = Object.entries({ 258: 8, 262: 1, 277: 1, ...fields });
  const directory = Buffer.alloc(2 + 12 * entries.length + 4);
  directory.writeUInt16LE(entries.length);
  for (const [index, [tag, value]] of entries.entries()) {
    directory.writeUInt16LE(Number(tag), 2 + 12 * index);
    for (const [at, number] of [4, 1].entries()) directory.writeUInt16LE(number, 4 + 12 * index + 2 * at);
    directory.writeUInt32LE(value, 10 + 12 * index);
  }
  const header = Buffer.from('II*\0\0\0\0\0');
  header.writeUInt32LE(8 + data.length, 4);
  return Buffer.concat([header, data, directory]);
}

const SIDE = 128;
const NOISE = fc.sample(fc.nat(255), { seed: 1, numRuns: SIDE * SIDE, unbiased: true });
const strip = (length) => ({ 273: 8, 278: SIDE, 279: length });
const tile = (length) => ({ 322: SIDE, 323: SIDE, 324: 8, 325: length });

it.each([
  ['an LZW strip of noise, which fills the table several times', NOISE, 5, strip],
  ['an LZW strip of one grey', NOISE.map(() => 7), 5, strip],
  ['an LZW tile', NOISE, 5, tile],
  ['an LZW strip whose length is overstated', NOISE, 5, () => strip(2 ** 24)],
  ['an uncompressed strip', NOISE, 1, strip],
])('decodes %s', async (_, greys, compression, layout) => {
  const data = compression === 5 ? lzw(greys) : Buffer.from(greys);
  const pixels = await decodeTiff(tiff(data, { 256: SIDE, 257: SIDE, 259: compression, ...layout(data.length) }), {
    path: 'a.tif',
  });
  expect(pixels.data.filter((_, at) => at % 4 === 0).join()).toBe(greys.join());
});
