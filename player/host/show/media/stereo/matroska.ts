/** Reads the stereo tags of a Matroska or WebM file: `StereoMode`, and Google's spherical XML. */
import { FRAME_HEAD_BYTES, unitsOfFrame } from './frame-packing.ts';
import { type ContainerTags, LAYOUTS, NO_TAGS, type ReadBytes, sphericalLayout } from './layout.ts';

interface Element {
  readonly id: number;
  readonly content: Buffer;
}

const ID = {
  segment: 0x18538067,
  seekHead: 0x114d9b74,
  seekId: 0x53ab,
  seekPosition: 0x53ac,
  tracks: 0x1654ae6b,
  trackNumber: 0xd7,
  codecId: 0x86,
  codecPrivate: 0x63a2,
  video: 0xe0,
  stereoMode: 0x53b8,
  tags: 0x1254c367,
  cluster: 0x1f43b675,
  simpleBlock: 0xa3,
  blockGroup: 0xa0,
  block: 0xa1,
};

const { leftRight, rightLeft, topBottom, bottomTop, checkerboard, rows, columns, anaglyph, layers, other } = LAYOUTS;
/** The index is the value of `StereoMode`. */
const STEREO_MODES = [
  ...['mono' as const, leftRight, bottomTop, topBottom, checkerboard, checkerboard, rows, rows, columns, columns],
  ...[anaglyph, rightLeft, anaglyph, layers, layers],
];
const CODECS: Record<string, 'avc' | 'hevc'> = { 'V_MPEG4/ISO/AVC': 'avc', 'V_MPEGH/ISO/HEVC': 'hevc' };
const MAX_ELEMENTS = 1000;
/** Only this much is read of the tracks, the tags and the first cluster. */
const MAX_ELEMENT_BYTES = 2 ** 20;
const MAX_HEADER_BYTES = 12;

const unsigned = (bytes: Buffer): number => bytes.subarray(0, 8).reduce((value, byte) => value * 256 + byte, 0);

/** Reads a number whose first set bit tells its length in bytes. That bit is not part of the value. */
function variableNumber(bytes: Buffer): { length: number; value: number } | null {
  const length = Math.clz32(bytes[0] ?? 0) - 23;
  if (length > Math.min(8, bytes.length)) return null;
  return { length, value: unsigned(Buffer.from([(bytes[0] ?? 0) & (0xff >> length), ...bytes.subarray(1, length)])) };
}

function headerOf(bytes: Buffer): { id: number; start: number; size: number } | null {
  const id = variableNumber(bytes);
  const size = id && variableNumber(bytes.subarray(id.length));
  if (!id || !size) return null;
  // A size with all its bits set is unknown, as in a live recording.
  const isUnknown = size.value === 2 ** (7 * size.length) - 1;
  const start = id.length + size.length;
  return { id: unsigned(bytes.subarray(0, id.length)), start, size: isUnknown ? Infinity : size.value };
}

function elementsIn(parent: Buffer | undefined): Element[] {
  const elements: Element[] = [];
  for (let rest = parent; rest && elements.length < MAX_ELEMENTS; ) {
    const header = headerOf(rest);
    if (!header) break;
    elements.push({ id: header.id, content: rest.subarray(header.start, header.start + header.size) });
    rest = rest.subarray(header.start + header.size);
  }
  return elements;
}

function child(parent: Buffer | undefined, id: number): Buffer | undefined {
  return elementsIn(parent).find((element) => element.id === id)?.content;
}

/**
 * Reads the tracks, the tags and the start of the first cluster of frames. Tracks or tags that come after the frames
 * are found through the seek head.
 */
async function mainElements(read: ReadBytes): Promise<Map<number, Buffer>> {
  const found = new Map<number, Buffer>();
  const readAt = async (offset: number): Promise<ReturnType<typeof headerOf>> => {
    const header = headerOf(await read(MAX_HEADER_BYTES, offset));
    if (header && [ID.seekHead, ID.tracks, ID.tags, ID.cluster].includes(header.id) && !found.has(header.id))
      found.set(header.id, await read(Math.min(header.size, MAX_ELEMENT_BYTES), offset + header.start));
    return header;
  };
  let segmentStart = 0;
  for (let [offset, count] = [0, 0]; count < MAX_ELEMENTS && !found.has(ID.cluster); count++) {
    const header = await readAt(offset);
    if (!header) break;
    offset += header.start;
    if (header.id === ID.segment) segmentStart = offset;
    else offset += header.size;
  }
  for (const { content } of elementsIn(found.get(ID.seekHead))) {
    const [id, position] = [child(content, ID.seekId), child(content, ID.seekPosition)];
    if (id && position && [ID.tracks, ID.tags].includes(unsigned(id))) await readAt(segmentStart + unsigned(position));
  }
  return found;
}

function firstFrame(cluster: Buffer | undefined, trackNumber: number): Buffer | null {
  for (const { id, content } of elementsIn(cluster)) {
    const block = id === ID.blockGroup ? child(content, ID.block) : id === ID.simpleBlock ? content : undefined;
    const track = block && variableNumber(block);
    // The track's number is followed by two bytes of time and one of flags.
    if (block && track?.value === trackNumber) return block.subarray(track.length + 3, FRAME_HEAD_BYTES);
  }
  return null;
}

export async function matroskaTags(read: ReadBytes): Promise<ContainerTags> {
  const main = await mainElements(read);
  const track = elementsIn(main.get(ID.tracks)).find(({ content }) => child(content, ID.video))?.content;
  if (!track) return NO_TAGS;
  const [mode, tags] = [child(child(track, ID.video), ID.stereoMode), main.get(ID.tags)];
  return {
    layout: mode ? (STEREO_MODES[unsigned(mode)] ?? other) : tags ? sphericalLayout(tags) : null,
    async firstUnits() {
      const [codecId, config, number] = [ID.codecId, ID.codecPrivate, ID.trackNumber].map((id) => child(track, id));
      const codec = CODECS[codecId?.toString('latin1') ?? ''];
      const frame = number && firstFrame(main.get(ID.cluster), unsigned(number));
      return codec && config && frame ? unitsOfFrame(frame, config, codec) : [];
    },
  };
}
