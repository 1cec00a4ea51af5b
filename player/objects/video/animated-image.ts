/** Plays an animated GIF, APNG or WebP file. */
import type { PictureSource } from '../../../schema/show/show.ts';
import type { Size } from '../../../schema/show/size.ts';
import { hasColorTags } from '../../formats/picture/color/color-tags.ts';
import type { FoundFile } from '../../protocol/files.ts';
import type { LoadContext } from '../../scene/object-content.ts';
import { uploadBitmap } from '../../scene/texture.ts';
import { sizeToDecode } from '../still/still.ts';
import type { Coverage } from '../still/still-source.ts';
import { type FrameList, openFrameSequence } from './frame-sequence.ts';
import type { FrameSource } from './frame-source.ts';

/** Returns a frame's duration. As in browsers, a frame that asks for 10 ms or less is shown for 100 ms. */
const secondsOf = (microseconds: number | null): number =>
  (microseconds ?? 0) > 10_000 ? Number(microseconds) / 1e6 : 0.1;

/** Decodes every frame once to find its time. A truncated file keeps the frames that are complete. */
async function scanFrames(decoder: ImageDecoder): Promise<{ natural: Size; timesSeconds: number[] }> {
  await Promise.all([decoder.tracks.ready, decoder.completed]);
  const timesSeconds = [0];
  let natural = { width: 1, height: 1 };
  for (let frameIndex = 0; frameIndex < (decoder.tracks.selectedTrack?.frameCount ?? 0); frameIndex++) {
    const image = (await decoder.decode({ frameIndex }).catch(() => null))?.image;
    if (!image) break;
    natural = { width: image.displayWidth, height: image.displayHeight };
    timesSeconds.push((timesSeconds.at(-1) ?? 0) + secondsOf(image.duration));
    image.close();
  }
  return { natural, timesSeconds };
}

/** Returns null if the file has only one frame, or if the browser cannot decode its frames separately. */
export async function openAnimation(
  { file, type, source }: { file: FoundFile; type: string; source: PictureSource },
  coverage: Coverage,
  context: LoadContext,
): Promise<FrameSource | null> {
  if (!('ImageDecoder' in globalThis)) return null;
  const { cache, files, renderer } = context;
  const opened = await cache.lease(`animation ${file.url}`, async () => {
    const data = await files.read(file);
    const isTagged = hasColorTags(new Uint8Array(data), type.replace('image/', ''));
    const decoder = new ImageDecoder({ data, type, colorSpaceConversion: isTagged ? 'default' : 'none' });
    const found = await scanFrames(decoder).catch(() => null);
    return { decoder, found, bytes: data.byteLength, dispose: () => decoder.close() };
  });
  const { decoder, found } = opened.value;
  if (!found || found.timesSeconds.length <= 2) {
    opened.release();
    return null;
  }

  const loadFrame = async (frameIndex: number, { width, height }: Size) => {
    const { image } = await decoder.decode({ frameIndex });
    const options = { resizeWidth: width, resizeHeight: height, resizeQuality: 'high' } as const;
    const bitmap = await createImageBitmap(image, { ...options, premultiplyAlpha: 'premultiply' }).finally(() =>
      image.close(),
    );
    const seconds = found.timesSeconds[frameIndex] ?? 0;
    return { ...uploadBitmap(renderer, bitmap), seconds, alpha: 'premultiplied' as const };
  };
  const frameList: FrameList = {
    ...found,
    load(index, wanted) {
      const shown = sizeToDecode(found.natural, wanted, context);
      const size = shown.width < found.natural.width ? shown : found.natural;
      // Every frame has been decoded once already, so this can fail only after the decoder is closed.
      return cache.lease(`frame ${index} ${size.width} ${file.url}`, () => loadFrame(index, size)).catch(() => null);
    },
    dispose: opened.release,
  };
  return openFrameSequence(frameList, coverage, source.startSeconds);
}
