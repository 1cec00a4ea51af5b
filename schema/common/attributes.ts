import type { LoopMode, Packing, Text } from '../show/show.ts';
import { defaulted, optional, withSupport } from './definition.ts';
import { EASE, TRANSITION } from './easing.ts';
import { keywords } from './value-type.ts';
import {
  BOX,
  COLOR,
  FADE,
  FILE,
  INTEGER,
  KEY,
  NAME,
  NOT_NEGATIVE,
  NUMBER,
  ON_OFF,
  POINT,
  POSITIVE,
  RECTANGLE,
  SECONDS,
  TEXT,
  TURN,
} from './values.ts';

const LOOP_MODE = keywords<LoopMode>({ NO_LOOPING: 'none', LOOP: 'loop', SWING: 'swing' });
const ALIGNMENT = keywords<readonly [Text['alignX'], Text['alignY']]>({
  LEFT_TOP: ['left', 'top'],
  LEFT_CENTER: ['left', 'center'],
  LEFT_BOTTOM: ['left', 'bottom'],
  LEFT_BASE_LINE: ['left', 'baseline'],
  CENTER_TOP: ['center', 'top'],
  CENTER_CENTER: ['center', 'center'],
  CENTER_BOTTOM: ['center', 'bottom'],
  CENTER_BASE_LINE: ['center', 'baseline'],
  RIGHT_TOP: ['right', 'top'],
  RIGHT_CENTER: ['right', 'center'],
  RIGHT_BOTTOM: ['right', 'bottom'],
  RIGHT_BASE_LINE: ['right', 'baseline'],
  BASE_LINE: ['left', 'baseline'],
});

export const SCRIPTS = withSupport('unplayed', {
  update_script: optional(NAME, 'A script to call on every frame.'),
  event_script: optional(NAME, 'A script to call on every event.'),
});

export const PLACE = {
  coordinate_frame: defaulted(
    keywords({ slide: 'slide', model: 'model' }),
    'slide',
    'Whether position places the object on the slide, or the eye within the model.',
  ),
  position: optional(POINT, 'Where the object is: 0 0 is the lower left corner, and z brings it towards the eye.'),
  hud: defaulted(ON_OFF, false, 'Fixes the object to the eye, so that it stays put when the view is turned.'),
  billboard: defaulted(ON_OFF, false, 'Turns the object to face the eye.'),
};

export const SHAPE = {
  scale: defaulted(NUMBER, 1, 'The size along every axis; a picture of scale 1 is as wide as the slide.'),
  scale_x: optional(NUMBER, 'The scale along x alone.'),
  scale_y: optional(NUMBER, 'The scale along y alone.'),
  scale_z: optional(NUMBER, 'The scale along z alone.'),
  width: optional(NUMBER, 'Another name for scale_x.'),
  height: optional(NUMBER, 'Another name for scale_y.'),
  rotate: defaulted(TURN, [0, 0, 0, 1], 'Turns a model about its centre, or a picture about its lower left corner.'),
  rotate1: optional(TURN, 'A turn made before rotate.'),
  rotate2: optional(TURN, 'A turn made before rotate1.'),
  rotate3: optional(TURN, 'A turn made before rotate2.'),
};

export const MOTION = {
  rotation: defaulted(TURN, [0, 0, 0, 1], 'A spin about the centre, in degrees a second.'),
  rotation1: optional(TURN, 'Composed with rotation as rotate1 is with rotate; the resulting angle is the rate.'),
  rotation2: optional(TURN, 'Composed before rotation1.'),
  rotation3: optional(TURN, 'Composed before rotation2.'),
  path: optional(FILE, 'A .path, .pivot_path or .rotation_path file that moves the object.'),
  camera_path: optional(FILE, 'A path file that moves the eye, for this object alone, in place of path.'),
  path_time_offset: defaulted(NUMBER, 0, 'Seconds on the object’s clock at which the path’s time is 0.'),
  path_time_multiplier: defaulted(NUMBER, 1, 'The speed of the path.'),
  path_loop_mode: defaulted(LOOP_MODE, 'none', 'What the path does after its last key.'),
  animation_name: optional(keywords({ wheel: 'wheel' }), 'Makes a model roll along its path.'),
  fade: defaulted(FADE, [], 'Opacity over time, linear between pairs of seconds and opacity.'),
  animation_material: optional(FILE, 'A .material file whose rows multiply the colour over time, in place of fade.'),
  animation_material_time_offset: defaulted(NUMBER, 0, 'Seconds at which the time of the material or fade is 0.'),
  animation_material_time_multiplier: defaulted(NUMBER, 1, 'The speed of the material or fade.'),
  animation_material_loop_mode: defaulted(LOOP_MODE, 'none', 'What the material or fade does after its last key.'),
  ease: optional(EASE, 'Eases a fade or material from each key to the next, and a path from its start to its end.'),
  looping: defaulted(ON_OFF, false, 'Loops a movie; on any other object, its path.'),
};

