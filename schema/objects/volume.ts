/** A block of voxels: a stack of pictures, or a scan. */

import { MOTION, PLACE, SCALABLE_OBJECT_ATTRIBUTES, SHAPE } from '../common/attributes.ts';
import { type CheckedTag, contentOf, get, NO_VALUES, overlaid, type Values } from '../common/checked-tag.ts';
import { defaulted, optional, tag, withSupport } from '../common/definition.ts';
import { placementOf } from '../common/placement.ts';
import type { Color, FileName, ObjectBase, Placement } from '../common/types.ts';
import { keywords, numbers } from '../common/value-type.ts';
import { FILE, NUMBER, ON_OFF, POSITIVE, TEXT } from '../common/values.ts';
import { orProperty, type Region, regionOf, type Variable } from '../properties/variables.ts';
import { MODEL, PARTS, solidFields } from './model.ts';
import { type NewObject, type ObjectKind, type ReadContext, usedAs } from './object-kind.ts';

export type Technique = 'standard' | 'light' | 'isosurface' | 'mip' | 'slice';
export type VolumeRenderer = 'RayTraced' | 'FixedFunction' | 'MultiPass';
export type Preset = 'bone' | 'soft-tissue' | 'lung' | 'mri';
/** These are the values that become 0 and 1. */
export type ValueWindow = readonly [low: number, high: number];

export type ColorOperation =
  | { readonly kind: 'alpha-by-luminance' | 'luminance-as-alpha' | 'grey' }
  | { readonly kind: 'alpha-by-color'; readonly color: Color };

export type VolumeNumber = keyof typeof NUMBERS;

/** A setting that is null or absent comes from the `vs` file, from the volume's own file, or from the defaults. */
export interface Volume extends ObjectBase, Region {
  readonly kind: 'volume';
  /** A file, a folder, or a pattern with `*`. */
  readonly source: FileName;
  /** The reader's options, such as `series=2`. */
  readonly options: string;
  readonly technique: Technique | null;
  readonly renderer: VolumeRenderer | null;
  readonly numbers: Readonly<Partial<Record<VolumeNumber, Variable>>>;
  readonly transferFunction: FileName | null;
  /** The `vs` file. */
  readonly settings: FileName | null;
  readonly colorOperation: ColorOperation | null;
  /** A model, outside which the volume is faint. It is placed in the coordinates of the volume's file. */
  readonly hull: { readonly file: FileName; readonly placement: Placement } | null;
  readonly dragger: 'box' | 'trackball-box' | null;
  readonly window: ValueWindow | null;
  readonly preset: Preset | null;
  /** Whether the viewer gets controls for the preset, the window and the cut. */
  readonly controls: boolean;
  /** Whether `placement.seenFrom` is only the theme's choice, and not the author's. */
  readonly hasThemedView: boolean;
  /** Without this, dragging the volume turns the whole slide. */
  readonly drag?: 'object' | 'none';
}

const WINDOW = numbers([2], 'two different values, low and high', ([low = 0, high = 0]): ValueWindow | undefined =>
  low === high ? undefined : [low, high],
);
const FOUR_NUMBERS = numbers([4], 'r g b a', ([r = 0, g = 0, b = 0, a = 0]): Color => [r, g, b, a]);

const NUMBERS = {
  alpha: optional(
    orProperty(NUMBER),
    'Multiplies the opacity of the voxels, and is an isosurface’s level. Default: 1.',
  ),
  cutoff: optional(orProperty(NUMBER), 'Leaves out the voxels that are less opaque than this. Default: 0.'),
  sampleDensity: optional(orProperty(POSITIVE), 'The step along a ray, in edges of the volume. Default: 0.005.'),
  sampleDensityWhenMoving: optional(orProperty(POSITIVE), 'The step while the volume moves.'),
  sampleRatio: optional(orProperty(POSITIVE), 'With MultiPass, the samples to a voxel. Default: 1.'),
  sampleRatioWhenMoving: optional(orProperty(POSITIVE), 'The samples to a voxel while the volume moves.'),
  exteriorTransparencyFactor: optional(
    orProperty(NUMBER),
    'How much of the volume shows outside its hull. Default: 0.',
  ),
};

/** A `<change>` takes these attributes too. */
export const SHADING = {
  alpha: optional(NUMBER, 'The new alpha of a volume.'),
  cutoff: optional(NUMBER, 'The new cutoff of a volume.'),
  window: optional(WINDOW, 'The values of a volume that become 0 and 1. In CT they are Hounsfield units.'),
};

