/** Reads how a Siemens mosaic, which is one picture that holds a grid of slices, is laid out. */
import { viewOf } from '../../common/head.ts';
import { type Attributes, textOf } from './attributes.ts';

/** A field of the CSA header has a name of 64 bytes and five numbers. An item of it has four numbers, then its text. */
const [ITEM_COUNT_OFFSET, FIELD_LENGTH, ITEM_LENGTH] = [76, 84, 16];

export interface Mosaic {
  readonly count: number;
  /** This is the direction in which the slices follow each other. It is empty if the file does not say. */
  readonly normal: readonly number[];
}

/** Returns the numbers of one field of the CSA header, in which Siemens keeps what DICOM has no attribute for. */
function csaNumbers(header: Uint8Array, name: string, count: number): number[] {
  const pattern = new TextEncoder().encode(`${name}\0`);
  const start = header.findIndex((_, at) => pattern.every((byte, index) => header[at + index] === byte));
  if (start < 0 || start + FIELD_LENGTH > header.length) return [];
  const view = viewOf(header);
  if (view.getUint32(start + ITEM_COUNT_OFFSET, true) < count) return [];
  const numbers: number[] = [];
  for (let at = start + FIELD_LENGTH; numbers.length < count && at + ITEM_LENGTH <= header.length; ) {
    const length = view.getUint32(at + 4, true);
    at += ITEM_LENGTH;
    numbers.push(Number.parseFloat(textOf(header.subarray(at, at + length))));
    at += Math.ceil(length / 4) * 4;
  }
  return numbers.length === count && numbers.every(Number.isFinite) ? numbers : [];
}

/** United Imaging calls its mosaics VFRAME. They are recognised, but not taken apart. */
export const isMosaic = (attributes: Attributes): boolean => /MOSAIC|VFRAME/.test(attributes.text('imageType'));

/** Returns null if the count of slices is missing, as it is after some anonymisers have run. */
export function mosaicOf(attributes: Attributes): Mosaic | null {
  const header = attributes.privateValue('0029', 'SIEMENS CSA HEADER', '10');
  const [low = 0, high = 0] = attributes.privateValue('0019', 'SIEMENS MR HEADER', '0a');
  const count = csaNumbers(header, 'NumberOfImagesInMosaic', 1)[0] ?? low + high * 0x100;
  return Number.isInteger(count) && count > 0 ? { count, normal: csaNumbers(header, 'SliceNormalVector', 3) } : null;
}