export const FONT = {
  font: optional(FILE, 'A font file; without one, the built-in font with Arial’s metrics.'),
  character_size: optional(POSITIVE, 'The em, as a fraction of the slide’s height: 0.06 in a title, else 0.04.'),
  character_size_mode: defaulted(
    keywords({
      OBJECT_COORDS: 'object',
      SCREEN_COORDS: 'screen',
      OBJECT_COORDS_WITH_MAXIMUM_SCREEN_SIZE_CAPPED_BY_FONT_HEIGHT: 'capped',
    }),
    'object',
    'Whether text is sized on the slide or on the screen.',
  ),
  color: defaulted(COLOR, [1, 1, 1, 1], 'The colour of the text, in place of textcolor.'),
  alignment: optional(ALIGNMENT, 'The point of the inked box that lies at position.'),
  layout: defaulted(
    keywords({ LEFT_TO_RIGHT: 'left-to-right', RIGHT_TO_LEFT: 'right-to-left', VERTICAL: 'vertical' }),
    'left-to-right',
    'The direction in which characters follow one another.',
  ),
};

export const SCREEN_SIZE = {
  scale_to_screen: defaulted(ON_OFF, false, 'Sizes text on the screen, as character_size_mode="SCREEN_COORDS" does.'),
};

export const SOURCE = {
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
  volume: defaulted(NOT_NEGATIVE, 1, 'The loudness of a movie, from 0 to 1.'),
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

export const PACKED = {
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

export const MODEL = {
  region: optional(BOX, 'The part of the model to show, in fractions of its bounding box.'),
  effect: defaulted(keywords<boolean>({ glossy: true, SpecularHighlights: true }), false, 'Adds highlights.'),
  parts: optional(TEXT, 'Shows only the nodes with these names, parted by commas; * and ? are wildcards.'),
  hide: optional(TEXT, 'Hides the nodes with these names, parted by commas; * and ? are wildcards.'),
  instances: optional(FILE, 'A .csv file with a row for each copy of the model.'),
  animation: optional(
    TEXT,
    'The glTF animations to play, by name, pattern or number from 0; or none. Default: the first.',
  ),
  options: defaulted(TEXT, '', 'Options for reading the file, such as noRotation.'),
};

export const JUMP = {
  jump: defaulted(
    keywords({ relative: 'relative', absolute: 'absolute' }),
    'relative',
    'Whether slide and layer count from the current step or from the start.',
  ),
  slide: defaulted(INTEGER, 0, 'The slide to go to, from 0.'),
  layer: defaulted(INTEGER, 0, 'The layer to go to, from 0.'),
  slide_name: optional(NAME, 'The name of the slide to go to.'),
  layer_name: optional(NAME, 'The name of the layer to go to.'),
};

export const PRESS = {
  x: optional(NUMBER, 'Places the pointer, from −1 at the left to 1 at the right.'),
  y: optional(NUMBER, 'Places the pointer, from −1 at the bottom to 1 at the top.'),
  h: optional(NUMBER, 'Places the pointer, from 0 at the left to 1 at the right.'),
  v: optional(NUMBER, 'Places the pointer, from 0 at the bottom to 1 at the top.'),
  forward_to_devices: defaulted(
    keywords({ true: true, false: false, 1: true, 0: false }),
    false,
    'Sends the key to other machines.',
  ),
};

export const ACCESS = { alt: optional(TEXT, 'What a screen reader says for the object. An empty one hides it.') };
export const ENTRY = {
  transition: optional(TRANSITION, 'How the layer, the slide or each slide of the show comes in.'),
};
export const BINDING = { key: optional(KEY, 'The key that does it.') };
export const INHERIT = { inherit: optional(NAME, 'The name of an earlier template to start from.') };
export const TEMPLATE = { name: optional(NAME, 'The name by which inherit finds the template.') };
export const SLIDE = { slide_name: optional(NAME, 'The name by which jumps find the slide.') };
export const LAYER = { layer_name: optional(NAME, 'The name by which jumps find the layer.') };
export const PAGE = { title: optional(TEXT, 'The title of the slide.') };
export const MODIFY_SLIDE = { slide: optional(INTEGER, 'The slide to add to, from 0.') };
export const MODIFY_LAYER = { layer: optional(INTEGER, 'The layer to add to, from 0.') };
export const BACKGROUND = { hud: optional(ON_OFF, 'Fixes this background, and later ones, to the eye.') };
