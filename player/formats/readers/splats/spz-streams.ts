/** Splits an SPZ file into its header's fields and a stream of bytes for each property of the splats. */
import { decompress } from 'fzstd';
import { harmonicCount } from '../../geometry/splats.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import { checkSplatCount, reserveSplats } from './cloud.ts';

const STREAMS = ['positions', 'opacities', 'colors', 'scales', 'rotations', 'harmonics'] as const;

export interface SpzFile {
  readonly version: number;
  readonly count: number;
  readonly degree: number;
  /** A coordinate is a fixed-point number with this many bits after the point. */
  readonly fractionalBits: number;
  readonly flags: number;
  readonly streams: Readonly<Record<(typeof STREAMS)[number], DataView>>;
  readonly extensions: DataView;
}

/** This holds the streams in the order of `STREAMS`, and the bytes where the extension records are if there are any. */
type Sections = [streams: Uint8Array[], extensions: Uint8Array];

const HEADER_BYTES = { early: 16, fromVersion4: 32 };
const NEWEST_VERSION = 4;
const HAS_EXTENSIONS = 2;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

function plainSections(bytes: Uint8Array, sizes: readonly number[], builder: ModelBuilder): Sections {
  let end = HEADER_BYTES.early;
  const streams = sizes.map((size) => {
    end += size;
    return bytes.subarray(end - size, end);
  });
  if (end > bytes.length) throw builder.unreadable(`it is cut short, with ${bytes.length} of its ${end} bytes`);
  return [streams, bytes.subarray(end)];
}

function unzstd(packed: Uint8Array, size: number): Uint8Array | null {
  try {
    return decompress(packed, new Uint8Array(size));
  } catch {
    return null;
  }
}

/** In version 4, a table gives the packed and the unpacked size of each stream that is not empty. */
function zstdSections(bytes: Uint8Array, sizes: readonly number[], builder: ModelBuilder): Sections {
  const view = viewOf(bytes);
  const cutShort = (): Error => builder.unreadable(`it is cut short at byte ${bytes.length}`);
  if (bytes.length < HEADER_BYTES.fromVersion4) throw cutShort();
  const table = view.getUint32(16, true);
  let [entry, start] = [table, table + view.getUint8(15) * 16];
  const streams = sizes.map((size) => {
    if (size === 0) return new Uint8Array();
    if (entry + 16 > bytes.length) throw cutShort();
    const [packedSize, statedSize] = [view.getBigUint64(entry, true), view.getBigUint64(entry + 8, true)];
    const end = start + Number(packedSize);
    if (end > bytes.length) throw cutShort();
    const damaged = builder.unreadable(`its compressed data is damaged from byte ${start}`);
    if (Number(statedSize) !== size) throw damaged;
    builder.addInputBytes(size);
    const stream = unzstd(bytes.subarray(start, end), size);
    if (stream?.length !== size) throw damaged;
    [entry, start] = [entry + 16, end];
    return stream;
  });
  return [streams, bytes.subarray(HEADER_BYTES.fromVersion4, table)];
}

export function readSpzStreams(bytes: Uint8Array, builder: ModelBuilder): SpzFile {
  if (bytes.length < HEADER_BYTES.early) throw builder.unreadable('it is empty or cut short');
  if (String.fromCharCode(...bytes.subarray(0, 4)) !== 'NGSP') throw builder.unreadable('it is not an SPZ file');
  const view = viewOf(bytes);
  const [version, count] = [view.getUint32(4, true), view.getUint32(8, true)];
  const [degree = 0, fractionalBits = 0, flags = 0] = bytes.subarray(12);
  if (version < 1 || version > NEWEST_VERSION) {
    const cause = `it has version ${version} of SPZ, and only versions 1 to ${NEWEST_VERSION} are read`;
    throw builder.unreadable(cause, 'Export it as PLY, or in an earlier version.');
  }
  checkSplatCount(count, builder);
  const bytesEach = [version === 1 ? 6 : 9, 1, 3, 3, version < 3 ? 3 : 4, harmonicCount(degree) * 3];
  const sizes = bytesEach.map((each) => each * count);
  const [sections, records] = (version < 4 ? plainSections : zstdSections)(bytes, sizes, builder);
  reserveSplats(count, builder);
  const entries = STREAMS.map((name, index) => [name, viewOf(sections[index] as Uint8Array)]);
  const extensions = viewOf(flags & HAS_EXTENSIONS ? records : new Uint8Array());
  return { version, count, degree, fractionalBits, flags, streams: Object.fromEntries(entries), extensions };
}
