import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { bytesOf, nrrdFile, nrrdHeader } from '../../../support/volumes.ts';
import { codesOf, counting, problemOf, read, samplesOf, valuesOf } from './read.ts';

const EIGHT = Uint8Array.from(counting(8));
const NO_SPACE = { space: undefined, 'space directions': undefined };
const cube = (fields = {}) => read({ 'a.nrrd': nrrdFile([2, 2, 2], EIGHT, fields) });
const header = (fields) =>
  nrrdFile([2, 2, 2], new Uint8Array(), { ...fields, encoding: 'raw' })
    .toString()
    .replace('raw', fields.encoding ?? 'raw');
const diagonal = (x: number, y: number, z: number) => [
  [x, 0, 0],
  [0, y, 0],
  [0, 0, z],
];

describe('the place of a NRRD', () => {
  const directions = { 'space directions': '(0, 2, 0) (0,0,-3) (1,0,0.5)', 'space origin': '(10,20,30)' };

  it.each([
    ['left-posterior-superior', 1, 1],
    ['RAS', -1, -1],
    ['right-anterior-superior', -1, -1],
    ['left-anterior-superior', 1, -1],
  ])('is converted from %s', async (space, x, y) => {
    const { grid, notes } = await cube({ space, ...directions });
    expect(grid?.origin).toEqual([10 * x, 20 * y, 30]);
    expect(grid?.steps.flat()).toEqual([0, 2 * y, 0, 0, 0, -3, x, 0, 0.5]);
    expect([grid?.inMillimetres, notes]).toEqual([true, []]);
  });

  it.each([
    [{ 'space units': '"cm" "cm" "um"' }, diagonal(10, 10, 0.001), true, []],
    [{ space: '3D-left-handed' }, diagonal(-1, 1, 1), false, ['volume-orientation']],
    [{ space: undefined, 'space dimension': 3 }, diagonal(1, 1, 1), false, ['volume-orientation']],
    [
      { ...NO_SPACE, spacings: '1 2 3', units: '"m" "m" "m"' },
      diagonal(1000, 2000, 3000),
      true,
      ['volume-orientation'],
    ],
    [
      { ...NO_SPACE, 'axis mins': '0 0 0', 'axis maxs': '4 4 4', centers: 'cell node ???' },
      diagonal(2, 4, 2),
      false,
      ['volume-orientation'],
    ],
    [{ ...NO_SPACE, spacings: '2 2 nan' }, diagonal(2, 2, 2), false, ['volume-orientation', 'volume-spacing']],
    [
      { 'space directions': '(1,0,0) (1,0,0) (0,0,0)' },
      diagonal(1, 1, 1),
      true,
      ['volume-orientation', 'volume-spacing'],
    ],
  ])('follows %o', async (fields, steps, inMillimetres, codes) => {
    const volume = await cube(fields);
    expect([volume.grid?.steps, volume.grid?.inMillimetres, codesOf(volume)]).toEqual([steps, inMillimetres, codes]);
  });
});

describe('the axes of a NRRD', () => {
  const TWELVE = Uint8Array.from(counting(12));
  const withOther = (sizes: number[], at: number, kind: string) => ({
    'a.nrrd': nrrdFile(sizes, TWELVE, {
      'space directions': ['(1,0,0)', '(0,1,0)', '(0,0,1)'].toSpliced(at, 0, 'none').join(' '),
      kinds: ['domain', 'domain', 'domain'].toSpliced(at, 0, kind).join(' '),
    }),
  });

  it.each([
    [[3, 2, 1, 2], 0, [1, 4, 7, 10]],
    [[2, 1, 3, 2], 2, [2, 3, 8, 9]],
    [[2, 1, 2, 3], 3, [4, 5, 6, 7]],
  ])('give one volume of the list in %j', async (sizes, at, second) => {
    const chosen = await read(withOther(sizes, at, 'list'), { options: 'volume=2' });
    expect([chosen.voxels.size, samplesOf(chosen), chosen.notes]).toEqual([[2, 1, 2], second, []]);
    expect(codesOf(await read(withOther(sizes, at, 'time')))).toEqual(['volume-part']);
  });

  it('give colours, side by side or in planes', async () => {
    expect(samplesOf(await read(withOther([3, 2, 1, 2], 0, 'vector')))).toEqual(counting(12));
    const planar = await read(withOther([2, 1, 2, 3], 3, 'RGB-color'));
    expect([planar.voxels.channels, samplesOf(planar)]).toEqual([3, [0, 4, 8, 1, 5, 9, 2, 6, 10, 3, 7, 11]]);
  });

  it('reduce float colours to 8 bits', async () => {
    const file = nrrdFile([3, 1, 1, 1], Float32Array.of(0, 0.2, 1), { kinds: 'RGB-color space space space' });
    const volume = await read({ 'a.nrrd': file });
    expect([samplesOf(volume), codesOf(volume)]).toEqual([[0, 51, 255], ['volume-bits']]);
  });

  it('include the time of a space with time', async () => {
    const fields = { space: 'RAST', 'space directions': '(0,0,0,5) (1,0,0,0) (0,1,0,0) (0,0,1,0)' };
    const volume = await read({ 'a.nrrd': nrrdFile([2, 3, 2, 1], TWELVE, fields) });
    expect([volume.grid?.steps, samplesOf(volume)]).toEqual([diagonal(-1, -1, 1), [0, 2, 4, 6, 8, 10]]);
  });
});

