/**
 * CMYK without a profile is one of two things. Either it was separated for a press, or a program such as ImageMagick
 * worked it out from RGB by subtraction. This file recognises the second kind, and undoes it.
 */
import { type Levels, maxLevelOf } from './levels.ts';

/** An ink below this share of its full strength may be only the noise of compression. */
const TRACE_OF_INK = 1 / 16;
/** A separation for a press adds black where all three colours are stronger than this. */
const START_OF_BLACK = 0.3;
/** A kind of pixel counts as present if it makes up this share of the coloured ones. */
const LEAST_SHARE = 0.02;
const MAX_PIXELS_SAMPLED = 100_000;

/**
 * The formula either replaces all grey by black, so that no pixel has all three colours, or uses no black at all. A
 * picture of pure inks fits both kinds, and is taken to be for a press only if Photoshop has saved it.
 */
export function isFormulaCmyk(inks: Levels, fromPhotoshop: boolean): boolean {
  const max = maxLevelOf(inks);
  const trace = TRACE_OF_INK * max;
  const step = 4 * Math.ceil(inks.length / 4 / MAX_PIXELS_SAMPLED);
  let [colored, withBlack, withAllThree, dark, mostBlack] = [0, 0, 0, 0, 0];
  for (let at = 0; at < inks.length; at += step) {
    const [cyan, magenta, yellow] = [inks[at] as number, inks[at + 1] as number, inks[at + 2] as number];
    const [black, grey] = [inks[at + 3] as number, Math.min(cyan, magenta, yellow)];
    mostBlack = Math.max(mostBlack, black);
    if (Math.max(cyan, magenta, yellow) <= trace) continue;
    colored++;
    if (black > trace) withBlack++;
    if (grey > trace) withAllThree++;
    if (grey > START_OF_BLACK * max) dark++;
  }
  const least = LEAST_SHARE * colored;
  if (withAllThree > least) return mostBlack === 0 && dark > least;
  return !fromPhotoshop || withBlack > colored / 2;
}

export function rgbByFormula(inks: Levels): Uint8Array {
  const max = maxLevelOf(inks);
  const rgb = new Uint8Array((inks.length / 4) * 3);
  for (let from = 0, to = 0; from < inks.length; from += 4) {
    const light = (255 * (max - (inks[from + 3] as number))) / (max * max);
    for (let ink = 0; ink < 3; ink++) rgb[to++] = (max - (inks[from + ink] as number)) * light + 0.5;
  }
  return rgb;
}
