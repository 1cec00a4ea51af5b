/** Parses a file as far as its pixels, and reads little more of it than that takes. */
import dicomParser, { type Element } from 'dicom-parser';
import type { VolumeFile } from '../../source.ts';
import { Attributes, type Elements } from './attributes.ts';
import { type Encoding, encodingAt, firstElementOffset } from './encoding.ts';

/** This many bytes hold the whole header of most files. */
export const FIRST_READ = 2 ** 15;
const GROWTH = 8;
const LONGEST_HEADER = 2 ** 27;
const DEFLATED = '1.2.840.10008.1.2.1.99';
const PIXEL_TAGS = ['x7fe00008', 'x7fe00009', 'x7fe00010'];
const [BITS_ALLOCATED, LAST_IMAGE_TAG] = ['x00280100', 'x0028ffff'];

export interface Header {
  readonly attributes: Attributes;
  /** This is the transfer syntax, which is empty if the file does not name one. */
  readonly syntax: string;
  readonly littleEndian: boolean;
  /** The offset of `pixels` counts from the start of this, which is the file unless the file is deflated. */
  readonly content: Pick<VolumeFile, 'length' | 'read'>;
  readonly isDeflated: boolean;
  readonly pixels: Element;
}

/** A stray file is not DICOM, or is DICOM without pixels, such as a report or a DICOMDIR. */
export type Skipped = 'stray' | 'damaged';

/** The parser predates the types OV, SV and UV, so they are passed to it as OB, which has the same layout. */
function streamOf(
  bytes: Uint8Array,
  start: number,
  littleEndian: boolean,
): InstanceType<typeof dicomParser.ByteStream> {
  const parser = littleEndian ? dicomParser.littleEndianByteArrayParser : dicomParser.bigEndianByteArrayParser;
  const stream = new dicomParser.ByteStream(parser, bytes, start);
  const readText = stream.readFixedString.bind(stream);
  stream.readFixedString = (length) => readText(length).replace(/^[OSU]V$/, 'OB');
  return stream;
}

/**
 * Adds elements to `elements` until `isEnd` accepts the tag of the next one, and returns that element and its offset.
 * Returns null if the bytes end or make no sense before that.
 */
function parseUntil(
  bytes: Uint8Array,
  start: number,
  { explicit, littleEndian }: Encoding,
  elements: Elements,
  isEnd: (tag: string) => boolean,
): { element: Element; offset: number } | null {
  try {
    const stream = streamOf(bytes, start, littleEndian);
    for (let previous = ''; ; ) {
      const offset = stream.position;
      const tag = dicomParser.readTag(stream);
      // A run of zeros would otherwise be read as millions of empty elements.
      if (tag === previous && tag === 'x00000000') return null;
      stream.position = offset;
      const untilTag = isEnd(tag) ? tag : undefined;
      const element = explicit
        ? dicomParser.readDicomElementExplicit(stream, [], untilTag)
        : dicomParser.readDicomElementImplicit(stream, untilTag);
      if (untilTag) return { element, offset };
      elements[tag] = element;
      previous = tag;
    }
  } catch {
    // The parser's errors may quote the header, so they go no further.
    return null;
  }
}

/** Returns the transfer syntax and the offset of the data set, or null if the meta header is damaged. */
function parseMeta(bytes: Uint8Array): { syntax: string; dataStart: number } | null {
  const start = firstElementOffset(bytes);
  const elements: Elements = {};
  const end = parseUntil(bytes, start, encodingAt(bytes, start), elements, (tag) => !tag.startsWith('x0002'));
  return end && { syntax: new Attributes(bytes, elements, true).text('transferSyntax'), dataStart: end.offset };
}

/** `firstBytes` are the first `FIRST_READ` bytes of the file. */
export async function readHeader(file: VolumeFile, firstBytes: Uint8Array): Promise<Header | Skipped> {
  const meta = parseMeta(firstBytes);
  if (!meta) return 'damaged';
  const { syntax, dataStart } = meta;
  const isDeflated = syntax === DEFLATED;
  const content = isDeflated ? await (await import('./inflated.ts')).inflated(file, dataStart) : file;
  const start = isDeflated ? 0 : dataStart;
  for (let wanted = FIRST_READ; wanted <= LONGEST_HEADER; wanted *= GROWTH) {
    const bytes = wanted === FIRST_READ && !isDeflated ? firstBytes : await content.read(0, wanted);
    // Some files are not encoded as their meta header says, so the data itself decides.
    const encoding = encodingAt(bytes, start);
    const elements: Elements = {};
    const isImage = (): boolean => BITS_ALLOCATED in elements;
    const isEnd = (tag: string): boolean => (isImage() ? PIXEL_TAGS.includes(tag) : tag > LAST_IMAGE_TAG);
    const end = parseUntil(bytes, start, encoding, elements, isEnd);
    if (end && !isImage()) return 'stray';
    const { littleEndian } = encoding;
    const attributes = new Attributes(bytes, elements, littleEndian);
    if (end) return { attributes, syntax, littleEndian, content, isDeflated, pixels: end.element };
    if (wanted < content.length) continue;
    const isWhole = Object.values(elements).some(({ dataOffset, length }) => dataOffset + length === bytes.length);
    // A DICOMDIR is one sequence in group 4, whose length may leave out the delimiter that ends the file.
    return !isImage() && (isWhole || 'x00041220' in elements) ? 'stray' : 'damaged';
  }
  return 'damaged';
}
