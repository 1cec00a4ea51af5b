/** Lists the slices that one file holds, each with its place and with what sets it apart from others at that place. */
import { Vector3 } from 'three';
import type { AttributeName, Attributes } from './attributes.ts';
import { type Image, isCutShort } from './image.ts';
import { isMosaic, mosaicOf } from './mosaic.ts';

/** The cosine of the angle between rows and columns may stray this far from 0. */
const MOST_SKEW = 0.05;
/** A file may hold several series, so it may have more frames than a volume has slices. */
export const MOST_FRAMES = 2 ** 17;

/** These unit vectors lead to the next column and to the next row. */
export type Orientation = readonly [across: Vector3, down: Vector3];

export interface Slice {
  readonly image: Image;
  readonly frame: number;
  /** This is the part of the frame that the slice takes up, which is all of it except in a mosaic. */
  readonly area: { readonly left: number; readonly top: number; readonly columns: number; readonly rows: number };
  readonly seriesUid: string;
  readonly seriesNumber: number;
  readonly instanceUid: string;
  readonly instanceNumber: number;
  readonly isLocalizer: boolean;
  /** Each of these may tell apart two scans of one place, such as two echoes. The most telling comes first. */
  readonly traits: readonly (string | number)[];
  /** This is the centre of the first pixel. */
  readonly position: Vector3 | null;
  /** This is true if the file does not say on which side of its first frame the others lie. */
  readonly isSideGuessed: boolean;
  readonly orientation: Orientation | null;
  /** This is a distance along the stack, in a direction that the standard leaves open. */
  readonly location: number | null;
  /** These are the millimetres between columns and between rows. */
  readonly spacing: readonly [number, number] | null;
  /** This is the height of a pixel divided by its width, for a file that has no spacing. */
  readonly aspect: number;
  /** These are the millimetres to the next slice, as far as the header knows them. */
  readonly interval: number | null;
  readonly slope: number;
  readonly intercept: number;
  /** This is true for a mosaic that could not be taken apart. */
  readonly isWholeMosaic: boolean;
}

/** Returns the attributes that hold a functional group for one frame. A file without groups holds them itself. */
type Groups = (group: AttributeName) => Attributes;

const vectorOf = (numbers: readonly number[]): Vector3 | null =>
  numbers.length === 3 ? new Vector3().fromArray(numbers) : null;

export const normalOf = ([across, down]: Orientation): Vector3 => across.clone().cross(down).normalize();

function orientationOf(numbers: readonly number[]): Orientation | null {
  const [across, down] = [numbers.slice(0, 3), numbers.slice(3)].map((part) => vectorOf(part)?.normalize());
  if (!across?.length() || !down?.length()) return null;
  return Math.abs(across.dot(down)) < MOST_SKEW ? [across, down] : null;
}

function spacingOf(measures: Attributes): Slice['spacing'] {
  for (const name of ['pixelSpacing', 'imagerPixelSpacing', 'scannedPixelSpacing'] as const) {
    // DICOM gives the distance between rows first.
    const [rows = 0, columns = rows] = measures.numbers(name);
    if (rows > 0 && columns > 0) return [columns, rows];
  }
  return null;
}

function traitsOf(file: Attributes, groups: Groups): Slice['traits'] {
  const content = groups('contentGroup');
  return [
    groups('mrFrameTypeGroup').text('frameType') ||
      groups('ctFrameTypeGroup').text('frameType') ||
      file.text('imageType'),
    groups('segmentGroup').number('segmentNumber') ?? 0,
    content.text('stackId'),
    file.number('echoNumber') ?? 0,
    groups('echoGroup').number('effectiveEchoTime') ?? file.number('echoTime') ?? 0,
    content.number('temporalIndex') ?? file.number('temporalPosition') ?? 0,
    groups('diffusionGroup').number('bValue') ?? 0,
    file.number('acquisitionNumber') ?? 0,
    file.number('triggerTime') ?? 0,
  ];
}

