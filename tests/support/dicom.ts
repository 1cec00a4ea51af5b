/** Writes DICOM files and series for tests and benchmarks. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateRawSync } from 'node:zlib';

export const SYNTAX = {
  implicit: '1.2.840.10008.1.2',
  explicit: '1.2.840.10008.1.2.1',
  deflated: '1.2.840.10008.1.2.1.99',
  bigEndian: '1.2.840.10008.1.2.2',
  jpegBaseline: '1.2.840.10008.1.2.4.50',
  jpegExtended: '1.2.840.10008.1.2.4.51',
  jpegLossless: '1.2.840.10008.1.2.4.57',
  jpegLs: '1.2.840.10008.1.2.4.80',
  jpeg2000: '1.2.840.10008.1.2.4.90',
  mpeg4: '1.2.840.10008.1.2.4.102',
  rle: '1.2.840.10008.1.2.5',
  deflatedFrames: '1.2.840.10008.1.2.8.1',
} as const;

/** Every file of a series holds this name, so that a test can look for it where it must not be. */
export const PATIENT_NAME = 'Confidential^Patient';

const DICTIONARY = {
  MediaStorageSOPClassUID: [0x00020002, 'UI'],
  TransferSyntaxUID: [0x00020010, 'UI'],
  ImageType: [0x00080008, 'CS'],
  SOPClassUID: [0x00080016, 'UI'],
  SOPInstanceUID: [0x00080018, 'UI'],
  Modality: [0x00080060, 'CS'],
  SeriesDescription: [0x0008103e, 'LO'],
  PatientName: [0x00100010, 'PN'],
  SliceThickness: [0x00180050, 'DS'],
  EchoNumbers: [0x00180086, 'IS'],
  SpacingBetweenSlices: [0x00180088, 'DS'],
  TriggerTime: [0x00181060, 'DS'],
  SeriesInstanceUID: [0x0020000e, 'UI'],
  SeriesNumber: [0x00200011, 'IS'],
  AcquisitionNumber: [0x00200012, 'IS'],
  InstanceNumber: [0x00200013, 'IS'],
  ImagePositionPatient: [0x00200032, 'DS'],
  ImageOrientationPatient: [0x00200037, 'DS'],
  SliceLocation: [0x00201041, 'DS'],
  FrameContentSequence: [0x00209111, 'SQ'],
  PlanePositionSequence: [0x00209113, 'SQ'],
  PlaneOrientationSequence: [0x00209116, 'SQ'],
  TemporalPositionIndex: [0x00209128, 'UL'],
  SamplesPerPixel: [0x00280002, 'US'],
  PhotometricInterpretation: [0x00280004, 'CS'],
  PlanarConfiguration: [0x00280006, 'US'],
  NumberOfFrames: [0x00280008, 'IS'],
  Rows: [0x00280010, 'US'],
  Columns: [0x00280011, 'US'],
  PixelSpacing: [0x00280030, 'DS'],
  BitsAllocated: [0x00280100, 'US'],
  BitsStored: [0x00280101, 'US'],
  HighBit: [0x00280102, 'US'],
  PixelRepresentation: [0x00280103, 'US'],
  PixelPaddingValue: [0x00280120, 'US'],
  RescaleIntercept: [0x00281052, 'DS'],
  RescaleSlope: [0x00281053, 'DS'],
  RedPaletteDescriptor: [0x00281101, 'US'],
  GreenPaletteDescriptor: [0x00281102, 'US'],
  BluePaletteDescriptor: [0x00281103, 'US'],
  RedPaletteData: [0x00281201, 'OW'],
  GreenPaletteData: [0x00281202, 'OW'],
  BluePaletteData: [0x00281203, 'OW'],
  SegmentedRedPaletteData: [0x00281221, 'OW'],
  ModalityLUTSequence: [0x00283000, 'SQ'],
  LUTDescriptor: [0x00283002, 'US'],
  LUTData: [0x00283006, 'OW'],
  PixelMeasuresSequence: [0x00289110, 'SQ'],
  PixelValueTransformationSequence: [0x00289145, 'SQ'],
  SiemensCreator: [0x00290010, 'LO'],
  SiemensImageHeader: [0x00291010, 'OB'],
  DetectorInformationSequence: [0x00540022, 'SQ'],
  SliceVector: [0x00540080, 'US'],
  GridFrameOffsetVector: [0x3004000c, 'DS'],
  DoseGridScaling: [0x3004000e, 'DS'],
  SharedFunctionalGroupsSequence: [0x52009229, 'SQ'],
  PerFrameFunctionalGroupsSequence: [0x52009230, 'SQ'],
  ExtendedOffsetTable: [0x7fe00001, 'OV'],
  FloatPixelData: [0x7fe00008, 'OF'],
  DoubleFloatPixelData: [0x7fe00009, 'OD'],
  PixelData: [0x7fe00010, 'OW'],
} as const;

