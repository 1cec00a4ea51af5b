/**
 * Works out the stereo settings from `--stereo`, Present3D's `OSG_` variables and this player's two `P3D_` variables.
 */
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import { MONO, type Split, STEREO_MODES, type Stereo } from '../../../protocol/stereo.ts';

/** Reads a variable from `<env>` or the environment. A value that `parse` refuses is reported and ignored. */
export type ReadVariable = <Value>(
  name: string,
  parse: (text: string) => Value | null,
  expected: string,
) => Value | null;

const MODE_NAMES = [...STEREO_MODES, 'QUAD_BUFFER'] as const;
export const STEREO_FLAG_VALUES = [...MODE_NAMES, 'ON', 'OFF'] as const;
const DISPLAY_TYPES = ['MONITOR', 'POWERWALL', 'REALITY_CENTER', 'HEAD_MOUNTED_DISPLAY'] as const;

const NO_QUAD_BUFFER: Problem = {
  code: 'no-quad-buffer',
  severity: 'warning',
  message: 'QUAD_BUFFER stereo cannot be had in a browser, so the show plays in mono',
  advice: `Give --stereo one of ${STEREO_MODES.join(', ')}. Most 3D projectors make shutter stereo from a split.`,
};

/** Returns the name that `text` spells, ignoring letter case, spaces, hyphens and underscores. */
export function matchName<Name extends string>(names: readonly Name[], text: string): Name | null {
  const normalize = (name: string): string => name.toUpperCase().replace(/[\s_-]/g, '');
  return names.find((name) => normalize(name) === normalize(text)) ?? null;
}

function parseSeparation(text: string): number | null {
  const metres = Number.parseFloat(text.replace(',', '.'));
  return Number.isFinite(metres) ? metres : null;
}

const parsePixels = (text: string): number | null => (/^\d{1,5}$/.test(text) ? Number(text) : null);

export function resolveStereo(
  flag: string | undefined,
  variable: ReadVariable,
  isOn: (name: string) => boolean | null,
  report: (problem: Problem) => void,
): Stereo {
  const choice = <Name extends string>(name: string, names: readonly Name[]): Name | null =>
    variable(name, (text) => matchName(names, text), `one of ${names.join(', ')}`);
  const split = (direction: string, first: string, second: string): Split => {
    const [usual, crossed] = [`LEFT_EYE_${first}_VIEWPORT`, `LEFT_EYE_${second}_VIEWPORT`];
    return {
      leftEyeFirst: choice(`OSG_SPLIT_STEREO_${direction}_EYE_MAPPING`, [usual, crossed]) !== crossed,
      gapPixels: variable(`OSG_SPLIT_STEREO_${direction}_SEPARATION`, parsePixels, 'a whole number of pixels') ?? 0,
    };
  };

  const on = flag ? flag !== 'OFF' : (isOn('OSG_STEREO') ?? false);
  const mode = matchName(MODE_NAMES, flag ?? '') ?? choice('OSG_STEREO_MODE', MODE_NAMES) ?? MONO.mode;
  if (on && mode === 'QUAD_BUFFER') report(NO_QUAD_BUFFER);
  return {
    ...(mode === 'QUAD_BUFFER' ? { on: false, mode: MONO.mode } : { on, mode }),
    eyeSeparationMetres:
      variable('OSG_EYE_SEPARATION', parseSeparation, 'a length in metres') ?? MONO.eyeSeparationMetres,
    swapped: isOn('P3D_SWAP_EYES') ?? false,
    converged: choice('OSG_DISPLAY_TYPE', DISPLAY_TYPES) !== 'HEAD_MOUNTED_DISPLAY',
    horizontalSplit: split('HORIZONTAL', 'LEFT', 'RIGHT'),
    verticalSplit: split('VERTICAL', 'TOP', 'BOTTOM'),
    squeezed: isOn('P3D_SPLIT_STEREO_SQUEEZE') ?? (isOn('OSG_SPLIT_STEREO_AUTO_ADJUST_ASPECT_RATIO') ? false : null),
  };
}
