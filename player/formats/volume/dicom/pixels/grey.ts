/** Turns the stored values of grey slices into the samples of a volume. */
import type { Samples } from '../../description.ts';
import type { StoredFrame } from '../codecs/stored-frame.ts';
import { lookUp } from '../header/lookup-table.ts';
import type { Slice } from '../header/slices.ts';

/** These are the Hounsfield units of air, as scanners store it, and of the densest matter on their usual scale. */
const [AIR, DENSEST] = [-1024, 3071];

export interface SampleFormat {
  readonly bytes: 1 | 2 | 4;
  readonly slope: number;
  readonly intercept: number;
}

/** Chooses the smallest samples that hold every value of the slices exactly. */
export function greyFormatOf(slices: readonly Slice[]): SampleFormat {
  const { image, slope, intercept } = slices[0] as Slice;
  if (slices.every((slice) => slice.image.modalityTable)) return { bytes: 2, slope: 1, intercept: 0 };
  const isAlike = (slice: Slice): boolean =>
    slice.slope === slope &&
    slice.intercept === intercept &&
    slice.image.isSigned === image.isSigned &&
    !slice.image.modalityTable;
  if (!slices.every(isAlike)) return { bytes: 4, slope: 1, intercept: 0 };
  if (image.bitsAllocated > 16) return { bytes: 4, slope: Math.abs(slope), intercept };
  const bytes = image.bitsAllocated > 8 ? 2 : 1;
  const count = 2 ** (8 * bytes);
  const lowest = image.isSigned ? -count / 2 : 0;
  // A sample of 0 stands for the lowest value that can be stored, so that signed values need no sign.
  return { bytes, slope: Math.abs(slope), intercept: intercept + slope * (slope > 0 ? lowest : lowest + count - 1) };
}

/** Returns a function that takes the bits of a stored value to the whole number that they stand for. */
export function integerReader({ bits, shift }: StoredFrame, isSigned: boolean): (stored: number) => number {
  const [left, right] = [32 - bits - shift, 32 - bits];
  return isSigned ? (stored) => (stored << left) >> right : (stored) => (stored << left) >>> right;
}

/**
 * Returns the value to draw in place of padding, or null to leave it. Padding lies outside the scanned field. As it is
 * stored, it could be drawn as a solid shell, or stretch the range of values far beyond the body's.
 */
function backgroundOf({ image, slope, intercept }: Slice): number | null {
  if (!image.padding || image.isFloat || image.modalityTable || image.photometric === 'MONOCHROME1') return null;
  if (image.modality !== 'ct') return intercept;
  // Some files name a value as padding that tissue has too.
  const isTissue = (stored: number): boolean =>
    stored * slope + intercept >= AIR && stored * slope + intercept < DENSEST;
  return image.padding.every(isTissue) ? null : AIR;
}

function converterOf(slice: Slice, frame: StoredFrame, format: SampleFormat): (stored: number) => number {
  const { image, slope, intercept } = slice;
  const integerOf = integerReader(frame, image.isSigned);
  const background = backgroundOf(slice);
  const [lowPadding, highPadding] = image.padding ?? [0, 0];
  const highest = 2 ** (8 * format.bytes) - 1;
  const measure = (number: number): number => {
    if (background !== null && number >= lowPadding && number <= highPadding) return background;
    return image.modalityTable ? lookUp(image.modalityTable, number) : number * slope + intercept;
  };
  return (stored) => {
    const sample = (measure(image.isFloat ? stored : integerOf(stored)) - format.intercept) / format.slope;
    return format.bytes === 4 ? sample : Math.min(highest, Math.max(0, Math.round(sample)));
  };
}

/** Fills `samples` with one slice. */
export function writeGrey(slice: Slice, frame: StoredFrame, format: SampleFormat, samples: Samples): void {
  const { left, top, columns, rows } = slice.area;
  const { values } = frame;
  const convert = converterOf(slice, frame, format);
  // A large slice repeats its values many times, so each value is converted once, when it is first met.
  const possible = 2 ** (8 * values.BYTES_PER_ELEMENT);
  const known = possible <= samples.length ? new Float32Array(possible).fill(Number.NaN) : null;
  for (let row = 0, to = 0; row < rows; row++) {
    const start = (top + row) * slice.image.columns + left;
    for (let from = start; from < start + columns; from++) {
      const stored = values[from] as number;
      if (known && Number.isNaN(known[stored])) known[stored] = convert(stored);
      samples[to++] = known ? (known[stored] as number) : convert(stored);
    }
  }
}
