/** Works out how a volume is drawn, from its tag, its files, its changes, its properties and the viewer's adjustments. */
import type {
  Preset,
  Technique,
  ValueWindow,
  Volume,
  VolumeNumber,
  VolumeRenderer,
} from '../../../../schema/show/show.ts';
import type { StoredSettings, TransferRow } from '../../../formats/volume/description.ts';
import type { PreparedVolume } from '../../../formats/volume/prepare/prepared.ts';
import type { VolumeAdjustment } from '../../../protocol/snapshot.ts';
import type { Values } from '../../changes/values.ts';
import { PRESETS } from './presets.ts';

/** The `physical` renderer is that of themes and presets. It is lit, and its opacity does not depend on the step. */
export type Renderer = VolumeRenderer | 'physical';

/** A voxel's level is its value, counted from 0 to 1 across the window. */
export interface Transfer {
  readonly rows: readonly TransferRow[];
  /** A level has the colour at `level × scale + offset`, counted from 0 at the first row to 1 at the last. */
  readonly scale: number;
  readonly offset: number;
}

/** Everything but the region and the light that decides how a volume looks in one frame. */
export interface Shading {
  readonly renderer: Renderer;
  readonly technique: Technique;
  readonly preset: Preset | null;
  readonly window: ValueWindow;
  /** A greater level has the colour of this one. */
  readonly topLevel: number;
  readonly transfer: Transfer | null;
  /** Whether the transfer function is a preset's, which leaves coloured voxels their own colours. */
  readonly isPresetColors: boolean;
  readonly alpha: number;
  readonly cutoff: number;
  /** An isosurface lies at this level. */
  readonly level: number;
  /** If these are null, the renderer chooses. */
  readonly sampleDensity: number | null;
  readonly sampleDensityWhenMoving: number | null;
  readonly sampleRatio: number | null;
  readonly sampleRatioWhenMoving: number | null;
  readonly exterior: number;
}

export type ShadingValues = Pick<Values, 'alpha' | 'cutoff' | 'window'>;

export interface ShadingSources {
  readonly volume: Volume;
  readonly voxels: Pick<
    PreparedVolume,
    'format' | 'range' | 'stretch' | 'suggestion' | 'rescaleIntercept' | 'settings'
  > & { readonly isColored: boolean };
  /** These are from the `vs` and `tf` files, or from an OpenSceneGraph volume. */
  readonly settings: StoredSettings;
  readonly isThemed: boolean;
  /** Whether a `<change>` gives it a window. */
  readonly getsWindow: boolean;
}

const CYCLE: readonly Technique[] = ['standard', 'light', 'isosurface', 'mip'];
/** Present3D halves the colour at a transfer function's very end, which its rounding keeps the brightest voxels from. */
const NEARLY_ALL = 1 - 1 / 1024;

function cycled(technique: Technique, steps = 0): Technique {
  const cycle = CYCLE.includes(technique) ? CYCLE : [...CYCLE, technique];
  return cycle.at((cycle.indexOf(technique) + steps) % cycle.length) ?? technique;
}

/** Makes a transfer function whose rows have the values `low` at the level 0, and `high` at the level 1. */
function transferOf(rows: readonly TransferRow[], [low, high]: ValueWindow): Transfer {
  const [first, last] = [rows[0]?.[0] ?? 0, rows.at(-1)?.[0] ?? 0];
  if (first === last) return { rows, scale: 0, offset: 0.5 };
  return { rows, scale: (high - low) / (last - first), offset: (low - first) / (last - first) };
}

/** Returns the renderer and the technique that a volume starts with. Those do not depend on its voxels. */
export function methodOf(
  volume: Volume,
  settings: StoredSettings,
  isThemed: boolean,
): Pick<Shading, 'renderer' | 'technique'> {
  const renderer = volume.renderer ?? (volume.preset || isThemed ? 'physical' : 'RayTraced');
  return {
    renderer,
    technique: volume.technique ?? settings.technique ?? (renderer === 'physical' ? 'light' : 'standard'),
  };
}

/** Gives the shading of one `<volume>`. */
export class VolumeShading {
  /** These are the values that its changes start from. */
  readonly own: ShadingValues;
  /** This is true if the transfer function's rows are taken as fractions of the range, though the show gives no window. */
  readonly guessesWindow: boolean;
  readonly #sources: ShadingSources;
  readonly #renderer: Renderer;
  readonly #technique: Technique;
  readonly #preset: Preset | null;
  readonly #isWindowed: boolean;

