/** The plain data types that shows, slides and every kind of object share. */
import type { FilePosition, SourcePosition } from '../diagnostics/diagnostic.ts';

export type Vec3 = readonly [x: number, y: number, z: number];
export type Quaternion = readonly [x: number, y: number, z: number, w: number];
/** Each channel is a display value from 0 to 1, with no gamma step still to be applied. */
export type Color = readonly [red: number, green: number, blue: number, alpha: number];
export type AxisAngle = readonly [degrees: number, x: number, y: number, z: number];
export type Rectangle = readonly [x0: number, y0: number, x1: number, y1: number];
export type Box = readonly [x0: number, y0: number, z0: number, x1: number, y1: number, z1: number];
/** Where something is seen from, in degrees to its right and above it. */
export type Direction = readonly [azimuth: number, elevation: number];

/** A file's name as the author typed it, without the spaces around it. The host searches for the file. */
export interface FileName {
  readonly name: string;
  readonly at: FilePosition;
}

/** One `<env>NAME=value</env>` tag. */
export interface EnvSetting {
  readonly name: string;
  readonly value: string;
  readonly at: SourcePosition;
}

/** How a step replaces the one before it. The style `none` switches off the slide's or the show's transition. */
export interface Transition {
  readonly style: 'fade' | 'slide' | 'zoom' | 'none';
  readonly seconds: number;
  /** The name of the easing function, as gsap spells it. */
  readonly ease: string;
}

/** An item's index in `Show.items`. */
export type ItemId = number;

/** The fields of every item. An item is an object, a change, a key binding or a timeout. */
export interface ItemBase {
  readonly id: ItemId;
  /** The item that comes before this one in its layer, or null for the first. */
  readonly below: ItemId | null;
  readonly at: SourcePosition;
}

/** The fields of every object, which is an item that is drawn. */
export interface ObjectBase extends ItemBase {
  readonly placement: Placement;
  /** What a click on the object does. The list is empty unless the object is a button. */
  readonly actions: readonly Action[];
  /** What a screen reader says in place of the object's own text. An empty string marks a decoration. */
  readonly alt: string | null;
  /** The `id` attribute, by which changes, labels and buttons refer to the object. */
  readonly name?: string;
}

export type LoopMode = 'none' | 'loop' | 'swing';

/** Maps an object's clock to the time in a key-frame file, which is (clock − offset) × multiplier. */
export interface Timing {
  readonly offsetSeconds: number;
  readonly multiplier: number;
  readonly loopMode: LoopMode;
}

/** Where an object is, and how it moves and fades. */
export interface Placement {
  /** In the `slide` frame, `position` is the object's place on the slide. In `model`, it is the eye's in the model. */
  readonly frame: 'slide' | 'model';
  readonly position: Vec3;
  readonly scale: Vec3;
  /** The attributes `rotate` and `rotate1` to `rotate3`, composed into one rotation. */
  readonly rotate: AxisAngle;
  /** The attributes `rotation` and `rotation1` to `rotation3`, composed. The angle is in degrees a second. */
  readonly spin: AxisAngle;
  /** Whether the object is fixed to the eye, so that it stays put when the view is turned. */
  readonly hud: boolean;
  readonly billboard: boolean;
  readonly path: ObjectPath | null;
  /** The key frames of the fade, in order of time. The list is empty if the object does not fade. */
  readonly fade: readonly (readonly [seconds: number, opacity: number])[];
  /** A `.material` file, whose key frames multiply the object's colour. */
  readonly material: FileName | null;
  /** The timing of the `.material` file, and of the fade too. */
  readonly materialTiming: Timing;
  /** The easing function of the fade, the material and the path, as gsap spells it. */
  readonly ease: string | null;
  /** The `box` attribute, in fractions of the slide from the lower left. It takes the place of `position` and `scale`. */
  readonly box?: Rectangle;
  /** This is set if the slide's layout decides where the object goes, in place of `position`. */
  readonly laidOut?: true;
  /** Whether a picture is whole within its place, or fills it and is cropped. */
  readonly fit?: 'contain' | 'cover';
  /** The `from` attribute. This turn follows the spin, so that a model spins about its own axis while seen from above. */
  readonly seenFrom?: Direction;
  /** The `opacity` attribute, which multiplies the fade. */
  readonly opacity?: number;
}

/** A file of key frames that moves an object. */
export interface ObjectPath {
  readonly file: FileName;
  /** True for `camera_path`, whose key frames move the eye instead of the object. */
  readonly camera: boolean;
  /** True for `animation_name="wheel"`, which makes a model roll along the path. */
  readonly wheel: boolean;
  readonly timing: Timing;
  /** True for `looping="ON"` without a `path_loop_mode`. The path then loops, unless the object is a movie. */
  readonly loopsIfStill: boolean;
}

/** Keys are named as `KeyboardEvent.key` names them (`n`, `PageDown`, a space). Other X11 keysyms are like `keysym:11`. */
export type KeyName = string;

/** A key that the show itself presses. */
export interface KeyPress {
  readonly key: KeyName;
  /** Where the pointer goes first, from −1 to 1 across the slide with y up. Null leaves the pointer where it is. */
  readonly x: number | null;
  readonly y: number | null;
  readonly forwardToDevices: boolean;
  readonly at: SourcePosition;
}

/** A move to another step, by number or by name. */
export interface Jump {
  readonly relative: boolean;
  readonly slide: number;
  readonly layer: number;
  readonly slideName: string | null;
  readonly layerName: string | null;
  readonly at: SourcePosition;
}

/** A shell command. The page asks the host to run it by its position, `at`, and never sends its text. */
export interface Command {
  readonly text: string;
  readonly at: SourcePosition;
}

/** What a button or a bound key does. Any action may also jump. */
export type Action = { readonly jump: Jump | null } & (
  | { readonly kind: 'jump' }
  | { readonly kind: 'run'; readonly command: Command }
  | { readonly kind: 'load'; readonly file: FileName }
  | { readonly kind: 'event'; readonly press: KeyPress }
  | { readonly kind: 'forward'; readonly events: 'mouse' | 'touch' }
);
