/** Finds the colours of a PLY element, under the names and in the ranges that its common writers use. */
import type { PlyTable } from './table.ts';

export interface Colors {
  /** This is 4 only if something is translucent. */
  readonly size: 3 | 4;
  readonly values: Float32Array;
}

const COLOR_NAMES = [
  ['red', 'green', 'blue'],
  ['diffuse_red', 'diffuse_green', 'diffuse_blue'],
  ['r', 'g', 'b'],
  ['ambient_red', 'ambient_green', 'ambient_blue'],
];
const ALPHA_NAMES = ['alpha', 'diffuse_alpha', 'a'];
const INTENSITY_NAMES = ['intensity', 'scalar_intensity', 'reflectance', 'gray', 'grey'];
/** Filters leave colours of floating point a little above 1. */
const MAX_FRACTION = 2;

function rangeOf(values: Float32Array): [least: number, most: number] {
  let least = Infinity;
  let most = -Infinity;
  for (let at = 0; at < values.length; at++) {
    const value = values[at] as number;
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return [least, most];
}

/**
 * Returns the named properties as fractions of 1. The full value is judged from the largest, since bytes are often
 * stored in wider types.
 */
export function fractionsOf(table: PlyTable, names: readonly string[]): Float32Array {
  const values = table.read(names, Float32Array);
  const type = table.typeOf(names[0] as string);
  const most = type?.bytes === 1 ? 255 : rangeOf(values)[1];
  const full = type?.kind === 'float' && most <= MAX_FRACTION ? 1 : most <= 256 ? 255 : 65_535;
  const wrap = type?.bytes === 1 ? 256 : type?.bytes === 2 ? 65_536 : 0;
  for (let at = 0; at < values.length; at++) {
    const value = values[at] as number;
    // Some writers declare a signed type for unsigned values.
    values[at] = (value < 0 ? value + wrap : value) / full || 0;
  }
  return values;
}

/** The Point Cloud Library packs a colour into one number, which it may declare as a float. */
function unpacked(table: PlyTable, name: string): Float32Array {
  const numbers = table.read([name], Float64Array);
  const bits =
    table.typeOf(name)?.kind === 'float' && !numbers.every(Number.isInteger)
      ? new Uint32Array(new Float32Array(numbers).buffer)
      : new Uint32Array(numbers);
  const values = new Float32Array(bits.length * 3);
  return values.map((_, at) => (((bits[(at / 3) | 0] as number) >>> (16 - 8 * (at % 3))) & 255) / 255);
}

export function colorsOf(table: PlyTable): Colors | null {
  const names = COLOR_NAMES.find((each) => table.has(...each));
  if (!names) {
    const packed = ['rgb', 'rgba'].find((name) => table.has(name));
    return packed ? { size: 3, values: unpacked(table, packed) } : null;
  }
  const values = fractionsOf(table, names);
  const alphaName = ALPHA_NAMES.find((name) => table.has(name));
  const alphas = alphaName ? fractionsOf(table, [alphaName]) : null;
  const [least, most] = alphas ? rangeOf(alphas) : [1, 1];
  // An alpha of 0 throughout was never set.
  if (!alphas || least >= 1 || most <= 0) return { size: 3, values };
  const all = new Float32Array(alphas.length * 4);
  for (let row = 0; row < alphas.length; row++) {
    for (let item = 0; item < 3; item++) all[row * 4 + item] = values[row * 3 + item] as number;
    all[row * 4 + 3] = alphas[row] as number;
  }
  return { size: 4, values: all };
}

/** Returns a laser scan's intensities as greys. Unless they are bytes or fractions, their range is stretched to fit. */
export function greysOf(table: PlyTable): Colors | null {
  const name = INTENSITY_NAMES.find((each) => table.has(each));
  if (!name) return null;
  const intensities = table.read([name], Float32Array);
  const [least, most] = rangeOf(intensities);
  if (!(least < most)) return null;
  const [black, white] =
    table.typeOf(name)?.bytes === 1 && least >= 0 ? [0, 255] : least >= 0 && most <= 1 ? [0, 1] : [least, most];
  const values = new Float32Array(intensities.length * 3);
  for (let at = 0; at < values.length; at++) {
    values[at] = ((intensities[(at / 3) | 0] as number) - black) / (white - black) || 0;
  }
  return { size: 3, values };
}

export const isUniform = ({ size, values }: Colors): boolean =>
  values.every((value, at) => value === values[at % size]);
