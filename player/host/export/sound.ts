/** Builds the ffmpeg inputs and filters that mix the sound of a show's movies into an exported video. */
import { join } from 'node:path';
import type { PictureSource } from '../../../schema/show/show.ts';
import type { PlayInterval } from '../../timeline/auto-run-schedule.ts';
import type { FileAccess } from '../show/files/file-access.ts';
import { isMovieOrSound } from '../show/files/kinds.ts';
import { isAddress } from '../show/files/location.ts';
import { DEMUXERS, runFfmpeg } from '../show/media/ffmpeg.ts';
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
}

/**
 * Extracts a file's sound as FLAC, which can be looped and cut at an exact sample. Returns the path of the result, or
 * null if the file has no sound.
 */
async function extractSound(
  name: string,
  index: number,
  { ffmpeg, fileAccess, tempFolder }: MixOptions,
): Promise<string | null> {
  try {
    const { source, location, type } = await fileAccess.find(name);
    const isStream = type.kind === 'playlist';
    if (!isStream && !isMovieOrSound(location, type)) return null;
    const [copy, samples] = [join(tempFolder, `source-${index}`), join(tempFolder, `sound-${index}.flac`)];
    if (isStream) await copyStream(source, copy);
    else if (isAddress(source)) await copyFromLocation(source, copy);
    const input = isStream ? join(copy, '0.m3u8') : isAddress(source) ? copy : source;
    await runFfmpeg(ffmpeg, [
      ...['-protocol_whitelist', 'file,crypto', '-format_whitelist', isStream ? `hls,${DEMUXERS}` : DEMUXERS],
      ...(isStream ? ['-allowed_extensions', 'ALL'] : []),
      ...[
        '-i',
        `file:${input}`,
        '-map',
        '0:a:0',
        '-af',
        `aresample=${SAMPLE_RATE}:async=1:first_pts=0`,
        '-ac',
        '2',
        `file:${samples}`,
      ],
    ]);
    return samples;
  } catch {
    // Usually the file just has no sound. Any other fault is reported when its picture is drawn.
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
      if (!extracted.has(name)) extracted.set(name, await extractSound(name, extracted.size, options));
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
  const filters = [...chains, `${all}amix=inputs=${chains.length}:normalize=0:duration=longest,apad[sound]`];
  return { inputs, filters: chains.length > 0 ? filters.join(';') : '' };
}
