/** Reads the stereo tags of an MP4 or QuickTime file: `st3d`, Apple's `vexu` and Google's spherical XML. */
import { FRAME_HEAD_BYTES, unitsOfFrame } from './frame-packing.ts';
import { type ContainerTags, LAYOUTS, type Layout, NO_TAGS, type ReadBytes, sphericalLayout } from './layout.ts';

interface Box {
  readonly type: string;
  readonly content: Buffer;
}

const MAX_INDEX_BYTES = 2 ** 27;
const MAX_BOXES = 1000;
/** A video's sample entry has this many bytes of fixed fields before its boxes. */
const SAMPLE_ENTRY_BYTES = 78;
const SPHERICAL_UUID = 'ffcc8263f8554a938814587a02521fdd';
const ST3D_MODES = ['mono', LAYOUTS.topBottom, LAYOUTS.leftRight, LAYOUTS.other, LAYOUTS.rightLeft] as const;
const [BOTH_EYES, EYES_REVERSED] = [0b11, 0b1000];

/** `rest` is the number of bytes up to the end of the parent, which is the size of a box that states none. */
function headerOf(bytes: Buffer, rest: number): { type: string; start: number; size: number } | null {
  if (bytes.length < 8) return null;
  const isLarge = bytes.readUInt32BE(0) === 1 && bytes.length >= 16;
  const size = isLarge ? Number(bytes.readBigUInt64BE(8)) : bytes.readUInt32BE(0) || rest;
  const start = isLarge ? 16 : 8;
  return size < start ? null : { type: bytes.toString('latin1', 4, 8), start, size };
}

function boxesIn(parent: Buffer | undefined): Box[] {
  const boxes: Box[] = [];
  for (let rest = parent; rest && boxes.length < MAX_BOXES; ) {
    const header = headerOf(rest, rest.length);
    if (!header) break;
    boxes.push({ type: header.type, content: rest.subarray(header.start, header.size) });
    rest = rest.subarray(header.size);
  }
  return boxes;
}

/** Returns the content of the first box at a path such as `mdia/minf`. */
function boxAt(parent: Buffer | undefined, path: string): Buffer | undefined {
  return path.split('/').reduce((within, type) => boxesIn(within).find((box) => box.type === type)?.content, parent);
}

/** Yields each box of one type at the top of the file, with the offset of its header. */
async function* topBoxes(read: ReadBytes, type: string): AsyncGenerator<{ offset: number; content: Buffer }> {
  for (let [offset, count] = [0, 0]; count < MAX_BOXES && Number.isSafeInteger(offset); count++) {
    const header = headerOf(await read(16, offset), MAX_INDEX_BYTES);
    if (!header) return;
    if (header.type === type && header.size <= MAX_INDEX_BYTES)
      yield { offset, content: await read(header.size - header.start, offset + header.start) };
    offset += header.size;
  }
}

function st3dLayout(st3d: Buffer | undefined): Layout | 'mono' | null {
  return st3d?.[4] === undefined ? null : (ST3D_MODES[st3d[4]] ?? LAYOUTS.other);
}

function vexuLayout(vexu: Buffer | undefined): Layout | null {
  const eyes = boxAt(vexu, 'eyes/stri')?.[4];
  if (eyes !== undefined && (eyes & BOTH_EYES) !== BOTH_EYES) return null;
  const first = (eyes ?? 0) & EYES_REVERSED ? 'right' : 'left';
  const packing = boxAt(vexu, 'pack/pkin')?.toString('latin1', 4, 8);
  if (packing === 'side' || packing === 'over') return { direction: packing === 'side' ? 'across' : 'down', first };
  return null;
}

function xmlLayout(track: Buffer): Layout | null {
  const xml = boxesIn(track).find(
    ({ type, content }) => type === 'uuid' && content.toString('hex', 0, 16) === SPHERICAL_UUID,
  );
  return xml ? sphericalLayout(xml.content) : null;
}

function layeredLayout(entry: Buffer | undefined): Layout | null {
  const hasBothEyes = ((boxAt(entry, 'vexu/eyes/stri')?.[4] ?? 0) & BOTH_EYES) === BOTH_EYES;
  return hasBothEyes || boxAt(entry, 'mvcC') ? LAYOUTS.layers : null;
}

/** Returns the offset of the track's first frame in a fragment, or null if the fragment has none. */
function offsetInFragment(fragment: Buffer, fragmentOffset: number, trackId: number): number | null {
  for (const { type, content } of boxesIn(fragment)) {
    const [header, run] = type === 'traf' ? [boxAt(content, 'tfhd'), boxAt(content, 'trun')] : [];
    if (!header || !run || header.readUInt32BE(4) !== trackId) continue;
    // In both boxes, the lowest flag says that an offset follows.
    const base = header.readUInt32BE(0) & 1 ? Number(header.readBigUInt64BE(8)) : fragmentOffset;
    return base + (run.readUInt32BE(0) & 1 ? run.readInt32BE(8) : 0);
  }
  return null;
}

async function firstFrameOffset(read: ReadBytes, track: Buffer): Promise<number | null> {
  const [short, long] = ['stco', 'co64'].map((type) => boxAt(track, `mdia/minf/stbl/${type}`));
  if (short && short.length >= 12) return short.readUInt32BE(8);
  if (long && long.length >= 16) return Number(long.readBigUInt64BE(8));
  const header = boxAt(track, 'tkhd');
  if (!header) return null;
  const trackId = header.readUInt32BE(header[0] === 1 ? 20 : 12);
  for await (const { offset, content } of topBoxes(read, 'moof')) {
    const found = offsetInFragment(content, offset, trackId);
    if (found !== null) return found;
  }
  return null;
}

export async function mp4Tags(read: ReadBytes): Promise<ContainerTags> {
  const movie: Buffer | undefined = (await topBoxes(read, 'moov').next()).value?.content;
  const track = boxesIn(movie).find(
    ({ type, content }) => type === 'trak' && boxAt(content, 'mdia/hdlr')?.toString('latin1', 8, 12) === 'vide',
  )?.content;
  if (!track) return NO_TAGS;
  const entry = boxesIn(boxAt(track, 'mdia/minf/stbl/stsd')?.subarray(8))[0]?.content.subarray(SAMPLE_ENTRY_BYTES);
  return {
    layout:
      vexuLayout(boxAt(entry, 'vexu')) ?? layeredLayout(entry) ?? st3dLayout(boxAt(entry, 'st3d')) ?? xmlLayout(track),
    async firstUnits() {
      const [avc, hevc] = [boxAt(entry, 'avcC'), boxAt(entry, 'hvcC')];
      const config = avc ?? hevc;
      const offset = await firstFrameOffset(read, track);
      if (!config || offset === null) return [];
      return unitsOfFrame(await read(FRAME_HEAD_BYTES, offset), config, avc ? 'avc' : 'hevc');
    },
  };
}
