/** Holds the example shows' palette, and helpers for painting a picture pixel by pixel. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { encode } from 'jpeg-js';
import { PNG } from 'pngjs';
import { MathUtils } from 'three';
import { ImprovedNoise } from 'three/addons/math/ImprovedNoise.js';

/** The contents of generated files, by their paths within `presentations/`. */
export type Files = Record<string, string | Uint8Array>;
/** An sRGB colour with components from 0 to 1. */
export type Rgb = readonly [red: number, green: number, blue: number];
/** Returns the colour at a point. `u` and `v` run from 0 to 1, starting at the lower left corner. */
type Paint = (u: number, v: number) => Rgb | readonly [...Rgb, alpha: number];

export const NIGHT = '#090c15';
export const PANEL = '#141925';
export const LINE = '#2c3550';
export const INK = '#eef1f7';
export const ACCENT = '#5cc8ff';
export const WARM = '#ffb86b';

export const { clamp, smoothstep } = MathUtils;

export function rgb(hex: string): Rgb {
  const value = Number.parseInt(hex.slice(1), 16);
  return [(value >> 16) / 255, ((value >> 8) & 255) / 255, (value & 255) / 255];
}

export function mix(a: Rgb, b: Rgb, fraction: number): Rgb {
  return add(scaled(a, 1 - fraction), b, fraction);
}

export function add(a: Rgb, b: Rgb, gain: number): Rgb {
  return [a[0] + b[0] * gain, a[1] + b[1] * gain, a[2] + b[2] * gain];
}

export function scaled(color: Rgb, gain: number): Rgb {
  return [color[0] * gain, color[1] * gain, color[2] * gain];
}

export function multiply(a: Rgb, b: Rgb): Rgb {
  return [a[0] * b[0], a[1] * b[1], a[2] * b[2]];
}

/** Returns a gradient through the stops, which must be in ascending order. */
export function ramp(...stops: (readonly [at: number, hex: string])[]): (at: number) => Rgb {
  const colors = stops.map(([at, hex]) => ({ at, color: rgb(hex) }));
  return (at) => {
    const to = colors.find((stop) => stop.at > at) ?? colors.at(-1);
    const from = colors.findLast((stop) => stop.at <= at) ?? colors[0];
    if (!from || !to) throw new Error('A ramp needs a stop');
    return from === to ? to.color : mix(from.color, to.color, (at - from.at) / (to.at - from.at));
  };
}

/** Returns a Gaussian that is 1 at the origin and fades to almost nothing at twice the radius. */
export function glow(x: number, y: number, radius: number): number {
  return Math.exp(-(x * x + y * y) / radius ** 2);
}

const perlin = new ImprovedNoise();

/** Returns fractal noise, which ranges from about −1 to 1. */
export function noise(x: number, y: number, z: number, octaves = 4): number {
  let sum = 0;
  for (let octave = 0, size = 1; octave < octaves; octave++, size *= 2) {
    sum += perlin.noise(x * size + 17.3 * octave, y * size + 5.7, z * size + 0.37) / size;
  }
  return sum;
}

/** Returns a number from 0 to 1 that looks random, but depends only on the two integers. */
export function hash(a: number, b: number): number {
  let bits = Math.imul(a, 374761393) + Math.imul(b, 668265263);
  bits = Math.imul(bits ^ (bits >>> 13), 1274126177);
  bits = Math.imul(bits ^ (bits >>> 16), 2246822519);
  return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
}

function pixels(width: number, height: number, paint: Paint, dither: number): Buffer {
  const data = new Uint8ClampedArray(width * height * 4);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const [red, green, blue, alpha = 1] = paint((x + 0.5) / width, 1 - (y + 0.5) / height);
      const grain = (hash(x, y) - 0.5) * dither;
      data.set([red * 255 + grain, green * 255 + grain, blue * 255 + grain, alpha * 255], (y * width + x) * 4);
    }
  }
  return Buffer.from(data.buffer);
}

/** Paints a JPEG. It is dithered, because dark gradients show bands on a projector. */
export function jpeg(width: number, height: number, paint: Paint, quality = 92): Uint8Array {
  return encode({ width, height, data: pixels(width, height, paint, 3) }, quality).data;
}

export function png(width: number, height: number, paint: Paint): Uint8Array {
  const picture = new PNG({ width, height });
  picture.data = pixels(width, height, paint, 0);
  return PNG.sync.write(picture);
}

/** Paints a looping WebM movie. `paintAt` is given the fraction of the loop that has passed. */
export function movie(
  width: number,
  height: number,
  frameCount: number,
  paintAt: (fraction: number) => Paint,
): Uint8Array {
  const frames = Array.from({ length: frameCount }, (_, frame) =>
    pixels(width, height, paintAt(frame / frameCount), 0),
  );
  const read = `-f rawvideo -pix_fmt rgba -s ${width}x${height} -r 24 -i -`;
  const colors = '-vf scale=out_color_matrix=bt709 -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1';
  const write = `${colors} -pix_fmt yuv420p -c:v libvpx-vp9 -crf 24 -b:v 0 -g 48 -cpu-used 4 -fflags +bitexact`;
  const folder = mkdtempSync(join(tmpdir(), 'p3d-movie-'));
  try {
    // ffmpeg writes to a file, because a movie written to a pipe would have no duration or index.
    const file = join(folder, 'movie.webm');
    execFileSync('ffmpeg', [...`-v error ${read} ${write}`.split(' '), file], { input: Buffer.concat(frames) });
    return readFileSync(file);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
