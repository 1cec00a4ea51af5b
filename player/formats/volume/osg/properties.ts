/** Reads the properties of `osgVolume`, which say how a volume is drawn. */
import type { Block } from '../../readers/osg/syntax/blocks.ts';
import { blockOf, blocksIn, choiceOf, numberOf, rowsIn } from '../../readers/osg/syntax/fields.ts';
import { classOf } from '../../readers/osg/syntax/nodes.ts';
import type { StoredSettings, TransferRow } from '../description.ts';

const TECHNIQUES = {
  Standard: 'standard',
  Light: 'light',
  Isosurface: 'isosurface',
  MaximumIntensityProjection: 'mip',
} as const;

/** Each of these classes holds the one number of a setting. */
const SCALAR_SETTINGS = new Map<string, keyof StoredSettings>([
  ['TransparencyProperty', 'alpha'],
  ['AlphaFuncProperty', 'cutoff'],
  ['IsoSurfaceProperty', 'level'],
  ['SampleDensityProperty', 'sampleDensity'],
  ['SampleDensityWhenMovingProperty', 'sampleDensityWhenMoving'],
  ['SampleRatioProperty', 'sampleRatio'],
  ['SampleRatioWhenMovingProperty', 'sampleRatioWhenMoving'],
  ['ExteriorTransparencyFactorProperty', 'exteriorTransparencyFactor'],
]);

/** OpenSceneGraph draws a volume with these values where it has no property for them. */
const [USUAL_CUTOFF, USUAL_SAMPLE_DENSITY] = [0.1, 0.0005];

const isProperty = (block: Block): boolean => /Property$|^VolumeSettings$/.test(classOf(block));

/** Returns what a `VolumeSettings` object gives. Its `Technique` is left out, because Present3D ignores it. */
export function settingsIn(block: Block): StoredSettings {
  const model = choiceOf(block, 'shadingModel', Object.keys(TECHNIQUES) as (keyof typeof TECHNIQUES)[]);
  const settings: StoredSettings = {
    technique: model && TECHNIQUES[model],
    alpha: numberOf(block, 'transparency'),
    cutoff: numberOf(block, 'cutoff'),
    level: numberOf(block, 'cutoff'),
    sampleRatio: numberOf(block, 'sampleRatio'),
    sampleRatioWhenMoving: numberOf(block, 'sampleRatioWhenMoving'),
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}

/** Lists the properties that apply, in the file's order. Of a switch's properties, only the active one applies. */
function activeProperties(top: Block): Block[] {
  const found = new Set<Block>();
  const visit = (property: Block): void => {
    if (found.has(property)) return;
    found.add(property);
    const inner = blocksIn(property).filter(isProperty);
    const active = classOf(property) === 'SwitchProperty' ? (numberOf(property, 'activeProperty') ?? 0) : null;
    for (const [index, each] of inner.entries()) if (active === null || active === index) visit(each);
  };
  visit(top);
  return [...found];
}

function settingsOfProperty(property: Block): StoredSettings {
  const name = SCALAR_SETTINGS.get(classOf(property));
  if (name) return { [name]: numberOf(property, 'value') ?? 1 };
  if (classOf(property) === 'VolumeSettings') return { cutoff: 0, level: 0, ...settingsIn(property) };
  const table = blocksIn(property).find((block) => classOf(block) === 'TransferFunction1D');
  const rows = rowsIn(table && blockOf(table, 'Colours'), 5).filter((row) => row.every(Number.isFinite));
  const transferFunction = (rows as unknown as TransferRow[]).sort(([a], [b]) => a - b);
  return rows.length > 0 ? { transferFunction } : {};
}

/** Returns all the settings with which OpenSceneGraph draws a layer. */
export function settingsOfLayer(layer: Block): StoredSettings {
  const properties = activeProperties(layer);
  const given: StoredSettings = Object.assign({}, ...properties.map(settingsOfProperty));
  const has = (name: string): boolean => properties.some((property) => classOf(property) === name);
  const isSurface = has('IsoSurfaceProperty') || given.technique === 'isosurface';
  const shaded = has('MaximumIntensityProjectionProperty') ? 'mip' : has('LightingProperty') ? 'light' : 'standard';
  return {
    alpha: 1,
    cutoff: isSurface ? given.level : USUAL_CUTOFF,
    sampleDensity: USUAL_SAMPLE_DENSITY,
    ...given,
    technique: isSurface ? 'isosurface' : shaded,
  };
}
