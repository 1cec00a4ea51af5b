/** Describes how one file stores its pixels, and where they are. */
import type { VolumeDescription } from '../../description.ts';
import { type LookupTable, modalityTableOf, paletteOf, signed16 } from './lookup-table.ts';
import type { Header } from './parse.ts';

export interface Image extends Pick<Header, 'syntax' | 'littleEndian' | 'content' | 'isDeflated'> {
  readonly modality: VolumeDescription['modality'];
  readonly columns: number;
  readonly rows: number;
  readonly frameCount: number;
  readonly samplesPerPixel: number;
  /** This is the photometric interpretation, such as `MONOCHROME2` or `RGB`. */
  readonly photometric: string;
  readonly isPlanar: boolean;
  readonly bitsAllocated: number;
  readonly bitsStored: number;
  readonly highBit: number;
  readonly isSigned: boolean;
  readonly isFloat: boolean;
  /** These are the lowest and highest stored values that mark pixels outside the scanned field. */
  readonly padding: readonly [number, number] | null;
  readonly palette: readonly LookupTable[] | null;
  readonly modalityTable: LookupTable | null;
  readonly pixelStart: number;
  /** This is null if the pixels are compressed, which makes them a sequence of fragments. */
  readonly pixelLength: number | null;
  /** This is the size in bytes of the numbers that a big-endian file reverses. */
  readonly wordSize: number;
}

const MODALITIES = new Map<string, Image['modality']>([
  ['CT', 'ct'],
  ['MR', 'mr'],
  ['', null],
]);
/** Each fragment of compressed pixels has a header of this many bytes. */
export const FRAGMENT_HEADER = 8;

export function imageOf({ attributes, pixels, ...file }: Header): Image {
  const bitsAllocated = attributes.number('bitsAllocated') ?? 0;
  const bitsStored = Math.min(attributes.number('bitsStored') || bitsAllocated, bitsAllocated);
  const highBit = attributes.number('highBit') ?? -1;
  const isSigned = attributes.number('pixelRepresentation') === 1;
  const samplesPerPixel = attributes.number('samplesPerPixel') || 1;
  const photometric = attributes.text('photometric').toUpperCase();
  const padding = [...attributes.numbers('paddingValue'), ...attributes.numbers('paddingLimit')]
    .slice(0, 2)
    .map((bits) => (isSigned ? signed16(bits) : bits));
  const modality = MODALITIES.get(attributes.text('modality'));
  return {
    ...file,
    modality: modality === undefined ? 'other' : modality,
    columns: attributes.number('columns') ?? 0,
    rows: attributes.number('rows') ?? 0,
    frameCount: Math.max(1, Math.floor(attributes.number('numberOfFrames') ?? 1)),
    samplesPerPixel,
    photometric,
    isPlanar: samplesPerPixel > 1 && attributes.number('planarConfiguration') === 1,
    bitsAllocated,
    bitsStored,
    highBit: highBit >= bitsStored && highBit < bitsAllocated ? highBit : bitsStored - 1,
    isSigned,
    isFloat: pixels.tag !== 'x7fe00010',
    padding: padding.length > 0 ? [Math.min(...padding), Math.max(...padding)] : null,
    palette: photometric === 'PALETTE COLOR' ? paletteOf(attributes, isSigned) : null,
    modalityTable: modalityTableOf(attributes, isSigned),
    pixelStart: pixels.dataOffset,
    pixelLength: pixels.hadUndefinedLength ? null : pixels.length,
    wordSize: Math.max(bitsAllocated / 8, pixels.vr === 'OW' ? 2 : 1),
  };
}

export const isColor = (image: Image): boolean => image.samplesPerPixel > 1 || image.photometric === 'PALETTE COLOR';

/** Returns whether each two pixels of an uncompressed frame share their two samples of colour. */
export const isSubsampled = (image: Image): boolean =>
  image.samplesPerPixel === 3 && image.photometric.endsWith('_422');

/** Returns the bits of an uncompressed frame. Frames of 1 bit a pixel need not end on a whole byte. */
export function frameBitsOf(image: Image): number {
  return image.columns * image.rows * image.bitsAllocated * (isSubsampled(image) ? 2 : image.samplesPerPixel);
}

/** Returns whether the file is too short for the frames that its header promises. */
export function isCutShort(image: Image): boolean {
  const held = Math.min(image.content.length - image.pixelStart, image.pixelLength ?? Number.POSITIVE_INFINITY);
  return held < image.frameCount * (image.pixelLength === null ? FRAGMENT_HEADER : frameBitsOf(image) / 8);
}

/** Returns whether the pixel data has room for another frame. It may be one byte longer, to make its length even. */
export function hasExtraFrames(image: Image): boolean {
  const frameBytes = frameBitsOf(image) / 8;
  return (image.pixelLength ?? 0) - image.frameCount * frameBytes >= Math.max(2, frameBytes);
}
