import type { PathShape } from '../../../../protocol/media/typeset.ts';
import { numbersIn, type Point } from '../common/path-data.ts';

export type Matrix = PathShape['transform'];

const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

/** Returns the transform that applies `inner` and then `outer`. */
export function multiplied(outer: Matrix, inner: Matrix): Matrix {
  const [a, b, c, d] = outer;
  const [g, h, i, j, x, y] = inner;
  return [a * g + c * h, b * g + d * h, a * i + c * j, b * i + d * j, ...transformed(outer, [x, y])];
}

export function transformed([a, b, c, d, e, f]: Matrix, [x, y]: Point): Point {
  return [a * x + c * y + e, b * x + d * y + f];
}

/** Reads an SVG `transform` attribute, in the forms that MathJax writes. */
export function parseTransform(text: string): Matrix {
  return [...text.matchAll(/(\w+)\(([^)]*)\)/g)]
    .map(([, name = '', values = '']) => matrixOf(name, numbersIn(values)))
    .reduce(multiplied, IDENTITY);
}

function matrixOf(name: string, [first = 0, second, c = 0, d = 0, e = 0, f = 0]: readonly number[]): Matrix {
  if (name === 'translate') return [1, 0, 0, 1, first, second ?? 0];
  if (name === 'scale') return [first, 0, 0, second ?? first, 0, 0];
  if (name === 'matrix') return [first, second ?? 0, c, d, e, f];
  if (name !== 'rotate') return IDENTITY;
  const [cos, sin] = [Math.cos((first * Math.PI) / 180), Math.sin((first * Math.PI) / 180)];
  const [x, y] = [second ?? 0, c];
  return multiplied([cos, sin, -sin, cos, x, y], [1, 0, 0, 1, -x, -y]);
}
