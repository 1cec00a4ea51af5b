/** The windows and transfer functions for which `preset` stands. */
import type { Preset, ValueWindow } from '../../../../schema/show/show.ts';
import type { TransferRow } from '../../../formats/volume/description.ts';
import { CLEAR_SHARE } from '../../../formats/volume/prepare/suggest.ts';

interface PresetRow {
  /** These are radiology's usual windows, in Hounsfield units. If this is null, the window is found from the data. */
  readonly window: ValueWindow | null;
  /** The values of these rows are fractions of the window. */
  readonly rows: readonly TransferRow[];
  /** An isosurface lies at this value, or else at one that is found from the data. */
  readonly level: number | null;
}

/** Makes a preset for CT from rows whose values are in Hounsfield units. */
function forCt([low, high]: ValueWindow, level: number, rows: readonly TransferRow[]): PresetRow {
  return {
    window: [low, high],
    level,
    rows: rows.map(([value, ...color]) => [(value - low) / (high - low), ...color]),
  };
}

export const PRESETS: Readonly<Record<Preset, PresetRow>> = {
  bone: forCt([-500, 1300], 300, [
    [-500, 0.62, 0.25, 0.18, 0],
    [150, 0.62, 0.25, 0.18, 0],
    [220, 0.8, 0.5, 0.36, 0.3],
    [330, 0.92, 0.8, 0.63, 0.85],
    [700, 0.97, 0.92, 0.81, 0.98],
    [1300, 1, 0.99, 0.95, 0.99],
  ]),
  'soft-tissue': forCt([-160, 240], -140, [
    [-160, 0.85, 0.62, 0.42, 0],
    [-45, 0.85, 0.55, 0.38, 0],
    [0, 0.68, 0.24, 0.18, 0.2],
    [50, 0.76, 0.27, 0.22, 0.55],
    [130, 0.92, 0.48, 0.34, 0.75],
    [240, 0.98, 0.92, 0.8, 0.95],
  ]),
  lung: forCt([-1350, 150], -500, [
    [-1350, 0.3, 0.5, 0.9, 0],
    [-940, 0.3, 0.5, 0.9, 0],
    [-850, 0.42, 0.62, 0.95, 0.012],
    [-700, 0.75, 0.68, 0.85, 0.04],
    [-560, 0.98, 0.62, 0.56, 0.2],
    [-430, 0.98, 0.62, 0.56, 0],
    [150, 0.98, 0.62, 0.56, 0],
  ]),
  mri: {
    window: null,
    level: null,
    rows: [
      [0, 0.5, 0.3, 0.24, 0],
      [CLEAR_SHARE, 0.5, 0.3, 0.24, 0],
      [0.28, 0.74, 0.54, 0.44, 0.3],
      [0.5, 0.9, 0.76, 0.66, 0.75],
      [1, 1, 0.98, 0.94, 0.95],
    ],
  },
};
