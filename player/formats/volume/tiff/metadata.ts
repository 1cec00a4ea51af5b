/** Reads what ImageJ, OME and the resolution tags say about the pages of a TIFF. */
import type { Directory } from '../../picture/tiff/directory.ts';
import { isSpacing, millimetresIn } from '../common/grid.ts';
import { textOf } from '../common/head.ts';
import { UNSCALED } from '../common/raster.ts';
import type { Scale } from '../common/sample-store.ts';

/** The pages run through slices (Z), channels (C) and times (T). */
interface PageAxis {
  readonly name: string;
  readonly size: number;
}

export interface StackMetadata {
  /** The first axis varies fastest. There are none if the file does not say. */
  readonly axes: readonly PageAxis[];
  /** These are the distances between columns, rows and slices, as far as they are known. */
  readonly spacings: readonly (number | undefined)[];
  readonly inMillimetres: boolean;
  readonly scale: Scale;
  readonly isImageJ: boolean;
}

/** This gives the millimetres in the units of resolution, which are inches and centimetres. */
const RESOLUTION_UNITS: Readonly<Record<number, number>> = { 2: 25.4, 3: 10 };
/** Programs write these dots per inch when they know no size. */
const USUAL_DPI = [1, 72, 96, 100, 150, 200, 300, 600];
const STRAIGHT_LINE = '0';

function descriptionOf(page: Directory): string {
  const bytes = page.bytes('description') ?? new Uint8Array();
  const text = new TextDecoder().decode(bytes);
  return text.includes('\ufffd') ? textOf(bytes) : text;
}

function pixelSizesOf(page: Directory): [number, number] {
  const across = page.number('xResolution', 0);
  return [1 / across, 1 / page.number('yResolution', across)];
}

function fromImageJ(description: string, page: Directory): StackMetadata {
  const text = (key: string): string | undefined => new RegExp(`^${key}=([^\\0\\r\\n]*)`, 'm').exec(description)?.[1];
  const count = (key: string): number => Number(text(key) ?? 1);
  const [channels, frames] = [count('channels'), count('frames')];
  const slices = text('slices') ? count('slices') : Math.max(1, count('images') / (channels * frames));
  const unit = millimetresIn(text('unit'));
  const [y = unit, z = unit] = [millimetresIn(text('yunit')), millimetresIn(text('zunit'))];
  const [width, height] = pixelSizesOf(page);
  // ImageJ leaves out a spacing of 1 unit.
  const depth = Number(text('spacing') ?? (unit ? 1 : Number.NaN));
  // ImageJ saves signed numbers, such as a CT's, as unsigned ones with a calibration.
  const [intercept, slope] = [Number(text('c0')), Number(text('c1'))];
  const isCalibrated = text('cf') === STRAIGHT_LINE && isSpacing(slope) && Number.isFinite(intercept);
  return {
    axes: [
      { name: 'C', size: channels },
      { name: 'Z', size: slices },
      { name: 'T', size: frames },
    ],
    spacings: [
      (isSpacing(width) ? width : 1) * (unit ?? 1),
      (isSpacing(height) ? height : 1) * (y ?? 1),
      Math.abs(depth) * (z ?? 1),
    ],
    inMillimetres: unit !== undefined,
    scale: isCalibrated ? { slope, intercept } : UNSCALED,
    isImageJ: true,
  };
}

/** `pixels` is the start tag of the first image's `Pixels` element. */
function fromOme(pixels: string, page: Directory): StackMetadata {
  const attribute = (name: string): string | undefined =>
    new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`)
      .exec(pixels)?.[1]
      ?.replace(/&#(x?)([\da-f]{1,4});/gi, (_, hex, digits) =>
        String.fromCharCode(Number.parseInt(digits, hex ? 16 : 10)),
      );
  // The channels that one page holds side by side take no pages of their own.
  const sizeOf = (name: string): number =>
    Math.ceil(Number(attribute(`Size${name}`) ?? 1) / (name === 'C' ? page.number('samples', 1) : 1));
  const spacings = [...'XYZ'].map(
    (name) =>
      Number(attribute(`PhysicalSize${name}`)) * (millimetresIn(attribute(`PhysicalSize${name}Unit`) ?? 'µm') ?? 1),
  );
  return {
    axes: [...(attribute('DimensionOrder') ?? 'XYZCT').slice(2, 5)].map((name) => ({ name, size: sizeOf(name) })),
    spacings,
    inMillimetres: spacings.some(isSpacing) && millimetresIn(attribute('PhysicalSizeXUnit') ?? 'µm') !== undefined,
    scale: UNSCALED,
    isImageJ: false,
  };
}

function fromResolution(page: Directory): StackMetadata {
  const [width, height] = pixelSizesOf(page);
  const unit = RESOLUTION_UNITS[page.number('resolutionUnit', 2)];
  const isMeasured = unit !== undefined && isSpacing(width) && !USUAL_DPI.includes(Math.round(25.4 / (width * unit)));
  const factor = isMeasured ? unit : 1 / width;
  const spacings = [width * factor, height * factor];
  return { axes: [], spacings, inMillimetres: isMeasured, scale: UNSCALED, isImageJ: false };
}

export function metadataOf(page: Directory): StackMetadata {
  const description = descriptionOf(page);
  if (description.startsWith('ImageJ=')) return fromImageJ(description, page);
  const pixels = /<(?:\w+:)?Pixels\s[^<>]*/.exec(description)?.[0];
  return pixels ? fromOme(pixels, page) : fromResolution(page);
}
