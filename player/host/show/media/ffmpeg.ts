/**
 * Finds and runs ffmpeg. Movies and sounds are converted to WebM with VP9 and Opus, which every Chromium can play and
 * which keeps transparency.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { constants, setPriority } from 'node:os';
import { dirname, join, resolve as resolvePath } from 'node:path';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { findProgram } from '../../util/find-program.ts';
import { causeOf } from '../../util/problems.ts';
import type { Variables } from '../../util/variables.ts';
import { cubeFileOf, type HdrFacts } from './hdr.ts';
import type { MovieFacts, VideoFacts } from './probe.ts';

/** Raise this number when the arguments to ffmpeg change, so that cached movies are converted again. */
export const CONVERSION_VERSION = 1;

/**
 * ffmpeg may read only these formats, which hold their own data. A playlist or a script could make it read any file.
 */
export const DEMUXERS =
  'mov,avi,asf,mpeg,mpegts,mpegvideo,m4v,h264,hevc,mjpeg,matroska,ogg,flv,dv,mxf,rm,wav,w64,aiff,au,caf,mp3,aac,ac3,eac3,flac,amr';
/** The greatest height of standard-definition video. A taller video that states no colour matrix is taken as BT.709. */
const SD_LINES = 576;
const MAX_LOG_CHARACTERS = 2000;
/** ffmpeg runs in the folder of this file, because a whole path would need two levels of escapes within a filter. */
const TONE_TABLE_FILE = 'tone-map.cube';
const SCALE_FLAGS = 'flags=bicubic+accurate_rnd+full_chroma_int';

export interface Conversion {
  readonly input: string;
  /** Temporary files are written beside this. */
  readonly output: string;
  readonly facts: MovieFacts;
  readonly maxBytes: number;
}

/** Returns the path of ffmpeg, or null if it is not found. Pass the process's own environment, never a show's. */
export function findFfmpeg(environment: Variables): string | null {
  return findProgram(environment.P3D_FFMPEG || 'ffmpeg', environment);
}

export function ffmpegAdvice(environment: Variables): string {
  const named = environment.P3D_FFMPEG;
  if (named) return `P3D_FFMPEG names "${named}", which is not a program. Correct it, or unset it to use the PATH.`;
  const commands: Partial<Record<NodeJS.Platform, string>> = {
    darwin: 'brew install ffmpeg',
    win32: 'winget install Gyan.FFmpeg',
  };
  const command = commands[process.platform] ?? 'on Debian or Ubuntu, sudo apt-get install ffmpeg';
  return `Install ffmpeg (${command}) or name it in P3D_FFMPEG, and the file will be converted once.`;
}

function toneMapFilters({ matrix }: HdrFacts, alpha: boolean): string[] {
  return [
    `scale=${SCALE_FLAGS}:in_color_matrix=${matrix}`,
    `format=${alpha ? 'gbrap16le' : 'gbrp16le'}`,
    `lut3d=${TONE_TABLE_FILE}`,
  ];
}

function pictureFilters(video: VideoFacts | null): string[] {
  // Views that lie one above the other may be squeezed. They are made taller, since making them narrower loses detail.
  const size = video?.stereo ? "w='round(iw*max(sar,1))':h='round(ih/min(sar,1))'" : "w='round(iw*sar)':h=ih";
  const unstatedHd = video && !video.statesMatrix && video.height > SD_LINES && video.format !== 'JPEG';
  return [
    // An encoder's delay can put the first frame slightly after 0. It is moved to 0, where the show's clock expects it.
    "setpts='PTS-if(lt(STARTT,0.1),STARTPTS,0)'",
    ...(video && !video.progressive && !video.rgb ? ['yadif=deint=interlaced'] : []),
    ...(video?.hdr ? toneMapFilters(video.hdr, video.alpha) : []),
    [
      `scale=${size}:${SCALE_FLAGS}`,
      `in_color_matrix=${unstatedHd ? 'bt709' : 'auto'}:out_color_matrix=bt709:out_range=tv`,
    ].join(':'),
    // ffmpeg chooses the format with alpha only if the source has alpha.
    'format=yuv420p|yuva420p',
    'setsar=1',
    // When the video is marked as sRGB, its values reach the screen unchanged on every system.
    'setparams=colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1:range=tv',
  ];
}

const SOUND_FILTERS = [
  'aresample=48000:async=1:first_pts=0',
  'aformat=channel_layouts=mono|stereo|5.1|7.1',
  // Opus starts 312 samples early. Without this shift, the muxer would delay the picture to match.
  'asetpts=PTS+312/SR/TB',
];

