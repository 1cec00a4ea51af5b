/** Plays an animated GIF, APNG or WebP file. */
import type { PictureSource } from '../../../schema/show/show.ts';
import type { Size } from '../../../schema/show/size.ts';
import type { AnimationFrame } from '../../formats/picture/animated/animation.ts';
import { splitApng } from '../../formats/picture/animated/apng.ts';
import { splitGif } from '../../formats/picture/animated/gif.ts';
import type { AnimatedType } from '../../formats/picture/animated/type.ts';
import { splitWebp } from '../../formats/picture/animated/webp.ts';
import { hasColorTags } from '../../formats/picture/color/color-tags.ts';
import { checkSize } from '../../formats/picture/pixels.ts';
import type { FoundFile } from '../../protocol/files.ts';
import type { LoadContext } from '../../scene/object-content.ts';
import { uploadBitmap } from '../../scene/texture.ts';
import { sizeToDecode } from '../still/still.ts';
import type { Coverage } from '../still/still-source.ts';
import { AnimationCanvas } from './animation-canvas.ts';
import { type FrameList, openFrameSequence } from './frame-sequence.ts';
import type { FrameSource } from './frame-source.ts';

const SPLITTERS = { 'image/gif': splitGif, 'image/png': splitApng, 'image/webp': splitWebp };

/** As in browsers, a frame that asks for 10 ms or less is shown for 100 ms. */
const secondsOf = ({ seconds }: AnimationFrame): number => (seconds > 0.01 ? seconds : 0.1);

/** Returns null if the file has only one frame. */
export async function openAnimation(
  { file, type, source }: { file: FoundFile; type: AnimatedType; source: PictureSource },
  coverage: Coverage,
  context: LoadContext,
): Promise<FrameSource | null> {
  const { cache, files, renderer } = context;
  const opened = await cache.lease(`animation ${file.url}`, async () => {
    const data = new Uint8Array(await files.read(file));
    const isTagged = hasColorTags(data, type.replace('image/', ''));
    return { animation: SPLITTERS[type](data), isTagged, bytes: data.length, dispose: () => undefined };
  });
  const { animation, isTagged } = opened.value;
  if (animation.frames.length <= 1) {
    opened.release();
    return null;
  }

  const canvas = new AnimationCanvas(animation, async (frame) => {
    try {
      checkSize(frame, file.path);
      const colorSpaceConversion = isTagged ? 'default' : 'none';
      // Firefox fails on a WebP that reaches its decoder in small pieces, so they are joined first.
      const still = await new Blob(frame.file() as BlobPart[]).arrayBuffer();
      return await createImageBitmap(new Blob([still], { type }), { colorSpaceConversion });
    } catch {
      const message = `A frame of ${file.path} is damaged, and is skipped`;
      const advice = 'Copy the file again from its source.';
      context.report({ code: 'frame-unreadable', severity: 'warning', message, advice }, source.file.at);
      return null;
    }
  });
  const natural = { width: animation.width, height: animation.height };
  const timesSeconds = [0];
  for (const frame of animation.frames) timesSeconds.push((timesSeconds.at(-1) ?? 0) + secondsOf(frame));

  const loadFrame = async (index: number, { width, height }: Size) => {
    const options = { resizeWidth: width, resizeHeight: height, resizeQuality: 'high' } as const;
    const bitmap = await canvas.pictureAt(index, { ...options, premultiplyAlpha: 'premultiply' });
    return { ...uploadBitmap(renderer, bitmap), seconds: timesSeconds[index] ?? 0, alpha: 'premultiplied' as const };
  };
  const frameList: FrameList = {
    natural,
    timesSeconds,
    load(index, wanted) {
      const shown = sizeToDecode(natural, wanted, context);
      const size = shown.width < natural.width ? shown : natural;
      // A damaged frame is only skipped, so this can fail only for lack of memory.
      return cache.lease(`frame ${index} ${size.width} ${file.url}`, () => loadFrame(index, size)).catch(() => null);
    },
    dispose: opened.release,
  };
  return openFrameSequence(frameList, coverage, source.startSeconds);
}
