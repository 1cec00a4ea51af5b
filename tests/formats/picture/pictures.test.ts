import fc from 'fast-check';
import { PNG } from 'pngjs';
import { describe, expect, it } from 'vitest';
import { identifyPicture } from '../../../player/formats/picture/identify.ts';
import { decodeSgi } from '../../../player/formats/picture/sgi.ts';
import { decodeTga } from '../../../player/formats/picture/tga.ts';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { sgi, tga } from './samples.ts';

const component = ({ data }, index) => [...data].filter((_, at) => at % 4 === index);
const png = () => PNG.sync.write(new PNG({ width: 2, height: 2 }));
const bytesOf = (text) => Buffer.from(text, 'latin1');

function codeOf(action) {
  try {
    action();
    return 'none';
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    return error.problem.code;
  }
}

describe('TGA', () => {
  it.each([
    ['lower left', 0x00, [3, 4, 1, 2]],
    ['lower right', 0x10, [4, 3, 2, 1]],
    ['upper left', 0x20, [1, 2, 3, 4]],
    ['upper right', 0x30, [2, 1, 4, 3]],
  ])('starts at the %s', (_, descriptor, expected) => {
    expect(component(decodeTga(tga({ type: 3, bits: 8, descriptor, data: [1, 2, 3, 4] }), 'a'), 1)).toEqual(expected);
  });

  it.each([
    ['24 bits', { type: 2, bits: 24, data: [1, 2, 3] }, [3, 2, 1, 255]],
    ['32 bits', { type: 2, bits: 32, descriptor: 8, data: [1, 2, 3, 4] }, [3, 2, 1, 4]],
    ['32 bits with an unused alpha', { type: 2, bits: 32, data: [1, 2, 3, 0] }, [3, 2, 1, 255]],
    ['16 bits', { type: 2, bits: 16, data: [0x1f, 0x7c] }, [255, 0, 255, 255]],
    ['grey with alpha', { type: 3, bits: 16, data: [9, 7] }, [9, 9, 9, 7]],
    ['a palette', { type: 1, bits: 8, palette: [0, 0, 0, 1, 2, 3], data: [1] }, [3, 2, 1, 255]],
  ])('reads %s', (_, fields, expected) => {
    expect([...decodeTga(tga({ ...fields, width: 1, height: 1 }), 'a').data]).toEqual(expected);
  });

  it('follows a run across rows', () => {
    const file = tga({ type: 11, bits: 8, descriptor: 0x20, data: [0x82, 5, 0x00, 6] });
    expect(component(decodeTga(file, 'a'), 0)).toEqual([5, 5, 5, 6]);
  });
});

describe('SGI', () => {
  it.each([
    [1, [1, 1, 1, 255]],
    [2, [1, 1, 1, 2]],
    [3, [1, 2, 3, 255]],
    [4, [1, 2, 3, 4]],
  ])('reads %i channels', (channels, expected) => {
    const file = sgi({ channels, width: 1, height: 1, rows: [[1], [2], [3], [4]].slice(0, channels) });
    expect([...decodeSgi(file, 'a').data]).toEqual(expected);
  });

  it.each([
    ['plain', false, 1, [1, 2], [3, 3]],
    ['plain, 16-bit', false, 2, [1, 9, 2, 9], [3, 9, 3, 9]],
    ['run-length', true, 1, [0x82, 1, 2, 0], [2, 3, 0]],
    ['run-length, 16-bit', true, 2, [0, 0x82, 1, 9, 2, 9, 0, 0], [0, 2, 3, 9, 0, 0]],
  ])('reads %s rows from the bottom up', (_, compressed, sampleBytes, bottom, top) => {
    const file = sgi({ channels: 1, compressed, sampleBytes, rows: [bottom, top] });
    expect(component(decodeSgi(file, 'a'), 0)).toEqual([3, 3, 1, 2]);
  });
});

describe('any picture', () => {
  it.each([
    ['png', png()],
    ['jpeg', bytesOf('\xff\xd8\xff\xe0\0\x04ab\xff\xc2\0\x11\x08\0\x02\0\x02')],
    ['gif', bytesOf('GIF89a\x02\0\x02\0')],
    ['webp', bytesOf('RIFF\n\0\0\0WEBPVP8L\0\0\0\0/\x01\0\0\0')],
    ['avif', bytesOf('\0\0\0\x1cftypmif1\0\0\0\0avif')],
    ['svg', Buffer.from('\ufeff<?xml version="1.0"?>\n<!-- a -->\n<svg viewBox="0 0 1 1"/>')],
    ['svg', Buffer.from('\ufeff<svg width="1"/>', 'utf16le')],
    ['sgi', sgi({ channels: 1, rows: [] })],
    ['tga', tga({ type: 2, bits: 24, data: [] })],
  ])('is known as %s by its content', (format, bytes) => {
    expect(identifyPicture(bytes, 'misnamed.bmp')).toBe(format);
  });

  it('is refused if it is empty, a web page, or larger than its bytes or the limit allow', () => {
    const huge = png().fill(0x7f, 16, 24);
    const hollow = { width: 16000, height: 16000 };
    expect([
      codeOf(() => identifyPicture(new Uint8Array(), 'a')),
      codeOf(() => identifyPicture(bytesOf('<html><svg ></svg>'), 'a')),
      codeOf(() => identifyPicture(huge, 'a')),
      codeOf(() => decodeTga(tga({ type: 10, bits: 24, ...hollow, data: [0xff, 1, 2, 3] }), 'a')),
      codeOf(() => decodeSgi(sgi({ channels: 3, compressed: true, ...hollow, rows: [[0]] }), 'a')),
    ]).toEqual(['picture-corrupt', 'picture-format', 'picture-too-large', 'picture-corrupt', 'picture-corrupt']);
  });

  it('gives pixels or a problem however it is cut and corrupted', () => {
    const files = fc.constantFrom(
      png(),
      tga({ type: 9, bits: 8, palette: [1, 2, 3], data: [0x82, 0, 0, 0] }),
      tga({ type: 2, bits: 16, data: Array(8).fill(7) }),
      sgi({ channels: 2, compressed: true, rows: Array(4).fill([0x82, 1, 2, 0]) }),
    );
    const edits = fc.array(fc.tuple(fc.integer({ min: -24, max: 24 }), fc.nat(255)), { maxLength: 4 });
    const survives = (file, list, cut) => {
      const bytes = Uint8Array.from(file);
      for (const [at, value] of list) bytes[(at + bytes.length) % bytes.length] = value;
      const damaged = bytes.subarray(0, Math.max(0, bytes.length - cut));
      const code = codeOf(() => {
        const pixels = { sgi: decodeSgi, tga: decodeTga }[identifyPicture(damaged, 'a')]?.(damaged, 'a');
        if (pixels) expect(pixels.data.length).toBe(pixels.width * pixels.height * 4);
      });
      expect(code).toMatch(/^(none|picture-)/);
    };
    fc.assert(fc.property(files, edits, fc.oneof(fc.constant(0), fc.nat(40)), survives), { seed: 3, numRuns: 1000 });
  });
});
