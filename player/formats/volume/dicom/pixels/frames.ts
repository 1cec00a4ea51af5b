/** Reads the frames of a stack in order, with few reads and without holding more than a few of them in memory. */

import { ProblemError } from '../../../../../schema/diagnostics/diagnostic.ts';
import { overlapped } from '../../common/overlap.ts';
import { codecFor } from '../codecs/codecs.ts';
import { framesOf, joined } from '../codecs/fragments.ts';
import type { StoredFrame } from '../codecs/stored-frame.ts';
import { frameBitsOf, type Image, isCutShort } from '../header/image.ts';
import type { Slice } from '../header/slices.ts';
import { readUncompressed } from './uncompressed.ts';

const MOST_BYTES_IN_READ = 2 ** 23;

/** A run is a row of slices from one file, which one read fetches. Its frames lie from `first` to `last`. */
interface Run {
  readonly image: Image;
  readonly frames: number[];
  first: number;
  last: number;
}

type FrameGetter = (frame: number) => StoredFrame | null;

function runsOf(slices: readonly Slice[]): Run[] {
  const runs: Run[] = [];
  for (const { image, frame } of slices) {
    const run = runs.at(-1);
    const [first, last] = [Math.min(run?.first ?? frame, frame), Math.max(run?.last ?? frame, frame)];
    // A frame of compressed data cannot be found without reading what comes before it.
    const isReadWhole = image.pixelLength === null || image.isDeflated;
    if (run?.image === image && (isReadWhole || ((last - first) * frameBitsOf(image)) / 8 < MOST_BYTES_IN_READ)) {
      Object.assign(run, { first, last }).frames.push(frame);
    } else runs.push({ image, frames: [frame], first: frame, last: frame });
  }
  return runs;
}

async function readCompressed(image: Image): Promise<FrameGetter> {
  const decode = await codecFor(image.syntax);
  const frames = framesOf(await image.content.read(image.pixelStart), image.frameCount);
  return (frame) => {
    try {
      return frames && decode(joined(frames[frame] as Uint8Array[]), image);
    } catch (error) {
      if (error instanceof ProblemError) throw error;
      // A codec's error may quote the file, so it goes no further.
      return null;
    }
  };
}

async function readRun({ image, first, last }: Run): Promise<FrameGetter> {
  if (isCutShort(image)) return () => null;
  return image.pixelLength === null ? readCompressed(image) : readUncompressed(image, first, last);
}

/** Yields the frame of each slice, or null if it is damaged. */
export async function* readFrames(slices: readonly Slice[]): AsyncGenerator<StoredFrame | null> {
  for await (const { frames, get } of overlapped(runsOf(slices), async (run) => ({
    ...run,
    get: await readRun(run),
  }))) {
    let stored: StoredFrame | null = null;
    for (const [index, frame] of frames.entries()) {
      // The slices of a mosaic share one frame.
      if (frame !== frames[index - 1]) stored = get(frame);
      yield stored;
    }
  }
}