function ffmpegArguments({ input, output, facts: { video }, maxBytes }: Conversion): string[] {
  const words = (text: string): string[] => text.split(' ');
  // ffmpeg's built-in VP8 and VP9 decoders drop the alpha channel.
  const decoder = video?.alpha && { VP8: 'libvpx', VP9: 'libvpx-vp9' }[video.format];
  return [
    ...words(`-nostdin -v error -nostats -progress pipe:1 -protocol_whitelist file -format_whitelist ${DEMUXERS}`),
    ...(decoder ? ['-c:v', decoder] : []),
    ...['-i', `file:${resolvePath(input)}`],
    // The capital V selects video streams but skips cover art.
    ...words('-map 0:V:0? -map 0:a:0? -map_metadata -1 -map_chapters -1 -max_muxing_queue_size 4096'),
    ...['-vf', pictureFilters(video).join(','), '-af', SOUND_FILTERS.join(',')],
    ...words('-c:v libvpx-vp9 -crf 16 -b:v 0 -deadline realtime -cpu-used 7 -row-mt 1 -g 30 -enc_time_base:v 1:1000'),
    ...words('-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -color_range tv'),
    // WebM refuses some stereo layouts. The copy needs no tag, because the player goes by that of the original.
    ...(video?.stereo ? words('-metadata:s:v stereo_mode=mono') : []),
    ...words(`-c:a libopus -b:a 192k -fs ${maxBytes} -f webm`),
    `file:${resolvePath(output)}`,
  ];
}

/**
 * Runs ffmpeg with `input` as its standard input. Rejects with the last lines of its log if it fails, or with the
 * `ProblemError` that `input` throws.
 */
export async function runFfmpeg(
  program: string,
  words: readonly string[],
  input: AsyncIterable<Buffer> | Buffer[] = [],
): Promise<void> {
  const child = spawn(program, ['-v', 'error', '-nostats', ...words], {
    stdio: ['pipe', 'ignore', 'pipe'],
    windowsHide: true,
  });
  const stop = (): void => void child.kill('SIGKILL');
  process.prependOnceListener('exit', stop);
  let log = '';
  child.stderr.on('data', (chunk) => {
    log = `${log}${chunk}`.slice(-MAX_LOG_CHARACTERS);
  });
  // A broken pipe only means that ffmpeg has exited. Its exit status says whether it failed.
  const feeding = pipeline(input, child.stdin).catch((error: unknown) => {
    if (!(error instanceof ProblemError)) return null;
    stop();
    return error;
  });
  const [[status], failure] = await Promise.all([once(child, 'close'), feeding]).finally(() =>
    process.off('exit', stop),
  );
  if (failure) throw failure;
  if (status !== 0)
    throw new Error(log.trim().split(/\r?\n/).slice(-3).join('; ') || `ffmpeg ended with status ${status}`);
}

/**
 * Converts a movie or a sound to WebM. The promise settles only after ffmpeg has exited, even on an abort. `onSeconds`
 * is called with the number of seconds converted so far.
 */
export async function convertWithFfmpeg(
  program: string,
  conversion: Conversion,
  signal: AbortSignal,
  onSeconds: (seconds: number) => void,
): Promise<void> {
  const cwd = dirname(conversion.output);
  const hdr = conversion.facts.video?.hdr;
  if (hdr) await writeFile(join(cwd, TONE_TABLE_FILE), cubeFileOf(hdr));
  signal.throwIfAborted();
  const child = spawn(resolvePath(program), ffmpegArguments(conversion), {
    cwd,
    stdio: ['ignore', 'pipe', 'pipe'],
    windowsHide: true,
  });
  const stop = (): void => void child.kill('SIGKILL');
  signal.addEventListener('abort', stop);
  process.once('exit', stop);
  try {
    // A lower priority keeps the conversion from slowing the show that is playing.
    if (child.pid) setPriority(child.pid, constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The process has already exited, or its priority is already lower.
  }
  let log = '';
  child.stderr.on('data', (chunk) => {
    log = `${log}${chunk}`.slice(-MAX_LOG_CHARACTERS);
  });
  createInterface({ input: child.stdout }).on('line', (line) => {
    const microseconds = /^out_time_us=(\d+)$/.exec(line)?.[1];
    if (microseconds) onSeconds(Number(microseconds) / 1e6);
  });
  return new Promise<void>((resolve, reject) => {
    child.on('error', (error) => {
      reject(new ProblemError('no-ffmpeg', `Cannot start ${program}: ${causeOf(error)}`, 'Install ffmpeg again.'));
    });
    child.on('close', (status, killedBy) => {
      if (status === 0) return resolve();
      const lines = log.replaceAll(`file:${conversion.input}: `, '').trim().split(/\r?\n/);
      const lastLines = lines.slice(-2).map((line) => line.replace(/^\[.*? @ \w+\] /, ''));
      reject(new Error(lastLines.join('; ') || `ffmpeg ended with ${killedBy ?? `status ${status}`}`));
    });
  }).finally(() => {
    signal.removeEventListener('abort', stop);
    process.off('exit', stop);
  });
}