function sliceOf(image: Image, frame: number, file: Attributes, groups: Groups): Slice {
  const [measures, rescale] = [groups('measuresGroup'), groups('rescaleGroup')];
  // Nuclear medicine keeps the place of its slices with the description of the detector.
  const placing = (group: AttributeName, name: AttributeName): number[] =>
    [groups(group), groups('detectors')].map((each) => each.numbers(name)).find(({ length }) => length > 0) ?? [];
  const [height = 0, width = 0] = file.numbers('aspectRatio');
  const interval =
    measures.number('spacingBetweenSlices') || file.number('spacingBetweenSlices') || measures.number('sliceThickness');
  return {
    image,
    frame,
    area: { left: 0, top: 0, columns: image.columns, rows: image.rows },
    seriesUid: file.text('seriesUid'),
    seriesNumber: file.number('seriesNumber') ?? 0,
    instanceUid: file.text('instanceUid'),
    instanceNumber: file.number('instanceNumber') ?? 0,
    isLocalizer: file.text('imageType').includes('LOCALIZER'),
    traits: traitsOf(file, groups),
    position: vectorOf(placing('positionGroup', 'position')),
    isSideGuessed: false,
    orientation: orientationOf(placing('orientationGroup', 'orientation')),
    location: file.number('sliceLocation') ?? null,
    spacing: spacingOf(measures) ?? spacingOf(file),
    aspect: height > 0 && width > 0 ? height / width : 1,
    interval: interval ? Math.abs(interval) : null,
    slope: rescale.number('rescaleSlope') || file.number('doseScaling') || 1,
    intercept: rescale.number('rescaleIntercept') ?? 0,
    isWholeMosaic: false,
  };
}

/** Places the frames of a file that gives the position of its first frame only. */
function placeFrames(slices: readonly Slice[], file: Attributes): Slice[] {
  const { position, orientation, interval } = slices[0] as Slice;
  const [offsets, numbers, locations] = (['frameOffsets', 'sliceVector', 'sliceLocations'] as const)
    .map((name) => file.numbers(name))
    .map((list) => (list.length >= slices.length ? list : null));
  // Only in nuclear medicine, which numbers its slices, does the standard give the sign of the spacing a meaning.
  const signedInterval = numbers && file.number('spacingBetweenSlices');
  const distances =
    offsets ??
    (signedInterval ? numbers.map((number) => number * signedInterval) : locations) ??
    (interval ? slices.map((_, index) => index * interval) : null);
  const normal = orientation && normalOf(orientation);
  return slices.map((slice, index) => {
    const distance = distances ? (distances[index] as number) - (distances[0] as number) : null;
    if (!normal || distance === null) return { ...slice, position: null, location: distance };
    const moved = (position?.clone() ?? new Vector3()).addScaledVector(normal, distance);
    return { ...slice, position: moved, isSideGuessed: !offsets && !signedInterval };
  });
}

function tilesOf(whole: Slice, file: Attributes): Slice[] {
  const { position, orientation, spacing, interval, image } = whole;
  const mosaic = mosaicOf(file);
  const side = Math.ceil(Math.sqrt(mosaic?.count ?? 1));
  const [columns, rows] = [image.columns / side, image.rows / side];
  const fits = mosaic && mosaic.count <= MOST_FRAMES && Number.isInteger(columns) && Number.isInteger(rows);
  if (!fits || !position || !orientation || !spacing || !interval) return [{ ...whole, isWholeMosaic: true }];
  // The header places the whole picture as if it were one large slice with the same centre as the first.
  const corner = position
    .clone()
    .addScaledVector(orientation[0], (spacing[0] * (image.columns - columns)) / 2)
    .addScaledVector(orientation[1], (spacing[1] * (image.rows - rows)) / 2);
  const normal = vectorOf(mosaic.normal);
  return Array.from({ length: mosaic.count }, (_, index) => ({
    ...whole,
    area: { left: (index % side) * columns, top: Math.floor(index / side) * rows, columns, rows },
    position: corner.clone().addScaledVector(normal ?? normalOf(orientation), index * interval),
    isSideGuessed: !normal,
  }));
}

/** The caller must have checked that the file has no more than `MOST_FRAMES` frames, or is cut short. */
export function slicesOf(image: Image, file: Attributes): Slice[] {
  const [shared] = file.items('sharedGroups');
  const perFrame = file.items('perFrameGroups');
  // A file that is cut short is never shown. It needs only enough slices to keep its rank among the series.
  const length = isCutShort(image) ? Math.min(image.frameCount, Math.max(perFrame.length, 1024)) : image.frameCount;
  const slices = Array.from({ length }, (_, frame) => {
    const groups: Groups = (name) =>
      perFrame[frame]?.items(name)[0] ?? shared?.items(name)[0] ?? file.items(name)[0] ?? file;
    return sliceOf(image, frame, file, groups);
  });
  if (length === 1) return isMosaic(file) ? tilesOf(slices[0] as Slice, file) : slices;
  return perFrame[0]?.items('positionGroup')[0] ? slices : placeFrames(slices, file);
}