const VOLUME = {
  technique: optional(
    keywords<Technique>({
      standard: 'standard',
      light: 'light',
      isosurface: 'isosurface',
      iso: 'isosurface',
      mip: 'mip',
      slice: 'slice',
    }),
    'Draws a cloud, a lit cloud, a surface, the brightest value along each ray, or the grey values on the faces of region.',
  ),
  renderer: optional(
    keywords<VolumeRenderer>({ RayTraced: 'RayTraced', FixedFunction: 'FixedFunction', MultiPass: 'MultiPass' }),
    'Which of Present3D’s renderers to match. MultiPass meets models at their true depth.',
  ),
  preset: optional(
    keywords<Preset>({ bone: 'bone', 'soft-tissue': 'soft-tissue', lung: 'lung', mri: 'mri' }),
    'A window with a transfer function, for a scan.',
  ),
  window: SHADING.window,
  region: { ...MODEL.region, doc: 'The part of the volume to show, in fractions of its box.' },
  tf: optional(FILE, 'A .tf file, whose rows give each value a colour and an opacity.'),
  'tf-255': optional(FILE, 'Another name for tf.'),
  vs: optional(FILE, 'An .osgt file of osgVolume::VolumeSettings. Attributes win over it.'),
  VolumeSettings: optional(FILE, 'Another name for vs.'),
  colorSpaceOperation: defaulted(
    keywords<ColorOperation['kind'] | null>({
      NO_COLOR_SPACE_OPERATION: null,
      MODULATE_ALPHA_BY_LUMINANCE: 'alpha-by-luminance',
      MODULATE_ALPHA_BY_COLOR: 'alpha-by-color',
      REPLACE_ALPHA_WITH_LUMINANCE: 'luminance-as-alpha',
      REPLACE_RGB_WITH_LUMINANCE: 'grey',
    }),
    null,
    'Works out the opacity of coloured voxels from their colour, or makes them grey.',
  ),
  colorModulate: defaulted(FOUR_NUMBERS, [1, 1, 1, 1], 'The weights for MODULATE_ALPHA_BY_COLOR.'),
  hull: optional(FILE, 'With MultiPass, a model outside which the volume is faint or hidden.'),
  etf: optional(NUMBERS.exteriorTransparencyFactor.type, 'Another name for exteriorTransparencyFactor.'),
  dragger: optional(
    keywords({ box: 'box', trackball: 'box', 'trackball-box': 'trackball-box' }),
    'Draws a box, or a box and rings, that edit the region while Shift is held.',
  ),
  controls: defaulted(ON_OFF, false, 'Gives the viewer controls for the preset, the window and the cut.'),
  options: defaulted(TEXT, '', 'Options for reading the files, such as series=2.'),
};

const IN_OWN_COORDINATES: Values = new Map([[PLACE.coordinate_frame, 'model']]);

function numbersOf({ values }: CheckedTag): Volume['numbers'] {
  const all = Object.entries(NUMBERS).map(([name, attribute]) => [name, get(values, attribute)] as const);
  const given = [['exteriorTransparencyFactor', get(values, VOLUME.etf)] as const, ...all];
  return Object.fromEntries(given.filter(([, value]) => value !== null));
}

function hullOf({ values, children }: CheckedTag): Volume['hull'] {
  const child = children.at(-1);
  const file = get(values, VOLUME.hull) ?? (child && contentOf(child, FILE));
  return file
    ? { file, placement: placementOf(overlaid(IN_OWN_COORDINATES, child?.values ?? NO_VALUES), [0, 0, 0]) }
    : null;
}

function readVolume(volume: CheckedTag, context: ReadContext): NewObject<Volume> | null {
  const source = contentOf(volume, FILE);
  if (!source) return null;
  const { at, values } = volume;
  const operation = get(values, VOLUME.colorSpaceOperation);
  const { drag, ...fields } = solidFields(volume, context);
  return {
    kind: 'volume',
    at,
    source,
    options: get(values, VOLUME.options),
    technique: get(values, VOLUME.technique),
    renderer: get(values, VOLUME.renderer),
    numbers: numbersOf(volume),
    ...regionOf(get(values, VOLUME.region)),
    transferFunction: get(values, VOLUME['tf-255']) ?? get(values, VOLUME.tf),
    settings: get(values, VOLUME.vs) ?? get(values, VOLUME.VolumeSettings),
    colorOperation:
      operation === 'alpha-by-color'
        ? { kind: operation, color: get(values, VOLUME.colorModulate) }
        : operation && { kind: operation },
    hull: hullOf(volume),
    dragger: get(values, VOLUME.dragger),
    window: get(values, VOLUME.window),
    preset: get(values, VOLUME.preset),
    controls: get(values, VOLUME.controls),
    hasThemedView: fields.placement.seenFrom !== undefined && !values.has(PARTS.from),
    ...fields,
    ...(drag !== 'slide' && { drag }),
  };
}

export const VOLUME_KIND: ObjectKind<Volume, 'volume' | 'hull'> = {
  tags: {
    volume: {
      ...tag('A scan or a stack of pictures, drawn as a cloud or a surface: a file, a folder, or a pattern with *.', {
        text: FILE,
        children: ['hull'],
        attributes: { ...SCALABLE_OBJECT_ATTRIBUTES, from: PARTS.from, drag: MODEL.drag, ...NUMBERS, ...VOLUME },
      }),
      read: readVolume,
    },
    hull: {
      ...tag('With MultiPass, a model outside which the volume is faint or hidden.', {
        text: FILE,
        attributes: {
          ...PLACE,
          ...SHAPE,
          ...MOTION,
          ...withSupport('ignored', {
            hud: PLACE.hud,
            billboard: PLACE.billboard,
            fade: MOTION.fade,
            animation_material: MOTION.animation_material,
            camera_path: MOTION.camera_path,
          }),
        },
      }),
      read: null,
    },
  },
  files: ({ source, transferFunction, settings, hull }) => [
    ...usedAs('volume', source),
    ...usedAs('transfer-function', transferFunction),
    ...usedAs('volume-settings', settings),
    ...usedAs('model', hull?.file),
    ...usedAs('path', hull?.placement.path?.file),
  ],
  outline: () => '[volume]',
};
