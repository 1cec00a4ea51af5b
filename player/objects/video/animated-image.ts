/** A picture file that holds many frames: GIF, APNG or WebP. */
import type { PictureSource } from '../../../schema/show/show.ts';
import type { Size } from '../../../schema/show/size.ts';
import type { FoundFile } from '../../protocol/files.ts';
import type { LoadContext } from '../../scene/object-content.ts';
import { uploadBitmap } from '../../scene/texture.ts';
import { sizeToDecode } from '../still/still.ts';
import type { Coverage } from '../still/still-source.ts';
import { type FrameList, openFrameSequence } from './frame-sequence.ts';
import type { FrameSource } from './frame-source.ts';

/** Like browsers, this shows a frame that asks for a hundredth of a second or less for a tenth. */
const secondsOf = (microseconds: number | null): number =>
  (microseconds ?? 0) > 10_000 ? Number(microseconds) / 1e6 : 0.1;

/** A file that is cut short keeps the frames that are whole. */
async function survey(decoder: ImageDecoder): Promise<{ natural: Size; timesSeconds: number[] }> {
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

/** Null if the file has only one frame, or the browser cannot take it apart. */
export async function openAnimation(
  { file, type, source }: { file: FoundFile; type: string; source: PictureSource },
  coverage: Coverage,
  context: LoadContext,
): Promise<FrameSource | null> {
  if (!('ImageDecoder' in globalThis)) return null;
  const { cache, files, renderer } = context;
  const opened = await cache.lease(`animation ${file.url}`, async () => {
    const data = await files.read(file);
    const decoder = new ImageDecoder({ data, type, colorSpaceConversion: 'none' });
    const found = await survey(decoder).catch(() => null);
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
      // Every frame has been decoded once, so this fails only after the decoder is closed.
      return cache.lease(`frame ${index} ${size.width} ${file.url}`, () => loadFrame(index, size)).catch(() => null);
    },
    dispose: opened.release,
  };
  return openFrameSequence(frameList, coverage, source.startSeconds);
}
