/** A rectangle that shows a picture, a movie, an image sequence or a page of a PDF, in mono or in stereo. */
import { FITTED, MOTION, SCALABLE_OBJECT_ATTRIBUTES } from '../common/attributes.ts';
import { type CheckedTag, contentOf, get, NO_VALUES, overlaid, type Values } from '../common/checked-tag.ts';
import { defaulted, optional, tag, withSupport } from '../common/definition.ts';
import type { Color, FileName, ObjectBase } from '../common/types.ts';
import { keywords } from '../common/value-type.ts';
import { COLOR, FILE, INTEGER, NAME, NOT_NEGATIVE, POSITIVE, RECTANGLE, SECONDS, TEXT } from '../common/values.ts';
import { orProperty } from '../properties/variables.ts';
import {
  commonFields,
  type NewObject,
  type ObjectKind,
  type ObjectTag,
  type ReadContext,
  usedAs,
} from './object-kind.ts';

/** What the tags `image`, `imagesequence`, `pdf` and `stereo_pair` make. */
export interface Picture extends ObjectBase {
  readonly kind: 'picture';
  /** The only source, or the left eye's source of a stereo pair. */
  readonly left: PictureSource;
  readonly right: PictureSource | null;
  /** How `left` holds both eyes' pictures, from the `stereo` attribute. If it is null, the file's extension decides. */
  readonly packing: Packing | 'off' | null;
}

/** How one file holds the pictures of both eyes. */
export interface Packing {
  readonly direction: 'across' | 'down';
  /** The eye whose picture is on the left, or on top. */
  readonly first: 'left' | 'right';
  /** Whether each picture was squeezed to half its width or height. */
  readonly halfSize: boolean;
}

/** A file, the part of it to show, and how it plays. */
export interface PictureSource {
  /** An `image` may be a still, a movie or a sound, which only the file can tell. */
  readonly kind: 'image' | 'sequence' | 'pdf';
  readonly file: FileName;
  /** The part to show, measured in `regionUnit` from the picture's lower left corner. */
  readonly region: readonly [x0: number, y0: number, x1: number, y1: number];
  readonly regionUnit: 'fraction' | 'pixel';
  /** This is false for `blending="off"`, which ignores the picture's own transparency. */
  readonly blending: boolean;
  readonly looping: boolean;
  readonly delaySeconds: number;
  readonly startSeconds: number;
  readonly stopSeconds: number | null;
  readonly volume: number;
  /** The property that gives the loudness. `volume` holds while it has no value. */
  readonly volumeProperty?: string;
  readonly framesPerSecond: number;
  /** The length of a whole sequence. If it is set, `framesPerSecond` is ignored. */
  readonly lengthSeconds: number | null;
  /** The axis along which the pointer chooses the picture of a sequence, or null if it plays by itself. */
  readonly scrub: 'x' | 'y' | null;
  /** The page of a PDF, counted from 0. */
  readonly page: number;
  readonly paperColor: Color;
}

const SOURCE = {
  region: defaulted(RECTANGLE, [0, 0, 1, 1], 'The part of the picture to show, in fractions from the lower left.'),
  pixel_region: optional(RECTANGLE, 'The part of the picture to show, in pixels from the lower left.'),
  blending: defaulted(
    keywords({ on: true, enable: true, off: false, disable: false }),
    true,
    'Whether the picture’s own transparency counts.',
  ),
  looping: MOTION.looping,
  delay: defaulted(NOT_NEGATIVE, 0, 'Seconds to wait before a movie starts.'),
  start: defaulted(NOT_NEGATIVE, 0, 'Seconds into the movie at which it starts.'),
  stop: optional(SECONDS, 'Seconds into the movie at which it stops.'),
  volume: defaulted(orProperty(NOT_NEGATIVE), 1, 'The loudness of a movie, from 0 to 1.'),
  fps: defaulted(POSITIVE, 30, 'Pictures a second in a sequence.'),
  duration: optional(SECONDS, 'The length of a whole sequence, in place of fps.'),
  interaction_mode: defaulted(
    keywords({ PLAY_AUTOMATICALLY_LIKE_MOVIE: null, USE_MOUSE_X_POSITION: 'x', USE_MOUSE_Y_POSITION: 'y' }),
    null,
    'Lets the pointer choose the picture of a sequence.',
  ),
  page: defaulted(INTEGER, 0, 'The page of a PDF, from 0.'),
  background: defaulted(COLOR, [1, 1, 1, 1], 'The colour of a PDF’s paper.'),
  ...withSupport('ignored', {
    paging_mode: optional(NAME, 'How Present3D loads a sequence; the player decides for itself.'),
    options: optional(TEXT, 'Options for OpenSceneGraph’s picture readers.'),
  }),
};

const PACKINGS = {
  'left-right': { direction: 'across', first: 'left' },
  'right-left': { direction: 'across', first: 'right' },
  'top-bottom': { direction: 'down', first: 'left' },
  'bottom-top': { direction: 'down', first: 'right' },
} as const;

