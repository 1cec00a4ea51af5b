import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import type { Pixels } from './pixels.ts';
import { writeFolder } from './shows.ts';

const BITS = 10;

/**
 * Returns ffmpeg's arguments for a movie in which each frame shows its own number, counted from 0. The number is drawn
 * in binary as black and white bars, with the lowest bit on the left.
 */
export function countingMovie({ seconds = 6, fps = 10, sound = false } = {}): string[] {
  const bars = `geq=lum='16+219*mod(floor(N/pow(2,floor(X/8))),2)':cb=128:cr=128`;
  return [
    ...['-f', 'lavfi', '-i', `color=s=${8 * BITS}x64:r=${fps}:d=${seconds},${bars}`],
    ...(sound ? ['-f', 'lavfi', '-i', `sine=d=${seconds}`] : []),
  ];
}

/** Runs ffmpeg in `folder`, and gives the bytes of the file that it makes. */
export function ffmpegFile(name: string, args: string[], folder = writeFolder()): Buffer {
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...args, name], { cwd: folder });
  return readFileSync(join(folder, name));
}

/**
 * Reads the frame number off a counting movie. `left` and `right` are its edges, as fractions of the picture's width.
 */
export function frameIn(pixels: Pixels, left = 0, right = 1): number {
  let frame = 0;
  for (let bit = 0; bit < BITS; bit++) {
    if (pixels.onSlide(left + ((right - left) * (bit + 0.5)) / BITS, 0.5)[1] > 128) frame += 2 ** bit;
  }
  return frame;
}

/**
 * Gives the page two globals: `videos` lists every video element that it has made, and `skip(seconds)` moves its clock
 * forward.
 */
export function watchVideos(page: Page) {
  return page.context().addInitScript(() => {
    const videos = [];
    const create = document.createElement.bind(document);
    document.createElement = (name) => {
      const element = create(name);
      if (name === 'video') videos.push(element);
      return element;
    };
    let skipped = 0;
    const now = performance.now.bind(performance);
    performance.now = () => now() + skipped;
    const skip = (seconds) => {
      skipped += seconds * 1000;
    };
    Object.assign(globalThis, { videos, skip });
  });
}

/** HLG and PQ signals of 10 bits for the white of paper, by ITU-R BT.2408, and the names that ffmpeg gives the curves. */
const HDR = { hlg: { white: 721, curve: 'arib-std-b67' }, pq: { white: 573, curve: 'smpte2084' } };

/** Returns ffmpeg's arguments for an HDR movie that is black at the left, and as white as paper at the right. */
export function hdrMovie(transfer: keyof typeof HDR): string[] {
  const { white, curve } = HDR[transfer];
  const paint = `format=yuv420p10le,geq=lum='if(lt(X,32),64,${white})':cb=512:cr=512`;
  const tags = `-color_primaries bt2020 -colorspace bt2020nc -color_trc ${curve} -color_range tv`;
  return ['-f', 'lavfi', '-i', `color=s=64x64:r=10:d=0.2,${paint}`, ...tags.split(' ')];
}

/** Returns ffmpeg's arguments for a movie whose left half is red and whose right half is blue. */
export function twoHalvesMovie(size = '128x32'): string[] {
  const paint = 'drawbox=w=iw/2:c=red:t=fill,format=yuv420p';
  return ['-f', 'lavfi', '-i', `color=blue:s=${size}:r=10:d=0.2,${paint}`];
}
