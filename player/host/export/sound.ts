/** Builds the ffmpeg inputs and filters that mix the sound of a show's movies into an exported video. */
import { join } from 'node:path';
import type { Problem, SourcePosition } from '../../../schema/diagnostics/diagnostic.ts';
import type { FileName, PictureSource } from '../../../schema/show/show.ts';
import type { PlayInterval } from '../../timeline/auto-run-schedule.ts';
import type { AccessibleFile, FileAccess } from '../show/files/file-access.ts';
import { isMovieOrSound } from '../show/files/kinds.ts';
import { DEMUXERS, runFfmpeg } from '../show/media/ffmpeg.ts';
import { soundLink } from '../show/media/hls/playlist.ts';
import { readLinkedPlaylist, readPlaylist } from '../show/media/hls/stream-parts.ts';
import { isAddress } from '../util/location.ts';
import { causeOf } from '../util/problems.ts';
import { copyFromLocation, copyStream } from './copy-stream.ts';

const SAMPLE_RATE = 48_000;

export interface SoundMix {
  readonly inputs: readonly string[];
  /** A filter graph whose output is labelled `[sound]`. It is empty if the show is silent. */
  readonly filters: string;
}

export interface MixOptions {
  readonly ffmpeg: string;
  readonly fileAccess: FileAccess;
  readonly tempFolder: string;
  warn(problem: Problem, at: SourcePosition): void;
}

/** ffmpeg fails with these words when it is asked for a file's sound, if there is any, and there is none. */
const NO_SOUND = /does not contain any stream/;

/** Returns ffmpeg's arguments for reading a file. ffmpeg may not use the network, so it may be given a copy. */
async function inputFor({ source, type }: AccessibleFile, copy: string): Promise<string[]> {
  if (type.kind !== 'playlist') {
    if (isAddress(source)) await copyFromLocation(source, copy);
    return [
      '-protocol_whitelist',
      'file',
      '-format_whitelist',
      DEMUXERS,
      '-i',
      `file:${isAddress(source) ? copy : source}`,
    ];
  }
  // ffmpeg gets only the playlist with the sound. It would choose another rendition than the page, and fail on subtitles.
  const top = await readPlaylist(source);
  const link = soundLink(top.text, top.inherited);
  await copyStream(link ? await readLinkedPlaylist(link, top) : top, copy);
  return [
    ...['-protocol_whitelist', 'file,crypto,data', '-format_whitelist', `hls,${DEMUXERS}`],
    ...['-allowed_extensions', 'ALL', '-i', `file:${join(copy, '0.m3u8')}`],
  ];
}

/**
 * Extracts a file's sound as FLAC, which can be looped and cut at an exact sample. Returns the path of the result, or
 * null if the file has no sound or, with a warning, if its sound cannot be read.
 */
async function extractSound(
  { name, at }: FileName,
  index: number,
  { ffmpeg, fileAccess, tempFolder, warn }: MixOptions,
): Promise<string | null> {
  // A missing file is reported when its picture is drawn.
  const file = await fileAccess.find(name).catch(() => null);
  if (!file || (file.type.kind !== 'playlist' && !isMovieOrSound(file.type))) return null;
  const samples = join(tempFolder, `sound-${index}.flac`);
  const filter = `aresample=${SAMPLE_RATE}:async=1:first_pts=0`;
  try {
    const input = await inputFor(file, join(tempFolder, `source-${index}`));
    await runFfmpeg(ffmpeg, [...input, '-map', '0:a:0?', '-vn', '-af', filter, '-ac', '2', `file:${samples}`]);
    return samples;
  } catch (error) {
    if (error instanceof Error && NO_SOUND.test(error.message)) return null;
    const message = `The sound of ${file.location} is left out of the video: ${causeOf(error)}`;
    const advice = 'Check that it is whole and plays with sound elsewhere. A live stream must be recorded first.';
    warn({ code: 'sound-not-exported', severity: 'warning', message, advice }, at);
    return null;
  }
}

export async function soundMixOf(airings: readonly PlayInterval[], options: MixOptions): Promise<SoundMix> {
  const extracted = new Map<string, string | null>();
  const inputs: string[] = [];
  const chains: string[] = [];

  async function firstWithSound(sources: readonly (PictureSource | null)[]): Promise<[PictureSource, string] | null> {
    for (const source of sources) {
      if (!source) continue;
      const { name } = source.file;
      if (!extracted.has(name)) extracted.set(name, await extractSound(source.file, extracted.size, options));
      const samples = extracted.get(name);
      if (samples) return [source, samples];
    }
    return null;
  }

  for (const { picture, from, to, clockSeconds } of airings) {
    const found = await firstWithSound([picture.left, picture.right]);
    if (!found) continue;
    const [{ delaySeconds, startSeconds, stopSeconds, looping, volume }, samples] = found;
    const begin = from + Math.max(0, delaySeconds - clockSeconds);
    const first = startSeconds + Math.max(0, clockSeconds - delaySeconds);
    const last = Math.min(stopSeconds || Infinity, first + to - begin);
    if (last <= first) continue;
    inputs.push(...(looping ? ['-stream_loop', '-1'] : []), '-i', `file:${samples}`);
    const cut = `atrim=start_sample=${Math.round(first * SAMPLE_RATE)}:end_sample=${Math.round(last * SAMPLE_RATE)},asetpts=N/SR/TB`;
    const index = chains.length + 1;
    chains.push(
      `[${index}:a]${cut},volume=${Math.min(1, volume)},adelay=${Math.round(begin * SAMPLE_RATE)}S:all=1[a${index}]`,
    );
  }
  const all = chains.map((_, index) => `[a${index + 1}]`).join('');
  // In ffmpeg 9 the silence from `adelay` has no timestamps, so the samples are numbered again at the end.
  const filters = [
    ...chains,
    `${all}amix=inputs=${chains.length}:normalize=0:duration=longest,apad,asetpts=N/SR/TB[sound]`,
  ];
  return { inputs, filters: chains.length > 0 ? filters.join(';') : '' };
}
