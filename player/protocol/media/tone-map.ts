/**
 * Tone-maps the colours of an HDR movie for an ordinary screen. The host gives the table to ffmpeg, and the page gives
 * it to a shader if it has to play such a movie unconverted, so both show the same colours.
 */

export interface HdrSignal {
  readonly transfer: 'hlg' | 'pq';
  readonly primaries: 'bt2020' | 'p3' | 'bt709';
}

type Rgb = readonly [red: number, green: number, blue: number];

/** Raise this number when the colours change, so that cached movies are converted again. */
export const TONE_MAP_VERSION = 1;
/** The table has this many entries along each of red, green and blue. */
export const TONE_TABLE_SIZE = 65;

/** ITU-R BT.2408 puts the white of paper and captions at this luminance. Anything brighter is a highlight. */
const WHITE_NITS = 203;
const HLG_PEAK_NITS = 1000;
const HLG_SYSTEM_GAMMA = 1.2;
const PQ_PEAK_NITS = 10_000;
/** Light up to this fraction of white is kept as it is. All that is brighter is squeezed into the rest of the range. */
const KNEE = 0.7;
/** An ordinary movie is made for a screen with this gamma (ITU-R BT.1886). */
const SDR_GAMMA = 2.4;
const BT709_LUMINANCE: Rgb = [0.2126, 0.7152, 0.0722];

const TO_BT709: Record<HdrSignal['primaries'], readonly [Rgb, Rgb, Rgb]> = {
  bt2020: [
    [1.660491, -0.587641, -0.07285],
    [-0.12455, 1.1329, -0.00835],
    [-0.018151, -0.100579, 1.11873],
  ],
  p3: [
    [1.22494, -0.22494, 0],
    [-0.042057, 1.042057, 0],
    [-0.019638, -0.078636, 1.098274],
  ],
  bt709: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
};

/** These give the light of one channel in nits, by the formulas of ITU-R BT.2100. */
const NITS_OF: Record<HdrSignal['transfer'], (value: number) => number> = {
  hlg(value) {
    const scene = value <= 0.5 ? value ** 2 / 3 : (Math.exp((value - 0.55991073) / 0.17883277) + 0.28466892) / 12;
    // The gamma is applied to each channel, as it is for an ordinary movie, so the two are equally saturated.
    return HLG_PEAK_NITS * scene ** HLG_SYSTEM_GAMMA;
  },
  pq(value) {
    const power = value ** (32 / 2523);
    return PQ_PEAK_NITS * (Math.max(0, power - 107 / 128) / (2413 / 128 - (2392 / 128) * power)) ** (8192 / 1305);
  },
};

const dot = (a: Rgb, b: Rgb): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const mapped = <From>([a, b, c]: readonly [From, From, From], to: (each: From) => number): Rgb => [to(a), to(b), to(c)];

/** Mixes grey into a colour that BT.709 cannot show, until it can. Its luminance stays the same. */
function withinGamut(light: Rgb): Rgb {
  const least = Math.min(...light);
  if (least >= 0) return light;
  const grey = dot(light, BT709_LUMINANCE);
  return mapped(light, (each) => Math.max(0, grey + ((each - grey) * grey) / (grey - least)));
}

/** Dims the three channels by one factor, so that a highlight keeps its hue. */
function withinRange(light: Rgb): Rgb {
  const most = Math.max(...light);
  if (most <= KNEE) return light;
  const excess = (most - KNEE) / (1 - KNEE);
  const dimmed = KNEE + ((1 - KNEE) * excess) / (1 + excess);
  return mapped(light, (each) => (each * dimmed) / most);
}

/** Returns red, green and blue from 0 to 1 for each entry of a 3D table. The input's red changes fastest. */
export function toneTable({ transfer, primaries }: HdrSignal): Float32Array {
  const levels = Array.from({ length: TONE_TABLE_SIZE }, (_, index) => index / (TONE_TABLE_SIZE - 1));
  const lights = levels.map((value) => NITS_OF[transfer](value) / WHITE_NITS);
  const table = new Float32Array(3 * TONE_TABLE_SIZE ** 3);
  let at = 0;
  for (const blue of lights) {
    for (const green of lights) {
      for (const red of lights) {
        const light = mapped(TO_BT709[primaries], (row) => dot(row, [red, green, blue]));
        for (const each of withinRange(withinGamut(light))) table[at++] = each ** (1 / SDR_GAMMA);
      }
    }
  }
  return table;
}
