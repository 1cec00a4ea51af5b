/** Converts colours that are described by the code points of ITU-T H.273, which HEIF calls `nclx`, to sRGB. */
import { type Levels, maxLevelOf } from '../color/levels.ts';

export interface Nclx {
  readonly primaries: number;
  readonly transfer: number;
}

type Matrix = readonly [number, number, number, number, number, number, number, number, number];

const IDENTITY: Matrix = [1, 0, 0, 0, 1, 0, 0, 0, 1];
/** These take linear light to sRGB's primaries, from BT.2020, DCI-P3 and Display P3. The others are close to sRGB's. */
const MATRICES: Readonly<Record<number, Matrix>> = {
  9: [1.6605, -0.5876, -0.0729, -0.1246, 1.1329, -0.0083, -0.0182, -0.1006, 1.1188],
  11: [1.1575, -0.155, -0.0025, -0.0415, 1.0456, -0.0041, -0.018, -0.0786, 1.0966],
  12: [1.2249, -0.2249, 0, -0.0421, 1.0421, 0, -0.0196, -0.0786, 1.0982],
};

const [PQ, HLG] = [16, 18];
/** ITU-R BT.2408 puts the white of paper at this many candelas per square metre in an HDR picture. */
const WHITE_NITS = 203;
const HLG_PEAK_NITS = 1000;
/** In an HDR picture, light above this share of white is compressed so that the highlights fit. */
const KNEE = 0.8;
const ENCODING_STEPS = 16383;

const srgbToLight = (value: number): number => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
const lightToSrgb = (light: number): number =>
  light <= 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055;

/** These turn a stored value into light. The curves of BT.709 and its kin are taken as sRGB's, as browsers take them. */
const CURVES: Readonly<Record<number, (value: number) => number>> = {
  4: (value) => value ** 2.2,
  5: (value) => value ** 2.8,
  8: (value) => value,
  [PQ]: (value) => {
    const root = value ** (1 / 78.84375);
    return (
      (10_000 / WHITE_NITS) * (Math.max(0, root - 0.8359375) / (18.8515625 - 18.6875 * root)) ** (1 / 0.1593017578)
    );
  },
  [HLG]: (value) => (value <= 0.5 ? value ** 2 / 3 : (Math.exp((value - 0.55991073) / 0.17883277) + 0.28466892) / 12),
};

/** Takes and returns RGB levels. */
export function nclxToSrgb(colors: Levels, { primaries, transfer }: Nclx): Levels {
  if (!MATRICES[primaries] && !CURVES[transfer]) return colors;
  const [matrix, curve, max] = [MATRICES[primaries] ?? IDENTITY, CURVES[transfer] ?? srgbToLight, maxLevelOf(colors)];
  const lights = Float32Array.from({ length: max + 1 }, (_, level) => curve(level / max));
  const levels = Uint8Array.from(
    { length: ENCODING_STEPS + 1 },
    (_, step) => 255 * lightToSrgb(step / ENCODING_STEPS) + 0.5,
  );
  const encode = (light: number): number =>
    levels[(Math.min(1, Math.max(0, light)) * ENCODING_STEPS + 0.5) | 0] as number;
  const rgb = new Uint8Array(colors.length);
  for (let at = 0; at < rgb.length; at += 3) {
    const r = lights[colors[at] as number] as number;
    const g = lights[colors[at + 1] as number] as number;
    const b = lights[colors[at + 2] as number] as number;
    const red = matrix[0] * r + matrix[1] * g + matrix[2] * b;
    const green = matrix[3] * r + matrix[4] * g + matrix[5] * b;
    const blue = matrix[6] * r + matrix[7] * g + matrix[8] * b;
    // HLG stores the light of the scene, which a display raises by a gamma of 1.2 in luminance.
    let gain = transfer === HLG ? (HLG_PEAK_NITS / WHITE_NITS) * (0.2627 * r + 0.678 * g + 0.0593 * b) ** 0.2 : 1;
    const peak = transfer === PQ || transfer === HLG ? gain * Math.max(red, green, blue) : 0;
    if (peak > KNEE) gain *= (1 - (1 - KNEE) * Math.exp((KNEE - peak) / (1 - KNEE))) / peak;
    rgb[at] = encode(gain * red);
    rgb[at + 1] = encode(gain * green);
    rgb[at + 2] = encode(gain * blue);
  }
  return rgb;
}
