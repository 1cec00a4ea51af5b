/** Gives the values of the few attributes that the reader uses. None of them names a patient. */
import dicomParser, { type Element } from 'dicom-parser';

/** Each attribute has its tag and its usual type, which a file with implicit types does not repeat. */
const DICTIONARY = {
  transferSyntax: ['x00020010', 'UI'],
  imageType: ['x00080008', 'CS'],
  instanceUid: ['x00080018', 'UI'],
  modality: ['x00080060', 'CS'],
  frameType: ['x00089007', 'CS'],
  sliceThickness: ['x00180050', 'DS'],
  echoTime: ['x00180081', 'DS'],
  echoNumber: ['x00180086', 'IS'],
  spacingBetweenSlices: ['x00180088', 'DS'],
  triggerTime: ['x00181060', 'DS'],
  imagerPixelSpacing: ['x00181164', 'DS'],
  sliceLocations: ['x00182005', 'DS'],
  scannedPixelSpacing: ['x00182010', 'DS'],
  effectiveEchoTime: ['x00189082', 'FD'],
  bValue: ['x00189087', 'FD'],
  echoGroup: ['x00189114', 'SQ'],
  diffusionGroup: ['x00189117', 'SQ'],
  mrFrameTypeGroup: ['x00189226', 'SQ'],
  ctFrameTypeGroup: ['x00189329', 'SQ'],
  seriesUid: ['x0020000e', 'UI'],
  seriesNumber: ['x00200011', 'IS'],
  acquisitionNumber: ['x00200012', 'IS'],
  instanceNumber: ['x00200013', 'IS'],
  position: ['x00200032', 'DS'],
  orientation: ['x00200037', 'DS'],
  temporalPosition: ['x00200100', 'IS'],
  sliceLocation: ['x00201041', 'DS'],
  stackId: ['x00209056', 'SH'],
  contentGroup: ['x00209111', 'SQ'],
  positionGroup: ['x00209113', 'SQ'],
  orientationGroup: ['x00209116', 'SQ'],
  temporalIndex: ['x00209128', 'UL'],
  samplesPerPixel: ['x00280002', 'US'],
  photometric: ['x00280004', 'CS'],
  planarConfiguration: ['x00280006', 'US'],
  numberOfFrames: ['x00280008', 'IS'],
  rows: ['x00280010', 'US'],
  columns: ['x00280011', 'US'],
  pixelSpacing: ['x00280030', 'DS'],
  aspectRatio: ['x00280034', 'IS'],
  bitsAllocated: ['x00280100', 'US'],
  bitsStored: ['x00280101', 'US'],
  highBit: ['x00280102', 'US'],
  pixelRepresentation: ['x00280103', 'US'],
  paddingValue: ['x00280120', 'US'],
  paddingLimit: ['x00280121', 'US'],
  rescaleIntercept: ['x00281052', 'DS'],
  rescaleSlope: ['x00281053', 'DS'],
  redDescriptor: ['x00281101', 'US'],
  greenDescriptor: ['x00281102', 'US'],
  blueDescriptor: ['x00281103', 'US'],
  redData: ['x00281201', 'US'],
  greenData: ['x00281202', 'US'],
  blueData: ['x00281203', 'US'],
  redSegments: ['x00281221', 'US'],
  greenSegments: ['x00281222', 'US'],
  blueSegments: ['x00281223', 'US'],
  modalityTables: ['x00283000', 'SQ'],
  tableDescriptor: ['x00283002', 'US'],
  tableData: ['x00283006', 'US'],
  measuresGroup: ['x00289110', 'SQ'],
  rescaleGroup: ['x00289145', 'SQ'],
  detectors: ['x00540022', 'SQ'],
  sliceVector: ['x00540080', 'US'],
  segmentGroup: ['x0062000a', 'SQ'],
  segmentNumber: ['x0062000b', 'US'],
  frameOffsets: ['x3004000c', 'DS'],
  doseScaling: ['x3004000e', 'DS'],
  sharedGroups: ['x52009229', 'SQ'],
  perFrameGroups: ['x52009230', 'SQ'],
} as const;

export type AttributeName = keyof typeof DICTIONARY;
export type Elements = Record<string, Element>;

const BINARY_TYPES = { US: ['getUint16', 2], UL: ['getUint32', 4], FD: ['getFloat64', 8] } as const;
/** No real header holds a larger number, and sums and products of smaller ones stay finite. */
const LARGEST_NUMBER = 1e30;
const decoder = new TextDecoder();

/** Returns the text of a value, without the spaces or zeros that pad it. */
export const textOf = (bytes: Uint8Array): string => decoder.decode(bytes).replaceAll('\0', ' ').trim();

/** Holds the attributes of a file, or of one item of a sequence. A missing or malformed value reads as an empty one. */
export class Attributes {
  readonly #bytes: Uint8Array;
  readonly #elements: Elements;
  readonly #littleEndian: boolean;

  constructor(bytes: Uint8Array, elements: Elements, littleEndian: boolean) {
    this.#bytes = bytes;
    this.#elements = elements;
    this.#littleEndian = littleEndian;
  }

  #valueOf(tag: string): Uint8Array {
    const { dataOffset = 0, length = 0 } = this.#elements[tag] ?? {};
    return this.#bytes.subarray(dataOffset, dataOffset + length);
  }

  text(name: AttributeName): string {
    return textOf(this.#valueOf(DICTIONARY[name][0]));
  }

  /** A signed number of 16 bits is returned as its unsigned bits. */
  numbers(name: AttributeName): number[] {
    const [tag, type] = DICTIONARY[name];
    if (!(type in BINARY_TYPES)) {
      // Some programs write a decimal comma, against the standard.
      const parts = this.text(name).replaceAll(',', '.').split('\\');
      const numbers = parts.map(Number.parseFloat);
      return numbers.every((number) => Math.abs(number) < LARGEST_NUMBER) ? numbers : [];
    }
    const [getter, width] = BINARY_TYPES[type as keyof typeof BINARY_TYPES];
    const { buffer, byteOffset, length } = this.#valueOf(tag);
    const view = new DataView(buffer, byteOffset, length);
    return Array.from({ length: length / width }, (_, index) => view[getter](index * width, this.#littleEndian));
  }

  number(name: AttributeName): number | undefined {
    return this.numbers(name)[0];
  }

  items(name: AttributeName): Attributes[] {
    const element = this.#elements[DICTIONARY[name][0]];
    if (!element?.length) return [];
    // An archive that does not know a sequence passes it on as bytes of unknown type, with implicit types inside.
    if (element.vr === 'UN' && !element.items) {
      const stream = new dicomParser.ByteStream(
        dicomParser.littleEndianByteArrayParser,
        this.#bytes,
        element.dataOffset,
      );
      dicomParser.readSequenceItemsImplicit(stream, element);
    }
    const littleEndian = this.#littleEndian || element.vr === 'UN';
    return (element.items ?? []).map(
      ({ dataSet }) => new Attributes(this.#bytes, dataSet?.elements ?? {}, littleEndian),
    );
  }

  /** Returns a maker's own attribute. `group` has four hexadecimal digits, and `element` has two. */
  privateValue(group: string, creator: string, element: string): Uint8Array {
    const isCreator = (tag: string): boolean => tag.startsWith(`x${group}00`) && textOf(this.#valueOf(tag)) === creator;
    const block = Object.keys(this.#elements).find(isCreator)?.slice(-2);
    return this.#valueOf(`x${group}${block}${element}`);
  }
}