describe('the data of a NRRD', () => {
  const padded = (...parts: (string | Uint8Array)[]) => Buffer.concat(parts.map((part) => Buffer.from(part)));
  const [low, high] = [EIGHT.subarray(0, 4), EIGHT.subarray(4)];

  it.each([
    ['a named file', { 'data file': 'my data.raw' }, { 'my data.raw': EIGHT }],
    ['skipped lines and bytes', { datafile: 'd', 'line skip': 2, 'byte skip': 3 }, { d: padded('a\nb\nxyz', EIGHT) }],
    ['the end of a file', { datafile: 'd', byteskip: -1 }, { d: padded('header', EIGHT) }],
    [
      'bytes skipped within gzip',
      { datafile: 'd', encoding: 'gz', lineskip: 1, byteskip: 2 },
      { d: padded('a\n', gzipSync(padded('xy', EIGHT))) },
    ],
    ['the end of gzip', { datafile: 'd', encoding: 'gzip', byteskip: -1 }, { d: gzipSync(padded('xy', EIGHT)) }],
    ['listed files', { 'data file': 'LIST\nb\na' }, { a: high, b: low }],
    ['numbered files', { 'data file': 's%03d.raw 10 8 -2' }, { 's010.raw': low, 's008.raw': high }],
    ['text', { 'data file': 'd', encoding: 'ASCII' }, { d: ' 0 1\r\n2,3\t4 5e0 +6 7' }],
  ])('can be in %s', async (_, fields, files) => {
    const volume = await read({ 'a.nhdr': header(fields).trimEnd(), ...files }, { chunkBytes: 3 });
    expect([valuesOf(volume), volume.notes]).toEqual([counting(8), []]);
  });

  it('is fetched only from the files of the chosen volume', async () => {
    const requests: string[] = [];
    const text = nrrdHeader({ type: 'uchar', dimension: 4, sizes: '5 1 1 2', encoding: 'raw', datafile: 't%d 1 2 1' });
    const files = { 'a.nhdr': text, t1: 'aaaaa', t2: 'bbbbb' };
    const volume = await read(files, { options: 'volume=2', onRead: (name) => requests.push(name) });
    expect([volume.voxels.samples[0], requests]).toEqual([98, ['a.nhdr', 't2']]);
  });

  it('can be bzip2 of several streams', async () => {
    const data = Buffer.from(
      'QlpoMTFBWSZTWdr2t90AAABQAP/4ACAACCAAIaCaZMahAAA1WfkdJsC1TNLj4u5IpwoSG17W+6BCWmg5MUFZJlNZUndrpAAAAEAAf/ggACIBoGhA0DQLPEirzePi7kinChIKTu10gA==',
      'base64',
    );
    const text = header({ encoding: 'bzip2', sizes: '6 6 9' });
    expect(valuesOf(await read({ 'a.nrrd': padded(text, data) }))).toEqual([
      ...counting(12),
      ...Array(300).fill(7),
      ...counting(12),
    ]);
    data[11] = 0;
    expect((await problemOf(read({ 'a.nrrd': padded(text, data) }))).message).toContain('damaged');
  });

  it('follows a long header with Windows line ends', async () => {
    const text = header({})
      .replace('\n', `\n# a: comment\nModality:=CT\nlong:=${'x'.repeat(40_000)}\n`)
      .replaceAll('\n', '\r\n');
    const volume = await read({ scan: padded(text, EIGHT) });
    expect([valuesOf(volume), volume.modality]).toEqual([counting(8), 'ct']);
  });

  it('is read from a file that is gzip as a whole', async () => {
    expect(valuesOf(await read({ 'a.nrrd.gz': gzipSync(nrrdFile([2, 2, 2], EIGHT)) }))).toEqual(counting(8));
  });

  it('gets a warning if there is more than the header describes', async () => {
    expect(codesOf(await read({ 'a.nrrd': padded(header({}), bytesOf(Uint16Array.from(EIGHT))) }))).toEqual([
      'volume-extra-data',
    ]);
  });

  it.each([
    [{ sizes: '1000 1000 1000' }, /promises more/],
    [{ sizes: '1000 1000 1000', encoding: 'gzip' }, /promises more/],
    [{ sizes: '3 3 3', encoding: 'text' }, /promises more/],
    [{ sizes: '2000 2000 2000' }, /limits/],
    [{ sizes: '2 2 0' }, /whole number/],
    [{ sizes: '2 2' }, /one size for each axis/],
    [{ type: 'block' }, /no known type/],
    [{ type: 'short', endian: undefined }, /byte order/],
    [{ encoding: 'zrl' }, /encoding/],
    [{ 'byte skip': -5 }, /to skip/],
    [{ 'data file': 's%d 1 3 1' }, /number of its data files/],
  ])('is refused with %o', async (fields, message) => {
    expect((await problemOf(cube(fields))).message).toMatch(message);
  });
});
