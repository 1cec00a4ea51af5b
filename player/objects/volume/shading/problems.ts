/** Finds the attributes of a volume that have no effect, or that do not suit its values. */
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Volume } from '../../../../schema/show/show.ts';
import type { PreparedVolume } from '../../../formats/volume/prepare/prepared.ts';
import type { ShadingSources, VolumeShading } from './shading.ts';

/** As in Present3D, an OpenSceneGraph volume keeps its own settings. Returns any other volume as it is. */
export function withOwnSettings(
  volume: Volume,
  { format, settings: { renderer } }: Pick<PreparedVolume, 'format' | 'settings'>,
): Volume {
  if (format !== 'osg' || !renderer || volume.preset) return volume;
  return {
    ...volume,
    renderer,
    technique: volume.technique === 'slice' ? 'slice' : null,
    numbers: {},
    region: null,
    regionProperties: undefined,
  };
}

const rounded = (value: number): number => Number(value.toPrecision(5));

/** `given` is the volume as the show has it. */
export function problemsOf(
  given: Volume,
  { volume, voxels, settings }: ShadingSources,
  shading: VolumeShading,
): Problem[] {
  const { renderer, technique, window, transfer } = shading.at(shading.own, undefined, {});
  const [least, most] = voxels.range;
  const range = `${rounded(least)} to ${rounded(most)}`;
  const problems: Problem[] = [];
  const add = (severity: Problem['severity'], code: string, message: string, advice: string): void => {
    problems.push({ code, severity, message, advice });
  };
  const hasSettings =
    given.transferFunction || given.settings || given.region || given.renderer || Object.keys(given.numbers).length > 0;
  if (withOwnSettings(given, voxels) !== given && (hasSettings || given.technique !== volume.technique))
    add(
      'note',
      'no-effect',
      'An OpenSceneGraph volume keeps its own settings and region, so those of this tag have no effect',
      'Remove them, or name the voxels’ own file.',
    );
  if (volume.hull && !shading.takesHull)
    add('note', 'no-effect', `A hull has no effect with the ${renderer} renderer`, 'Add renderer="MultiPass".');
  if (renderer === 'FixedFunction' && transfer && technique !== 'slice')
    add(
      'note',
      'no-effect',
      'A transfer function has no effect with the FixedFunction renderer',
      'Remove one of the two.',
    );
  const operation = volume.colorOperation?.kind;
  if (operation && (operation === 'grey') === voxels.isColored) {
    const message = `This colorSpaceOperation has no effect on ${voxels.isColored ? 'slices, or on voxels with alpha' : 'grey voxels'}`;
    add('note', 'no-effect', message, 'Remove it.');
  }
  if (shading.guessesWindow)
    add(
      'note',
      'volume-window',
      `The transfer function’s values run from 0 to 1, so they are spread over the volume’s, from ${range}`,
      'To choose other values, add window="low high".',
    );
  if ((volume.window || volume.preset) && (Math.min(...window) >= most || Math.max(...window) <= least))
    add(
      'warning',
      'volume-window',
      `The window, from ${window.map(rounded).join(' to ')}, lies outside the volume’s values, which run from ${range}`,
      'Give a window within them. The presets for CT expect Hounsfield units.',
    );
  const lastRow = settings.transferFunction?.at(-1)?.[0] ?? 0;
  if ((volume.window || volume.preset) && lastRow > 2)
    add(
      'warning',
      'volume-window',
      `With a window, a transfer function’s values run from 0 to 1, but this one’s reach ${rounded(lastRow)}`,
      'Remove the window, or rewrite the rows as fractions of it.',
    );
  return problems;
}