const PACKED = {
  stereo: optional(
    keywords<Packing | 'off'>({
      ...Object.fromEntries(
        Object.entries(PACKINGS).flatMap(([name, order]) => [
          [name, { ...order, halfSize: false }],
          [`${name} full`, { ...order, halfSize: false }],
          [`${name} half`, { ...order, halfSize: true }],
        ]),
      ),
      off: 'off',
    }),
    'Where the left and the right eye’s pictures lie in the file; half means that each is squeezed.',
  ),
};

export const PICTURE_ATTRIBUTES = { ...SCALABLE_OBJECT_ATTRIBUTES, ...FITTED, ...SOURCE };

/** Reads the file that a tag names. `shared` holds the attributes of a stereo pair, which each eye may override. */
export function sourceOf(
  source: CheckedTag,
  kind: PictureSource['kind'],
  shared: Values = NO_VALUES,
): PictureSource | null {
  const file = contentOf(source, FILE);
  if (!file) return null;
  const values = overlaid(shared, source.values);
  const pixels = get(source.values.has(SOURCE.region) ? source.values : values, SOURCE.pixel_region);
  const volume = get(values, SOURCE.volume);
  return {
    kind,
    file,
    region: pixels ?? get(values, SOURCE.region),
    regionUnit: pixels ? 'pixel' : 'fraction',
    blending: get(values, SOURCE.blending),
    looping: get(values, SOURCE.looping),
    delaySeconds: get(values, SOURCE.delay),
    startSeconds: get(values, SOURCE.start),
    stopSeconds: get(values, SOURCE.stop),
    ...(typeof volume === 'number' ? { volume } : { volume: 1, volumeProperty: volume }),
    framesPerSecond: get(values, SOURCE.fps),
    lengthSeconds: get(values, SOURCE.duration) || null,
    scrub: get(values, SOURCE.interaction_mode),
    page: Math.max(get(values, SOURCE.page), 0),
    paperColor: get(values, SOURCE.background),
  };
}

export function pictureOf(
  picture: CheckedTag,
  context: ReadContext,
  left: PictureSource | null,
  right: PictureSource | null = null,
): NewObject<Picture> | null {
  if (!left) return null;
  const packing = get(picture.values, PACKED.stereo);
  return { kind: 'picture', at: picture.at, left, right, packing, ...commonFields(picture, context) };
}

/** A pair that lacks one eye's picture shows the other to both eyes. */
function readStereoPair(pair: CheckedTag, context: ReadContext): NewObject<Picture> | null {
  const [left = null, right = null] = ['_left', '_right'].map((side) => {
    const eye = pair.children.findLast((child) => child.name.endsWith(side) && child.content !== undefined);
    return eye && sourceOf(eye, eye.name.startsWith('imagesequence') ? 'sequence' : 'image', pair.values);
  });
  if (!left || !right) {
    const message = `<stereo_pair> has no <${left ? 'image_right' : 'image_left'}>`;
    context.report('incomplete-stereo-pair', pair.at, message, 'Give each eye a picture, or use <image>.');
  }
  return pictureOf(pair, context, left ?? right, left && right);
}

function fileTag(doc: string, kind: PictureSource['kind']): ObjectTag<Picture> {
  return {
    ...tag(doc, { text: FILE, attributes: { ...PICTURE_ATTRIBUTES, ...(kind !== 'pdf' && PACKED) } }),
    read: (picture, context) => pictureOf(picture, context, sourceOf(picture, kind)),
  };
}

function eyeTag(doc: string): ObjectTag<Picture> {
  return { ...tag(doc, { text: FILE, attributes: SOURCE }), read: null };
}

const EYE_TAGS = {
  image_left: eyeTag('The left eye’s picture or movie.'),
  image_right: eyeTag('The right eye’s picture or movie.'),
  imagesequence_left: eyeTag('The left eye’s sequence.'),
  imagesequence_right: eyeTag('The right eye’s sequence.'),
};

type PictureTagName = 'image' | 'imagesequence' | 'pdf' | 'stereo_pair' | keyof typeof EYE_TAGS;

export const PICTURE_KIND: ObjectKind<Picture, PictureTagName> = {
  tags: {
    image: fileTag('A picture, movie or sound.', 'image'),
    imagesequence: fileTag('A movie made of the pictures in a folder, or of those that match a * pattern.', 'sequence'),
    pdf: fileTag('One page of a PDF.', 'pdf'),
    stereo_pair: {
      ...tag('A picture or movie for each eye. Without stereo the left one shows.', {
        attributes: PICTURE_ATTRIBUTES,
        children: Object.keys(EYE_TAGS),
      }),
      read: readStereoPair,
    },
    ...EYE_TAGS,
  },
  files: ({ left, right }) =>
    [left, right].flatMap((source) =>
      source ? usedAs(source.kind === 'image' ? 'picture' : source.kind, source.file) : [],
    ),
  outline: ({ left, right }) => `[${right ? 'stereo pair' : left.kind}]`,
};
