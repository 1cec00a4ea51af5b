import type { KeyName } from '../../../schema/show/show.ts';
import { STEREO_MODES, type Stereo, type StereoMode } from '../../protocol/stereo.ts';

export interface StereoChange {
  readonly change: Partial<Stereo>;
  /** Confirms it on the screen. */
  readonly text: string;
}

const MODE_TITLES: Readonly<Record<StereoMode, string>> = {
  ANAGLYPHIC: 'plain anaglyph, red and cyan',
  DUBOIS_RED_CYAN: 'Dubois anaglyph, red and cyan',
  DUBOIS_GREEN_MAGENTA: 'Dubois anaglyph, green and magenta',
  DUBOIS_AMBER_BLUE: 'Dubois anaglyph, amber and blue',
  HORIZONTAL_SPLIT: 'side by side',
  VERTICAL_SPLIT: 'top and bottom',
  HORIZONTAL_INTERLACE: 'interlaced rows',
  VERTICAL_INTERLACE: 'interlaced columns',
  CHECKERBOARD: 'checkerboard',
  LEFT_EYE: 'left eye only',
  RIGHT_EYE: 'right eye only',
};

const STEP_MILLIMETRES = 5;

const turnedOn = (mode: StereoMode): StereoChange => ({
  change: { on: true, mode },
  text: `Stereo: ${MODE_TITLES[mode]}`,
});

function nextMode({ on, mode }: Stereo): StereoChange {
  return turnedOn(on ? (STEREO_MODES[STEREO_MODES.indexOf(mode) + 1] ?? STEREO_MODES[0]) : mode);
}

function swap({ swapped }: Stereo): StereoChange {
  return { change: { swapped: !swapped }, text: swapped ? 'Eyes not swapped' : 'Eyes swapped' };
}

/** It stops at 0, since beyond that depth turns inside out. A show that starts there keeps its sign. */
function widened({ eyeSeparationMetres }: Stereo, byMillimetres: number): StereoChange {
  const size = Math.max(0, Math.round(Math.abs(eyeSeparationMetres) * 10_000) / 10 + byMillimetres);
  const millimetres = Number((eyeSeparationMetres < 0 ? -size : size).toFixed(1));
  return { change: { eyeSeparationMetres: millimetres / 1000 }, text: `Eye separation: ${millimetres} mm` };
}

/** A change that cannot be seen would come as a surprise later. */
const onlyInStereo =
  (key: (stereo: Stereo) => StereoChange) =>
  (stereo: Stereo): StereoChange =>
    stereo.on ? key(stereo) : { change: {}, text: 'Stereo is off: d turns it on' };

export const STEREO_KEYS: ReadonlyMap<KeyName, (stereo: Stereo) => StereoChange> = new Map([
  ['d', ({ on, mode }: Stereo) => (on ? { change: { on: false }, text: 'Stereo off' } : turnedOn(mode))],
  ['D', nextMode],
  ['S', onlyInStereo(swap)],
  ['[', onlyInStereo((stereo) => widened(stereo, -STEP_MILLIMETRES))],
  [']', onlyInStereo((stereo) => widened(stereo, STEP_MILLIMETRES))],
]);