type Binary = ArrayBufferView & { readonly BYTES_PER_ELEMENT: number };

/** This is compressed pixel data. `offsets` is the table of where each frame starts. */
interface Encapsulated {
  readonly fragments: readonly Uint8Array[];
  readonly offsets?: readonly number[];
}

type Value = string | number | readonly number[] | Binary | readonly DicomAttributes[] | Encapsulated;

/** An attribute that is `undefined` is left out. */
export type DicomAttributes = { readonly [Name in keyof typeof DICTIONARY]?: Value | undefined };

export interface DicomEncoding {
  readonly syntax?: string;
  /** If this is true, the file has neither the preamble nor the meta header, as in old archives. */
  readonly bare?: boolean;
}

const UNDEFINED_LENGTH = 0xffffffff;
const [ITEM, ITEM_END, SEQUENCE_END] = [0xfffee000, 0xfffee00d, 0xfffee0dd];
const CT_IMAGE = '1.2.840.10008.5.1.4.1.1.2';

function binary(values: Binary, syntax: string): Buffer {
  const bytes = Buffer.from(values.buffer, values.byteOffset, values.byteLength);
  const width = values.BYTES_PER_ELEMENT;
  if (syntax !== SYNTAX.bigEndian || width === 1) return bytes;
  return Buffer.from(bytes)[`swap${(width * 8) as 16 | 32 | 64}`]();
}

function elementHeader(tag: number, vr: string, length: number, syntax: string): Buffer {
  const tagBytes = binary(Uint16Array.of(tag >>> 16, tag), syntax);
  const longLength = binary(Uint32Array.of(length), syntax);
  if (syntax === SYNTAX.implicit || !vr) return Buffer.concat([tagBytes, longLength]);
  if (/^(O.|SQ)$/.test(vr)) return Buffer.concat([tagBytes, Buffer.from(`${vr}\0\0`), longLength]);
  return Buffer.concat([tagBytes, Buffer.from(vr), binary(Uint16Array.of(length), syntax)]);
}

function element(tag: number, vr: string, bytes: Uint8Array, syntax: string): Buffer {
  const padding = Buffer.alloc(bytes.length % 2, /^(UI|O.|)$/.test(vr) ? 0 : ' ');
  return Buffer.concat([elementHeader(tag, vr, bytes.length + padding.length, syntax), bytes, padding]);
}

function encodeAttribute(tag: number, vr: string, value: Value, syntax: string): Buffer {
  const delimited = (start: number, type: string, parts: Buffer[], end: number): Buffer =>
    Buffer.concat([elementHeader(start, type, UNDEFINED_LENGTH, syntax), ...parts, elementHeader(end, '', 0, syntax)]);
  if (vr === 'SQ') {
    const items = (value as DicomAttributes[]).map((item) => delimited(ITEM, '', [dataSet(item, syntax)], ITEM_END));
    return delimited(tag, vr, items, SEQUENCE_END);
  }
  if (typeof value === 'object' && 'fragments' in value) {
    const parts = [binary(Uint32Array.from(value.offsets ?? []), syntax), ...value.fragments];
    const items = parts.map((part) => element(ITEM, '', part, syntax));
    return delimited(tag, 'OB', items, SEQUENCE_END);
  }
  if (ArrayBuffer.isView(value))
    return element(tag, vr === 'OW' && value.BYTES_PER_ELEMENT === 1 ? 'OB' : vr, binary(value, syntax), syntax);
  const list = [value].flat() as number[];
  if (vr === 'US') return element(tag, vr, binary(Uint16Array.from(list), syntax), syntax);
  if (vr === 'UL') return element(tag, vr, binary(Uint32Array.from(list), syntax), syntax);
  // A decimal string has at most 16 characters.
  const texts = list.map((each) => (typeof each === 'number' ? Number(each.toPrecision(10)) : each));
  return element(tag, vr, Buffer.from(texts.join('\\')), syntax);
}

