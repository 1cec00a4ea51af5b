/** Works out what each stereo key changes, and the text that confirms it. */
import { keyHint } from '../../keymap.ts';
import { STEREO_MODES, type Stereo, type StereoMode } from '../../protocol/stereo.ts';

interface StereoChange {
  readonly change: Partial<Stereo>;
  /** The notice that confirms the change on the screen. */
  readonly text: string;
}

/** Works out what a stereo key changes, given the present settings. */
export type StereoCommand = (stereo: Stereo) => StereoChange;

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

export function toggleStereo({ on, mode }: Stereo): StereoChange {
  return on ? { change: { on: false }, text: 'Stereo off' } : turnedOn(mode);
}

export function nextMode({ on, mode }: Stereo): StereoChange {
  return turnedOn(on ? (STEREO_MODES[STEREO_MODES.indexOf(mode) + 1] ?? STEREO_MODES[0]) : mode);
}

function swap({ swapped }: Stereo): StereoChange {
  return { change: { swapped: !swapped }, text: swapped ? 'Eyes not swapped' : 'Eyes swapped' };
}

/**
 * Changes the size of the eye separation. It stops at 0, because beyond that depth turns inside out. If the show set a
 * negative separation, it stays negative.
 */
function withSeparationChanged({ eyeSeparationMetres }: Stereo, byMillimetres: number): StereoChange {
  const size = Math.max(0, Math.round(Math.abs(eyeSeparationMetres) * 10_000) / 10 + byMillimetres);
  const millimetres = Number((eyeSeparationMetres < 0 ? -size : size).toFixed(1));
  return { change: { eyeSeparationMetres: millimetres / 1000 }, text: `Eye separation: ${millimetres} mm` };
}

/** Makes a command do nothing while stereo is off, since an invisible change would come as a surprise later. */
function onlyInStereo(command: StereoCommand): StereoCommand {
  return (stereo) =>
    stereo.on ? command(stereo) : { change: {}, text: `Stereo is off: ${keyHint('stereo')} turns it on` };
}

export const swapEyes: StereoCommand = onlyInStereo(swap);

/** Returns the command that moves the eyes apart by `steps` steps, or together if `steps` is negative. */
export function changeSeparation(steps: number): StereoCommand {
  return onlyInStereo((stereo) => withSeparationChanged(stereo, steps * STEP_MILLIMETRES));
}