  constructor(sources: ShadingSources) {
    const { volume, voxels, settings, isThemed, getsWindow } = sources;
    const rows = settings.transferFunction;
    this.#sources = sources;
    ({ renderer: this.#renderer, technique: this.#technique } = methodOf(volume, settings, isThemed));
    const isPhysical = this.#renderer === 'physical';
    this.#preset = volume.preset ?? (isPhysical && !rows ? (volume.window ? 'mri' : voxels.suggestion.preset) : null);
    const [low, high] = this.#storedRange(voxels.range);
    const isScan = voxels.format !== 'pictures' && voxels.format !== 'osg';
    const hasFractions = rows?.every(([value]) => value >= 0 && value <= 1) === true;
    const hasWindow = volume.window !== null || this.#preset !== null;
    this.guessesWindow = !hasWindow && isScan && hasFractions && (high > 2 || low < -1);
    this.#isWindowed = hasWindow || getsWindow || this.guessesWindow;
    const isPlain = this.#isWindowed || this.#technique === 'slice';
    const plainWindow = !isPlain
      ? voxels.stretch
      : isScan && voxels.range[0] < voxels.range[1]
        ? voxels.range
        : ([0, 1] as const);
    const window = volume.window ?? (this.#preset ? this.windowOf(this.#preset) : plainWindow);
    const alpha = this.#technique === 'isosurface' ? this.#levelIn(window, this.#preset) : (settings.alpha ?? 1);
    this.own = { window, alpha: this.#fixed('alpha') ?? alpha, cutoff: this.#fixed('cutoff') ?? settings.cutoff ?? 0 };
  }

  get takesHull(): boolean {
    return this.#renderer === 'MultiPass' || this.#renderer === 'physical';
  }

  windowOf(preset: Preset): ValueWindow {
    return PRESETS[preset].window ?? this.#sources.voxels.suggestion.window;
  }

  /** `numbers` has the values of the properties that the volume names. */
  at(values: ShadingValues, numbers: ReadonlyMap<string, number> | undefined, adjusted: VolumeAdjustment): Shading {
    const { volume, voxels, settings } = this.#sources;
    const numberOf = (name: Exclude<VolumeNumber, 'alpha' | 'cutoff'>): number | null => {
      const given = volume.numbers[name];
      return (typeof given === 'string' ? numbers?.get(given) : given) ?? settings[name] ?? null;
    };
    const preset = adjusted.preset ?? this.#preset;
    const window = adjusted.window ?? (adjusted.preset ? this.windowOf(adjusted.preset) : values.window);
    const isWindowed = this.#isWindowed || adjusted.preset !== undefined || adjusted.window !== undefined;
    const rows = (!adjusted.preset && settings.transferFunction) || (preset && PRESETS[preset].rows);
    const hasAlpha = volume.numbers.alpha !== undefined || values.alpha !== this.own.alpha;
    const isSurface = this.#technique === 'isosurface';
    const isRounded = voxels.format === 'pictures' || voxels.format === 'osg';
    return {
      renderer: adjusted.preset ? 'physical' : this.#renderer,
      technique: cycled(adjusted.technique ?? this.#technique, adjusted.techniqueSteps),
      preset,
      window: window[0] === window[1] ? [window[0], window[0] + 1e-6] : window,
      topLevel: isWindowed
        ? NEARLY_ALL
        : isRounded
          ? 1
          : (NEARLY_ALL * (voxels.range[1] - window[0])) / (window[1] - window[0]),
      transfer: rows ? transferOf(rows, isWindowed ? [0, 1] : this.#storedRange(window)) : null,
      isPresetColors: rows !== settings.transferFunction,
      alpha: adjusted.alpha ?? (hasAlpha || !isSurface ? values.alpha : (settings.alpha ?? 1)),
      cutoff: adjusted.cutoff ?? values.cutoff,
      level:
        adjusted.level ?? (hasAlpha && (isSurface || values.alpha < 1) ? values.alpha : this.#levelIn(window, preset)),
      sampleDensity: adjusted.sampleDensity ?? numberOf('sampleDensity'),
      sampleDensityWhenMoving: adjusted.sampleDensity ?? numberOf('sampleDensityWhenMoving'),
      sampleRatio: adjusted.sampleRatio ?? numberOf('sampleRatio'),
      sampleRatioWhenMoving: adjusted.sampleRatio ?? numberOf('sampleRatioWhenMoving'),
      exterior: adjusted.exteriorTransparencyFactor ?? numberOf('exteriorTransparencyFactor') ?? 0,
    };
  }

  /** Returns the values that properties give it now, of those that a `<change>` can set too. */
  variableValues(numbers: ReadonlyMap<string, number>): Partial<ShadingValues> {
    const { alpha, cutoff } = this.#sources.volume.numbers;
    const valueFor = (given: unknown): number | undefined =>
      typeof given === 'string' ? numbers.get(given) : undefined;
    return { alpha: valueFor(alpha), cutoff: valueFor(cutoff) };
  }

  #fixed(name: VolumeNumber): number | undefined {
    const given = this.#sources.volume.numbers[name];
    return typeof given === 'number' ? given : undefined;
  }

  /** Present3D's transfer functions count a DICOM file's values without their intercept. */
  #storedRange([low, high]: ValueWindow): ValueWindow {
    const { rescaleIntercept = 0 } = this.#sources.voxels;
    return [low - rescaleIntercept, high - rescaleIntercept];
  }

  /** Returns the level of an isosurface that has no `alpha`. */
  #levelIn([low, high]: ValueWindow, preset: Preset | null): number {
    const { settings, voxels } = this.#sources;
    const found = (((preset && PRESETS[preset].level) ?? voxels.suggestion.level) - low) / (high - low);
    return (settings.level ?? settings.cutoff) || (found > 0 && found < 1 ? found : 0.5);
  }
}
