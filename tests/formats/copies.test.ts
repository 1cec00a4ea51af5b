import { describe, expect, it } from 'vitest';
import { readCopies } from '../../player/formats/copies/read-copies.ts';
import { corruptionsOf, cutsOf, resultOf } from './damage.ts';

const read = (text, encoding = 'utf8') => readCopies(Buffer.from(text, encoding), 'a.csv');
const valuesOf = (...given) => [...read(...given).values].map((value) => Math.round(value * 100) / 100 + 0);

it.each([
  ['commas', 'x,y,z,scale,color,transparency\n1.5,2,3,2,#ff0000,0.25\n'],
  ['a spreadsheet', '\ufeffX;Y;Z;Scale;R;G;B;Opacity\r\n1,5;2;3;2;255;0;0;75%\r\n;;;;;;;\r\n'],
  ['quoted decimal commas', 'name,x,y,z,scale,r,g,b,a\n"a, b","1,5",2,3,2,1,0,0,"0,75"'],
  ['UTF-16 with tabs', '\ufeffx\ty\tz\tscale\tcolour\talpha\n1.5\t2\t3\t2\tf00\t0.75', 'utf16le'],
])('reads a copy from %s', (_, text, encoding = 'utf8') => {
  expect(valuesOf(text, encoding)).toEqual([2, 0, 0, 1.5, 0, 2, 0, 2, 0, 0, 2, 3, 1, 0, 0, 0.75]);
});

it.each(['rz\n90', 'angle,axisz\n90,1', 'qz,qw\n1,1'])('turns by %j', (text) => {
  expect(valuesOf(text).slice(0, 8)).toEqual([0, -1, 0, 0, 1, 0, 0, 0]);
});

it('leaves out hidden copies, and bad rows by line', () => {
  const { values, diagnostics } = read('x,visible\n1,TRUE\n2,FALSE\nthree,1\n');
  expect(values).toHaveLength(16);
  expect(diagnostics).toMatchObject([{ code: 'instances-row', line: 4 }]);
  expect(() => read('1,2,3')).toThrow('no row of headings');
});

describe('a table of copies', () => {
  const table = 'x;y;scale;color\n1,5;2;1;#f00\n"3";4;2;#00ff00\n';
  const resultFor = (text) => resultOf(readCopies, Buffer.from(text), 'a.csv');
  const first = [1, 0, 0, 1.5, 0, 1, 0, 2, 0, 0, 1, 0, 1, 0, 0, 1];
  const second = [2, 0, 0, 3, 0, 2, 0, 4, 0, 0, 2, 0, 0, 1, 0, 1];

  it('is read in full when it is intact', () => {
    expect(resultFor(table)).toMatchObject({ values: Float32Array.of(...first, ...second), diagnostics: [] });
  });

  it('loses only a damaged row, and is refused without its headings', () => {
    expect(resultFor(table.replace('#f00', '#f0?'))).toMatchObject({
      values: Float32Array.of(...second),
      diagnostics: [{ code: 'instances-row', line: 2 }],
    });
    expect(resultFor(table.replace(/.*\n/, ''))).toEqual({ code: 'instances-unreadable' });
  });

  it('gives finite numbers or a deliberate refusal, however it is damaged', () => {
    const bytes = Buffer.from(table);
    for (const { code, values } of [...cutsOf(bytes), ...corruptionsOf(bytes, 300)].map(resultFor)) {
      if (code) expect(code).toBe('instances-unreadable');
      else expect(values.every(Number.isFinite)).toBe(true);
    }
  });
});
