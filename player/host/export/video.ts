/** Exports a show as an MP4 video. The headless browser draws each frame, and ffmpeg encodes them. */
import { join } from 'node:path';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { autoRunSchedule, playIntervalsOf } from '../../timeline/auto-run-schedule.ts';
import { ffmpegAdvice, findFfmpeg, runFfmpeg } from '../show/media/ffmpeg.ts';
import { causeOf, counted } from '../util/problems.ts';
import type { ExportContext } from './export-context.ts';
import { defaultSize, type HeadlessPlayer } from './headless-player.ts';
import { type MixOptions, soundMixOf } from './sound.ts';

const DEFAULT_FPS = 30;
/** In these stereo modes neighbouring pixels are for different eyes, so chroma subsampling would mix the two views. */
const NEEDS_FULL_COLOR = /INTERLACE|CHECKERBOARD/;

export async function exportVideo(
  { host, session, render }: HeadlessPlayer,
  context: ExportContext,
): Promise<{ output: string; summary: string }> {
  const ffmpeg = findFfmpeg(process.env);
  if (!ffmpeg) {
    throw new ProblemError(
      'no-ffmpeg',
      'A video is made by ffmpeg, and there is none',
      ffmpegAdvice(process.env).replace(/, and the file.*/, '.'),
    );
  }
  const { show, settings } = session;
  const { fps = DEFAULT_FPS } = context;
  const natural = defaultSize(session);
  const size = context.size ?? { ...natural, width: natural.width + (natural.width % 2) };
  if (size.width % 2 || size.height % 2) {
    throw new ProblemError(
      'bad-size',
      `A video cannot be ${size.width}x${size.height}`,
      'Give --size two even numbers.',
    );
  }
  const timedShow = { show, loop: settings.loop, stepSeconds: settings.stepSeconds };
  const stretches = autoRunSchedule(timedShow, context.seconds);
  const count = Math.max(1, Math.round((stretches.at(-1)?.to ?? 0) * fps));
  const fileAccess = host.currentShow?.fileAccess;
  const warn: MixOptions['warn'] = (problem, at) => host.report({ ...problem, file: show.file, ...at });
  const { tempFolder } = context;
  const mix =
    fileAccess && (await soundMixOf(playIntervalsOf(timedShow, stretches), { ffmpeg, fileAccess, tempFolder, warn }));

  async function* frames(): AsyncGenerator<Buffer> {
    let png = Buffer.alloc(0);
    for (let index = 0; index < count; index++) {
      context.progress(`Drawing ${counted(count, 'frame')}`, index / count);
      // The extra nanosecond keeps a step that starts exactly on this frame from missing it by a rounding error.
      const drawn = await render('frame', { seconds: index / fps + 1e-9, ...size });
      if (drawn !== null) png = Buffer.from(drawn, 'base64');
      yield png;
    }
  }

  const output = join(context.tempFolder, 'video.mp4');
  const pixels = settings.stereo.on && NEEDS_FULL_COLOR.test(settings.stereo.mode) ? 'yuv444p' : 'yuv420p';
  const args = [
    ...`-f image2pipe -c:v png -framerate ${fps} -i pipe:0`.split(' '),
    ...(mix?.filters
      ? [...mix.inputs, '-filter_complex', mix.filters, '-map', '[sound]', '-c:a', 'aac', '-b:a', '192k']
      : []),
    ...`-map 0:v -vf scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd+full_chroma_int,format=${pixels}`.split(
      ' ',
    ),
    ...'-c:v libx264 -preset fast -crf 17 -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1'.split(' '),
    ...['-t', `${count / fps}`, '-movflags', '+faststart', '-metadata', `title=${show.name}`, `file:${output}`],
  ];
  await runFfmpeg(ffmpeg, args, frames()).catch((error: unknown) => {
    if (error instanceof ProblemError) throw error;
    throw new ProblemError(
      'export-failed',
      `ffmpeg could not make the video: ${causeOf(error)}`,
      'It needs the libx264 encoder, and room on the disk.',
    );
  });
  return { output, summary: `${counted(count, 'frame')}, ${Number((count / fps).toFixed(2))} s` };
}
