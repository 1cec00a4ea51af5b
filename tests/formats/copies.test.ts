import { expect, it } from 'vitest';
import { readCopies } from '../../player/formats/copies/read-copies.ts';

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