function dataSet(attributes: DicomAttributes, syntax: string): Buffer {
  return Buffer.concat(
    Object.entries(DICTIONARY).flatMap(([name, [tag, vr]]) => {
      const value = attributes[name as keyof DicomAttributes];
      return value === undefined ? [] : encodeAttribute(tag, vr, value, syntax);
    }),
  );
}

/** Returns a file with exactly these attributes. */
export function dicomFile(attributes: DicomAttributes, { syntax = SYNTAX.explicit, bare }: DicomEncoding = {}): Buffer {
  const body = dataSet(attributes, syntax);
  if (bare) return body;
  const MediaStorageSOPClassUID = attributes.SOPClassUID ?? CT_IMAGE;
  const meta = dataSet({ MediaStorageSOPClassUID, TransferSyntaxUID: syntax }, SYNTAX.explicit);
  const metaLength = encodeAttribute(0x00020000, 'UL', meta.length, SYNTAX.explicit);
  const stored = syntax === SYNTAX.deflated ? deflateRawSync(body) : body;
  return Buffer.concat([Buffer.alloc(128), Buffer.from('DICM'), metaLength, meta, stored]);
}

export interface DicomSeries extends DicomEncoding {
  /** These are the counts of columns, rows and slices. */
  readonly size: readonly [number, number, number];
  /** These are the millimetres between columns, rows and slices. The default is 1 for each. */
  readonly spacing?: readonly [number, number, number];
  /** Returns the stored value of a voxel, which is a signed number of 16 bits. The default is 0. */
  readonly valueAt?: (column: number, row: number, slice: number) => number;
  /** Returns attributes that replace or add to those of a slice. */
  readonly attributes?: (slice: number) => DicomAttributes;
  /** This tells one series from another. The default is 1. */
  readonly number?: number;
}

function storedValues({ size: [columns, rows], valueAt }: DicomSeries, slice: number): Int16Array {
  const values = new Int16Array(columns * rows);
  for (let row = 0; valueAt && row < rows; row++)
    for (let column = 0; column < columns; column++) values[row * columns + column] = valueAt(column, row, slice);
  return values;
}

/** Returns one file of an axial CT, whose stored values are Hounsfield units. */
export function dicomSlice(series: DicomSeries, slice: number): Buffer {
  const { size, spacing = [1, 1, 1], number = 1 } = series;
  const attributes: DicomAttributes = {
    ImageType: 'ORIGINAL\\PRIMARY\\AXIAL',
    SOPClassUID: CT_IMAGE,
    SOPInstanceUID: `2.25.${number}.${slice + 1}`,
    Modality: 'CT',
    SeriesDescription: PATIENT_NAME,
    PatientName: PATIENT_NAME,
    SliceThickness: spacing[2],
    SeriesInstanceUID: `2.25.${number}`,
    SeriesNumber: number,
    InstanceNumber: slice + 1,
    ImagePositionPatient: [0, 0, slice * spacing[2]],
    ImageOrientationPatient: [1, 0, 0, 0, 1, 0],
    SamplesPerPixel: 1,
    PhotometricInterpretation: 'MONOCHROME2',
    Rows: size[1],
    Columns: size[0],
    PixelSpacing: [spacing[1], spacing[0]],
    BitsAllocated: 16,
    BitsStored: 16,
    HighBit: 15,
    PixelRepresentation: 1,
    RescaleIntercept: 0,
    RescaleSlope: 1,
    PixelData: storedValues(series, slice),
  };
  return dicomFile({ ...attributes, ...series.attributes?.(slice) }, series);
}

/** Returns the files of a series, from the feet to the head. */
export function dicomSeries(series: DicomSeries): Buffer[] {
  return Array.from({ length: series.size[2] }, (_, slice) => dicomSlice(series, slice));
}

/** Writes a series into a folder, one slice at a time. The names have no extension, and are not in the slices' order. */
export function writeDicomSeries(folder: string, series: DicomSeries): void {
  mkdirSync(folder, { recursive: true });
  for (let slice = 0; slice < series.size[2]; slice++)
    writeFileSync(join(folder, `IM${series.number ?? 1}_${(slice * 7919) % 100_003}`), dicomSlice(series, slice));
}
