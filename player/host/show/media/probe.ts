/** Finds out what a movie or sound file holds. It uses MediaInfo, so it works without ffmpeg. */
import { createHash } from 'node:crypto';
import type { AudioTrack, GeneralTrack, MediaInfo, Track, VideoTrack } from 'mediainfo.js';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import type { StereoTag } from '../../../protocol/media/stereo-tag.ts';
import { isAddress } from '../../util/location.ts';
import { causeOf } from '../../util/problems.ts';
import { type ByteSource, openBytes } from './byte-source.ts';
import { type HdrFacts, hasOnlyDolbyColors, hdrOf } from './hdr.ts';
import { readStereo } from './stereo/read-stereo.ts';

/** What is known about a movie or sound file. Containers and codecs have the names that MediaInfo gives them. */
export interface MovieFacts {
  /** The container format, or null if it is not recognised. */
  readonly container: string | null;
  readonly video: VideoFacts | null;
  readonly sound: SoundFacts | null;
  readonly seconds: number | null;
  /** A hash of the file's size and of the parts of it that were read. */
  readonly fingerprint: string;
}

export interface VideoFacts {
  readonly format: string;
  readonly version: string;
  readonly height: number;
  readonly framesPerSecond: number | null;
  readonly alpha: boolean;
  readonly rgb: boolean;
  readonly rotated: boolean;
  readonly progressive: boolean;
  /** Whether the file states which matrix converts its YUV to RGB. */
  readonly statesMatrix: boolean;
  readonly hdr: HdrFacts | null;
  /** Whether this is a kind of Dolby Vision that cannot be tone-mapped. */
  readonly onlyDolbyColors: boolean;
  readonly stereo: StereoTag | null;
}

export interface SoundFacts {
  readonly format: string;
  readonly profile: string;
}

/**
 * A damaged file can make the parser loop for ever, so reading is limited. Even a day-long movie has a smaller index.
 */
const MAX_PROBED_BYTES = 2 ** 27;
/** These bytes are Matroska's AlphaMode element with the value 1, which MediaInfo does not report. */
const ALPHA_MODE = Buffer.from([0x53, 0xc0, 0x81, 0x01]);
const TRACK_HEADER_BYTES = 8192;

let sharedParser: Promise<MediaInfo> | null = null;
let queue: Promise<unknown> = Promise.resolve();

async function newParser(): Promise<MediaInfo> {
  return (await import('mediainfo.js')).default({ format: 'object' });
}

/** Rejects with a `ProblemError` only if the bytes cannot be read. An unknown format is not an error. */
export async function probeMovie(location: string): Promise<MovieFacts> {
  try {
    // A parser reads one file at a time. A URL gets its own, so that a slow server does not hold up local files.
    if (isAddress(location)) return await probeWith(await newParser(), location);
    const probing = queue.then(async () => {
      sharedParser ??= newParser();
      return probeWith(await sharedParser, location);
    });
    queue = probing.catch(() => {});
    return await probing;
  } catch (error) {
    const advice = 'Check that the file is still there, and may be read.';
    throw new ProblemError('file-unreadable', `Cannot read ${location}: ${causeOf(error)}`, advice);
  }
}

async function probeWith(parser: MediaInfo, location: string): Promise<MovieFacts> {
  const source = await openBytes(location);
  try {
    const head = Buffer.from(await source.read(Math.min(TRACK_HEADER_BYTES, source.size), 0));
    const { tracks, fingerprint } = await tracksOf(parser, source);
    const general = tracks.find((track): track is GeneralTrack => track['@type'] === 'General');
    const video = tracks.find((track): track is VideoTrack => track['@type'] === 'Video');
    const sound = tracks.find((track): track is AudioTrack => track['@type'] === 'Audio');
    const container = general?.Format ?? null;
    const alphaMode = (container === 'WebM' || container === 'Matroska') && head.includes(ALPHA_MODE);
    const stereo = video && container ? await readStereo(readerOf(source), container, video) : null;
    return {
      container,
      video: video ? videoFacts(video, alphaMode, stereo) : null,
      sound: sound ? { format: sound.Format ?? sound.CodecID ?? '', profile: sound.Format_Profile ?? '' } : null,
      seconds: positive(general?.Duration) ?? positive(video?.Duration) ?? positive(sound?.Duration),
      fingerprint,
    };
  } finally {
    await source.close();
  }
}

/** The lengths and offsets come from the file itself, so they are kept within it. */
function readerOf(source: ByteSource): (length: number, offset: number) => Promise<Buffer> {
  return async (length, offset) => {
    if (offset < 0 || offset >= source.size) return Buffer.alloc(0);
    const bytes = await source.read(Math.min(length, source.size - offset), offset);
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  };
}

async function tracksOf(
  parser: MediaInfo,
  source: ByteSource,
): Promise<{ tracks: readonly Track[]; fingerprint: string }> {
  const hash = createHash('sha256').update(String(source.size));
  let probedBytes = 0;
  let readFailure: unknown = null;
  const read = async (length: number, offset: number): Promise<Uint8Array> => {
    probedBytes += Math.max(length, TRACK_HEADER_BYTES);
    if (probedBytes > MAX_PROBED_BYTES) return new Uint8Array();
    const bytes = await source.read(length, offset).catch((error: unknown) => {
      readFailure = error;
      return new Uint8Array();
    });
    hash.update(bytes);
    return bytes;
  };
  const result = await parser.analyzeData(source.size, read).catch(() => {
    // A parser that has crashed cannot be trusted again.
    sharedParser = null;
    return null;
  });
  if (readFailure) throw readFailure;
  return { tracks: result?.media?.track ?? [], fingerprint: hash.digest('hex') };
}

function videoFacts(track: VideoTrack, alphaMode: boolean, stereo: StereoTag | null): VideoFacts {
  return {
    format: track.Format ?? track.CodecID ?? '',
    version: track.Format_Version ?? '',
    height: track.Height ?? 0,
    framesPerSecond: frameRateOf(track),
    alpha: alphaMode || /^(RGBA|YUVA)$/.test(track.ColorSpace ?? ''),
    rgb: track.ColorSpace?.startsWith('RGB') ?? false,
    rotated: Boolean(Number(track.Rotation)),
    progressive: track.ScanType === 'Progressive',
    statesMatrix: track.matrix_coefficients !== undefined,
    hdr: hdrOf(track),
    onlyDolbyColors: hasOnlyDolbyColors(track),
    stereo,
  };
}

/** Prefers the exact ratio, since `FrameRate` has only three decimals and would drift by a frame within hours. */
function frameRateOf({ FrameRate, FrameRate_Num, FrameRate_Den }: VideoTrack): number | null {
  return positive(Number(FrameRate_Num) / Number(FrameRate_Den)) ?? positive(FrameRate);
}

function positive(value: number | undefined): number | null {
  return value !== undefined && value > 0 && Number.isFinite(value) ? value : null;
}
