/** Plays an `<imagesequence>`, in which each frame is a picture file. */
import { type Problem, problemOf } from '../../../schema/diagnostics/diagnostic.ts';
import type { PictureSource } from '../../../schema/show/show.ts';
import type { Size } from '../../../schema/show/size.ts';
import type { FoundFile } from '../../protocol/files.ts';
import type { LoadContext } from '../../scene/object-content.ts';
import { leaseStill } from '../still/still.ts';
import type { Coverage } from '../still/still-source.ts';
import { type FrameList, openFrameSequence } from './frame-sequence.ts';
import type { FrameSource } from './frame-source.ts';

/** The sequence is abandoned if this many pictures at its start are all unreadable. */
const MAX_FRAMES_TRIED = 10;

export function frameProblem({ path }: FoundFile, error: unknown): Problem {
  return problemOf(error, { code: 'frame-unreadable', message: `Cannot show ${path}`, advice: 'Check the file.' });
}

export async function openSequence(
  source: PictureSource,
  coverage: Coverage,
  context: LoadContext,
): Promise<FrameSource> {
  const files = await context.files.frames(source.file.name);
  const frameSeconds = source.lengthSeconds ? source.lengthSeconds / files.length : 1 / source.framesPerSecond;

  async function naturalSize(index: number): Promise<Size> {
    const file = files[index];
    if (!file) throw new Error('it holds no pictures');
    try {
      const { value, release } = await leaseStill(file, coverage, context);
      release();
      // The frames of a sequence are alike, so the notes on the first stand for them all.
      for (const note of value.notes ?? []) context.report(note, source.file.at);
      return value.natural;
    } catch (error) {
      if (index + 1 >= Math.min(MAX_FRAMES_TRIED, files.length)) throw error;
      return naturalSize(index + 1);
    }
  }

  const frameList: FrameList = {
    natural: await naturalSize(0),
    timesSeconds: Array.from({ length: files.length + 1 }, (_, index) => index * frameSeconds),
    async load(index, wanted) {
      const file = files[index];
      if (!file) return null;
      try {
        const { value, release } = await leaseStill(file, wanted, context);
        const alpha = value.opaque ? 'opaque' : 'straight';
        return { value: { seconds: index * frameSeconds, texture: value.texture, alpha }, release };
      } catch (error) {
        context.report(frameProblem(file, error), source.file.at);
        return null;
      }
    },
    dispose: () => undefined,
  };
  return openFrameSequence(frameList, coverage, source.startSeconds);
}
