/** Reads the header of a NIfTI-1, NIfTI-2 or Analyze 7.5 file, in either byte order. It reads none of the text fields. */
import { textOf, viewOf } from '../common/head.ts';
import { bytesPer, type NumberType } from '../common/numbers.ts';
import { unreadableVolume } from '../limits.ts';

/** Each field has its count of numbers, and then its offset and type in NIfTI-1 and in NIfTI-2. */
const FIELDS = {
  dim: [8, [40, 'int16'], [16, 'int64']],
  intent: [1, [68, 'int16'], [504, 'int32']],
  datatype: [1, [70, 'int16'], [12, 'int16']],
  pixdim: [8, [76, 'float32'], [104, 'float64']],
  voxelOffset: [1, [108, 'float32'], [168, 'int64']],
  scale: [2, [112, 'float32'], [176, 'float64']],
  units: [1, [123, 'uint8'], [500, 'int32']],
  formCodes: [2, [252, 'int16'], [344, 'int32']],
  qform: [6, [256, 'float32'], [352, 'float64']],
  sform: [12, [280, 'float32'], [400, 'float64']],
} as const;

type Field = keyof typeof FIELDS;
type FieldType = (typeof FIELDS)[Field][1 | 2][1] & NumberType;

/** Analyze has other things in the places of these fields. */
const NIFTI_ONLY: readonly Field[] = ['intent', 'units', 'formCodes', 'qform', 'sform'];
const HEADER_BYTES = [348, 540];

const READERS: Readonly<Record<FieldType, (view: DataView, at: number, little: boolean) => number>> = {
  uint8: (view, at) => view.getUint8(at),
  int16: (view, at, little) => view.getInt16(at, little),
  int32: (view, at, little) => view.getInt32(at, little),
  int64: (view, at, little) => Number(view.getBigInt64(at, little)),
  float32: (view, at, little) => view.getFloat32(at, little),
  float64: (view, at, little) => view.getFloat64(at, little),
};

export interface NiftiHeader {
  readonly littleEndian: boolean;
  readonly isAnalyze: boolean;
  /** This is true if the voxels follow the header. Otherwise they are in an `.img` file. */
  readonly isSingleFile: boolean;
  readonly dataStart: number;
  /** Returns no numbers for a field that Analyze lacks. */
  numbers(field: Field): number[];
}

/** Returns null if the bytes do not start as a header does. */
export function readNiftiHeader(bytes: Uint8Array): NiftiHeader | null {
  const view = viewOf(bytes);
  const lengthIn = (little: boolean): number => (bytes.length < 4 ? 0 : view.getInt32(0, little));
  const littleEndian = HEADER_BYTES.includes(lengthIn(true));
  const length = lengthIn(littleEndian);
  if (!HEADER_BYTES.includes(length)) return null;
  if (bytes.length < length) throw unreadableVolume('it ends within its header');
  const version = length === HEADER_BYTES[0] ? 1 : 2;
  const magic = textOf(version === 1 ? bytes.subarray(344, 347) : bytes.subarray(4, 7));
  const [isAnalyze, isSingleFile] = [!/^n[+i][12]$/.test(magic), /^n\+[12]$/.test(magic)];

  function numbers(field: Field): number[] {
    if (isAnalyze && NIFTI_ONLY.includes(field)) return [];
    const [offset, type] = FIELDS[field][version];
    return Array.from({ length: FIELDS[field][0] }, (_, index) =>
      READERS[type](view, offset + index * bytesPer(type), littleEndian),
    );
  }
  // Four bytes that announce extensions follow the header. Some programs leave the offset at 0.
  const dataStart = Math.max(Math.trunc(numbers('voxelOffset')[0] || 0), isSingleFile ? length + 4 : 0);
  return { littleEndian, isAnalyze, isSingleFile, dataStart, numbers };
}
