import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { bytesOf, type NiftiOptions, niftiFile } from '../../../support/volumes.ts';
import { codesOf, counting, problemOf, read, samplesOf, valuesOf } from './read.ts';

const EIGHT = Int16Array.from(counting(8));
const cube = (options: NiftiOptions) => read({ 'a.nii': niftiFile([2, 2, 2], EIGHT, options) });
const close = (numbers: number[]) => numbers.map((number) => expect.closeTo(number, 5));

describe('the place of a NIfTI', () => {
  const sform = [0, 0, 3, 10, 1, 0, 0, 20, 0, 2, 0, 30];
  const quarterTurn = { quaternion: [0, 0, Math.SQRT1_2], offset: [1, 2, 3], qfac: 1 } as const;

  it.each([1, 2] as const)('comes from the sform before the qform in version %i', async (version) => {
    const { grid, notes } = await cube({ version, sform, qform: quarterTurn });
    expect(grid?.steps.flat()).toEqual([0, -1, 0, 0, 0, 2, -3, 0, 0]);
    expect([grid?.origin, grid?.inMillimetres, notes]).toEqual([[-10, -20, 30], true, []]);
  });

  it.each([null, Array(12).fill(0)])('comes from the qform if the sform is %j', async (unusable) => {
    const { grid, notes } = await cube({ sform: unusable, qform: { ...quarterTurn, qfac: -1 }, spacing: [1, 2, 3] });
    expect(grid?.steps.flat()).toEqual(close([0, -1, 0, 2, 0, 0, 0, 0, -3]));
    expect([grid?.origin, notes]).toEqual([[-1, -2, 3], []]);
  });

  it('is in doubt if the forms are mirror images, or if there is none', async () => {
    expect(codesOf(await cube({ sform, qform: { ...quarterTurn, qfac: -1 } }))).toEqual(['volume-orientation']);
    const { grid, notes } = await cube({ sform: null, spacing: [1, 2, 3] });
    expect(grid?.steps.flat()).toEqual([1, 0, 0, 0, -2, 0, 0, 0, 3]);
    expect(notes).toMatchObject([{ code: 'volume-orientation', severity: 'warning' }]);
  });

  it.each([
    [1, 1000, true],
    [3 + 8, 0.001, true],
    [0, 1, false],
  ])('has the units %i', async (units, step, inMillimetres) => {
    const { grid } = await cube({ units });
    expect([grid?.steps[2][2], grid?.inMillimetres]).toEqual([step, inMillimetres]);
  });
});

describe('the voxels of a NIfTI', () => {
  it.each(['pair', 'analyze'] as const)('can be in the .img of a %s, whichever file is named', async (kind) => {
    const [hdr, img] = [niftiFile([2, 2, 2], EIGHT, { kind, bigEndian: true }), bytesOf(EIGHT, true)];
    for (const files of [
      { 'a.hdr': hdr, 'a.img': img },
      { 'a.img': img, 'a.hdr': hdr },
      { 'a.hdr.gz': gzipSync(hdr), 'a.img.gz': gzipSync(img) },
    ]) {
      const volume = await read(files);
      expect([valuesOf(volume), codesOf(volume)]).toEqual([counting(8), kind === 'pair' ? [] : ['volume-orientation']]);
    }
    expect((await problemOf(read({ 'a.hdr': hdr }))).message).toContain('.img file is missing');
  });

  it('follow extensions', async () => {
    const file = niftiFile([2, 2, 2], Int16Array.of(...Array(8).fill(99), ...EIGHT));
    file.writeFloatLE(368, 108);
    expect(valuesOf(await read({ 'a.nii.gz': gzipSync(file) }))).toEqual(counting(8));
  });

  it.each([false, true])('are those of the chosen volume, where gzip is %s', async (gzip) => {
    const files = { scan: niftiFile([2, 1, 1, 4], EIGHT, { gzip }) };
    const first = await read(files);
    expect([valuesOf(first), first.notes]).toMatchObject([[0, 1], [{ code: 'volume-part', severity: 'note' }]]);
    expect(valuesOf(await read(files, { options: 'volume=3' }))).toEqual([4, 5]);
    for (const options of ['volume=0', 'volume=5', 'volume=x'])
      expect((await problemOf(read(files, { options }))).code).toBe('volume-options');
  });

  it('can be RGB, which is never scaled', async () => {
    const volume = await read({
      'a.nii': niftiFile([2, 1, 1], Uint8Array.from(counting(6)), { datatype: 128, slope: 2 }),
    });
    expect([volume.voxels.channels, valuesOf(volume)]).toEqual([3, counting(6)]);
    const planar = await read({ 'a.nii': niftiFile([2, 1, 1, 1, 3], Uint8Array.from(counting(6)), { intent: 2003 }) });
    expect(samplesOf(planar)).toEqual([0, 2, 4, 1, 3, 5]);
  });

  it('can be complex', async () => {
    const volume = await read({ 'a.nii': niftiFile([2, 1, 1], Float32Array.of(3, 4, 0, -2), { datatype: 32 }) });
    expect([valuesOf(volume), codesOf(volume)]).toEqual([[5, 2], ['volume-complex']]);
  });

  it('are all finite', async () => {
    const values = Float32Array.of(Number.NaN, 1.5, Number.POSITIVE_INFINITY, -2, Number.NEGATIVE_INFINITY);
    const volume = await read({ 'a.nii': niftiFile([5, 1, 1], values) });
    expect([valuesOf(volume), codesOf(volume)]).toEqual([[-2, 1.5, 1.5, -2, -2], ['volume-not-finite']]);
    expect(valuesOf(await read({ 'a.nii': niftiFile([1], Float32Array.of(Number.NaN)) }))).toEqual([0]);
  });

  it.each([
    [[1000, 1000, 1000], {}, /promises more/],
    [[1000, 1000, 1000], { gzip: true }, /promises more/],
    [[2, 2, 2, 2], {}, /promises more/],
    [[3, 3, 3], { gzip: true }, /promises more/],
    [[20000, 1, 1], {}, /limits/],
    [[2, 2, 2, -1], {}, /whole number/],
    [[2, 2, 2], { datatype: 1536 }, /128 bits/],
    [[2, 2, 2], { intent: 3001 }, /CIFTI/],
  ])('are refused with sizes %j and %o', async (sizes, options, message) => {
    expect((await problemOf(read({ 'a.nii': niftiFile(sizes, EIGHT, options) }))).message).toMatch(message);
  });
});
