import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hasSettled, sampleTrack, trackOf } from '../../player/timeline/tracks/track.ts';
import { pathKindOf, readMaterialFile, readPathFile } from '../../player/timeline/tracks/track-file.ts';

const timing = (changes = {}) => ({ offsetSeconds: 0, multiplier: 1, loopMode: 'none', ...changes });
const read = (text, encoding = 'utf8') => readPathFile(Buffer.from(text, encoding), 'a.path');

describe('a track', () => {
  const track = trackOf([
    [12, 10],
    [10, 0],
    [14, 0],
    [14, 30],
  ]);
  const valuesAt = (times, changes) => times.map((seconds) => sampleTrack(track, timing(changes), seconds)[1]);

  it('is linear between keys, and held outside them', () => {
    expect(valuesAt([0, 10, 11, 13, 99])).toEqual([0, 0, 5, 20, 30]);
  });

  it('takes the offset before the multiplier', () => {
    expect(valuesAt([7.5], { offsetSeconds: 2, multiplier: 2 })).toEqual([5]);
  });

  it('loops and swings between its first and last key', () => {
    expect(valuesAt([15, 7, 11 + 4e6], { loopMode: 'loop' })).toEqual([5, 5, 5]);
    expect(valuesAt([15, 17, 19], { loopMode: 'swing' })).toEqual([20, 5, 5]);
  });

  it('settles only when it can change no more', () => {
    expect([0, 13, 14].map((seconds) => hasSettled(track, timing(), seconds))).toEqual([false, false, true]);
    expect(hasSettled(track, timing({ loopMode: 'loop' }), 99)).toBe(false);
    expect(hasSettled(trackOf([[0, 1]]), timing({ loopMode: 'loop' }), 0)).toBe(true);
  });
});

describe('a path file', () => {
  const CLEAN = '0 0.5 0 0 0 0 0 1\n2.5 1 -2 3 0 0 0 1\n';
  const KEYS = [
    [0, 0.5, 0, 0, 0, 0, 0, 1],
    [2.5, 1, -2, 3, 0, 0, 0, 1],
  ];

  it.each([
    ['clean', CLEAN, 'utf8'],
    ['with a mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`, 'utf8'],
    ['with CR and no final line end', CLEAN.trim().replaceAll('\n', '\r'), 'utf8'],
    ['in UTF-16', `\ufeff${CLEAN}`, 'utf16le'],
    ['in UTF-16 without a mark', CLEAN, 'utf16le'],
    ['in Windows-1252, with comments', `# größe\n\n${CLEAN.replace('\n', ' # é\n\n')}`, 'latin1'],
    ['with tabs', CLEAN.replaceAll(' ', '\t'), 'utf8'],
    ['with commas', CLEAN.replaceAll(' ', ', '), 'utf8'],
    ['with semicolons', CLEAN.replaceAll(' ', ';'), 'utf8'],
    ['with a key over two lines', CLEAN.replaceAll(' 0 0 0 1\n', '\n0 0 0 1\n'), 'utf8'],
  ])('gives the same keys %s', (_, text, encoding) => {
    expect(read(text, encoding)).toEqual({ track: KEYS, diagnostics: [] });
  });

  it('reads decimal commas, and says so once', () => {
    const { track, diagnostics } = read(CLEAN.replaceAll('.', ','));
    expect(track).toEqual(KEYS);
    expect(diagnostics).toMatchObject([{ code: 'track-decimal-comma', line: 1 }]);
  });

  it('loses only a bad row, and names its line', () => {
    const { track, diagnostics } = read(`time x y z\r\n\r\n${CLEAN}3 1 2\n`);
    expect(track).toEqual(KEYS);
    expect(diagnostics).toMatchObject([
      { code: 'track-bad-row', file: 'a.path', line: 1 },
      { code: 'track-bad-row', line: 5, message: expect.stringContaining('3 numbers, not 8') },
    ]);
  });

  it('is an error when it has no row', () => {
    expect(read('').diagnostics).toMatchObject([{ code: 'track-empty', severity: 'error' }]);
  });

  it('has the columns of its kind', () => {
    expect(['A.PATH', 'b.Pivot_Path', 'c.rotation_path'].map(pathKindOf)).toEqual([
      'path',
      'pivot_path',
      'rotation_path',
    ]);
    expect(readMaterialFile(Buffer.from('1 1 0 0 0.5'), 'a.material').track).toEqual([[1, 1, 0, 0, 0.5]]);
  });

  it('gives whole, ordered, finite keys or an error, whatever it holds', () => {
    const words = fc.array(fc.constantFrom('1 ', '-0.5 ', '1e999 ', '2,', '\n', '#', 'x', '0 0 0 1\n'), {
      maxLength: 80,
    });
    const files = fc.oneof(
      fc.uint8Array(),
      words.map((parts) => Buffer.from(parts.join(''))),
    );
    fc.assert(
      fc.property(files, (bytes) => {
        const { track, diagnostics } = readPathFile(bytes, 'a.path');
        if (!track) return diagnostics.some(({ severity }) => severity === 'error');
        return track.every(
          (key, n) => key.length === 8 && key.every(Number.isFinite) && (n === 0 || key[0] > track[n - 1][0]),
        );
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});
