/** The attributes that several tags share. Those of one kind of object are in its own file, in `schema/objects/`. */

import { defaulted, optional, withSupport } from './definition.ts';
import { EASE, TRANSITION } from './easing.ts';
import { LAYOUT_NAMES } from './theme.ts';
import type { LoopMode } from './types.ts';
import { keywords } from './value-type.ts';
import {
  FADE,
  FILE,
  INTEGER,
  KEY,
  NAME,
  NAMES,
  NUMBER,
  ON_OFF,
  OPACITY,
  POINT,
  SLIDE_BOX,
  TEXT,
  TURN,
} from './values.ts';

const LOOP_MODE = keywords<LoopMode>({ NO_LOOPING: 'none', LOOP: 'loop', SWING: 'swing' });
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

export const IN_BOX = {
  box: optional(
    SLIDE_BOX,
    'The part of the slide that the object takes, in fractions from the lower left, in place of position and scale.',
  ),
};

export const FITTED = {
  fit: optional(
    keywords({ contain: 'contain', cover: 'cover' }),
    'Whether it is whole within its box or its place in the layout, or fills that and is cropped evenly.',
  ),
};

export const CAPTIONED = {
  caption: optional(TEXT, 'A line under the object, which is also its text for screen readers.'),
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

export const CHANGEABLE = {
  id: optional(NAME, 'The name by which a change, a label or a button of this slide refers to the object.'),
  opacity: optional(OPACITY, 'How opaque the object is. It multiplies fade.'),
};

export const BUTTON_TARGET = {
  of: optional(NAME, 'The id of the object that becomes the button, in place of the next one.'),
  part: optional(NAMES, 'The parts of that model that become the button; * and ? are wildcards.'),
};

export const SCREEN_SIZE = {
  scale_to_screen: defaulted(ON_OFF, false, 'Sizes text on the screen, as character_size_mode="SCREEN_COORDS" does.'),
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
export const SLIDE = {
  slide_name: optional(NAME, 'The name by which jumps find the slide.'),
  layout: optional(
    keywords(Object.fromEntries(LAYOUT_NAMES.map((name) => [name, name]))),
    'How the objects that have no position are arranged. Without it, the content chooses.',
  ),
};
export const LAYER = { layer_name: optional(NAME, 'The name by which jumps find the layer.') };
export const PAGE = { title: optional(TEXT, 'The title of the slide.') };
export const MODIFY_SLIDE = { slide: optional(INTEGER, 'The slide to add to, from 0.') };
export const MODIFY_LAYER = { layer: optional(INTEGER, 'The layer to add to, from 0.') };

/** Every object takes these attributes. */
export const OBJECT_ATTRIBUTES = { ...PLACE, ...MOTION, ...CHANGEABLE, ...ACCESS, ...SCRIPTS };
/** An object that can also be scaled and rotated takes these, which is every kind but text. */
export const SCALABLE_OBJECT_ATTRIBUTES = {
  ...OBJECT_ATTRIBUTES,
  ...IN_BOX,
  ...CAPTIONED,
  ...SHAPE,
  ...withSupport('ignored', SCREEN_SIZE),
};
