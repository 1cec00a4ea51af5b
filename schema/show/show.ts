/** A show as the reader gives it: plain, immutable data that survives JSON, with every default filled in. */
import type { SourcePosition } from '../diagnostics/diagnostic.ts';

export type Vec3 = readonly [x: number, y: number, z: number];
export type Quaternion = readonly [x: number, y: number, z: number, w: number];
/** Display values from 0 to 1. */
export type Color = readonly [red: number, green: number, blue: number, alpha: number];
export type AxisAngle = readonly [degrees: number, x: number, y: number, z: number];

/** A file's name as typed, trimmed. The host finds it. */
export interface FileName {
  readonly name: string;
  readonly at: SourcePosition;
}

export interface Show {
  /** The path or address that diagnostics name. */
  readonly file: string;
  readonly name: string;
  /** Every item of every layer; an item's `id` is its index here. */
  readonly items: readonly Item[];
  /** At least one. */
  readonly slides: readonly Slide[];
  readonly holdingSlide: Slide | null;
  readonly durationSeconds: number | null;
  /** Where `<duration>movie</duration>` stands, if it does. */
  readonly movieDurationAt?: SourcePosition;
  readonly transition: Transition | null;
  readonly loop: boolean;
  readonly autoRun: boolean;
  /** Width over height, from `<ratio>`. */
  readonly ratio: number | null;
  readonly paths: readonly FileName[];
  readonly env: readonly EnvSetting[];
  /** Pressed once, when the show opens. */
  readonly keys: readonly KeyPress[];
  /** Files that make a slide of each page, so that the reader must be told their page counts. */
  readonly pdfDocuments: readonly FileName[];
  /** The movies that a `<duration>movie</duration>` waits for, by object. The host adds this, as only it reads them. */
  readonly playing?: Readonly<Record<ItemId, readonly Playing[]>>;
}

/** How a movie, a sound or a timed sequence runs on its object's clock. */
export interface Playing {
  readonly delaySeconds: number;
  /** From `start` to `stop` or the file's end. */
  readonly passSeconds: number;
  readonly looping: boolean;
}

export interface EnvSetting {
  readonly name: string;
  readonly value: string;
  readonly at: SourcePosition;
}

export interface Slide {
  readonly at: SourcePosition;
  readonly name: string | null;
  /** The title that shows, its own or carried over; empty when there is none. */
  readonly title: string;
  /** Null when the show sets none: then it is `--clear-color`, else black. */
  readonly color: Color | null;
  readonly durationSeconds: number | null;
  /** Where `<duration>movie</duration>` stands, if it does. */
  readonly movieDurationAt?: SourcePosition;
  readonly keys: readonly KeyPress[];
  /** For the presenter; empty when there are none. A blank line parts paragraphs. */
  readonly notes: string;
  readonly transition: Transition | null;
  /** The slide's steps: at least one, and no `base`. */
  readonly layers: readonly Layer[];
}

export interface Layer {
  readonly at: SourcePosition;
  readonly name: string | null;
  /** The last item that the layer shows. The rest follow from each item's `below`, so layers share what they inherit. */
  readonly top: ItemId | null;
  readonly durationSeconds: number | null;
  /** Where `<duration>movie</duration>` stands, if it does. */
  readonly movieDurationAt?: SourcePosition;
  readonly keys: readonly KeyPress[];
  readonly commands: readonly Command[];
  /** Replaces "next". */
  readonly jump: Jump | null;
  readonly transition: Transition | null;
}

/** How a step takes the place of the one before it. `none` overrides the slide's or the show's. */
export interface Transition {
  readonly style: 'fade' | 'slide' | 'zoom' | 'none';
  readonly seconds: number;
  /** As gsap spells it. */
  readonly ease: string;
}

export type ItemId = number;
export type Item = ShowObject | KeyBinding | Timeout;
export type ShowObject = Background | Text | Picture | Model;

interface ItemBase {
  readonly id: ItemId;
  readonly below: ItemId | null;
  readonly at: SourcePosition;
}

interface ObjectBase extends ItemBase {
  readonly placement: Placement;
  /** What a click on the object does; empty unless it is a button. */
  readonly actions: readonly Action[];
  /** What a screen reader says for it, in place of any text. Empty for what is only decoration. */
  readonly alt: string | null;
}

/** A picture that fills the slide. Of its placement only `hud` counts. */
export interface Background extends ObjectBase {
  readonly kind: 'background';
  readonly file: FileName;
}

export interface Text extends ObjectBase {
  readonly kind: 'text';
  readonly role: 'title' | 'bullet' | 'paragraph';
  readonly text: string;
  /** Null for the built-in font. */
  readonly font: FileName | null;
  /** A fraction of the slide's height; pixels when `sizeMode` is `screen`. */
  readonly characterSize: number;
  readonly sizeMode: 'object' | 'screen' | 'capped';
  /** A fraction of the slide's width. */
  readonly wrapWidth: number;
  readonly color: Color;
  readonly alignX: 'left' | 'center' | 'right';
  readonly alignY: 'top' | 'center' | 'bottom' | 'baseline';
  readonly layout: 'left-to-right' | 'right-to-left' | 'vertical';
  /**
   * The text placed at the cursor before this one. When set, y in `placement.position` is an offset from the point
   * 1.5 sizes below that text's lowest ink, which only a font can tell.
   */
  readonly follows: ItemId | null;
}

/** `image`, `imagesequence`, `pdf` and `stereo_pair`. */
export interface Picture extends ObjectBase {
  readonly kind: 'picture';
  /** The only source, or the left eye's. */
  readonly left: PictureSource;
  readonly right: PictureSource | null;
  /** `stereo`: how `left` holds both eyes' pictures. Null leaves it to the file's extension. */
  readonly packing: Packing | 'off' | null;
}

export interface Packing {
  readonly direction: 'across' | 'down';
  /** The eye whose picture is on the left, or on top. */
  readonly first: 'left' | 'right';
  /** Each picture was squeezed to half its width or height. */
  readonly halfSize: boolean;
}

export interface PictureSource {
  /** `image` is a still, a movie or a sound: the file decides. */
  readonly kind: 'image' | 'sequence' | 'pdf';
  readonly file: FileName;
  /** From the lower left. */
  readonly region: readonly [x0: number, y0: number, x1: number, y1: number];
  readonly regionUnit: 'fraction' | 'pixel';
  /** False for `blending="off"`: the picture's own alpha is ignored. */
  readonly blending: boolean;
  readonly looping: boolean;
  readonly delaySeconds: number;
  readonly startSeconds: number;
  readonly stopSeconds: number | null;
  readonly volume: number;
  readonly framesPerSecond: number;
  /** A sequence's whole length; beats `framesPerSecond`. */
  readonly lengthSeconds: number | null;
  readonly scrub: 'x' | 'y' | null;
  /** From 0. */
  readonly page: number;
  readonly paperColor: Color;
}

export interface Model extends ObjectBase {
  readonly kind: 'model';
  readonly source: FileName | 'sphere' | 'box';
  readonly region: readonly [x0: number, y0: number, z0: number, x1: number, y1: number, z1: number] | null;
  readonly glossy: boolean;
  /** Patterns for the names of nodes. Without `parts`, all show that `hide` leaves. */
  readonly parts: readonly string[] | null;
  readonly hide: readonly string[];
  readonly instances: FileName | null;
  /** Patterns or numbers. Null for the first. */
  readonly animations: readonly string[] | null;
  /** OpenSceneGraph's reader options, such as `noRotation`. */
  readonly options: string;
}

export type LoopMode = 'none' | 'loop' | 'swing';

/** File time is (clock − offset) × multiplier. */
export interface Timing {
  readonly offsetSeconds: number;
  readonly multiplier: number;
  readonly loopMode: LoopMode;
}

export interface Placement {
  readonly frame: 'slide' | 'model';
  readonly position: Vec3;
  readonly scale: Vec3;
  /** `rotate` and `rotate1` to `rotate3`, composed. */
  readonly rotate: AxisAngle;
  /** `rotation` and `rotation1` to `rotation3`, composed; the angle is degrees a second. */
  readonly spin: AxisAngle;
  readonly hud: boolean;
  readonly billboard: boolean;
  readonly path: ObjectPath | null;
  /** In order of time; empty without a fade. */
  readonly fade: readonly (readonly [seconds: number, opacity: number])[];
  readonly material: FileName | null;
  /** Applies to `fade` too. */
  readonly materialTiming: Timing;
  /** For the fade, the material and the path, as gsap spells it. */
  readonly ease: string | null;
}

export interface ObjectPath {
  readonly file: FileName;
  /** `camera_path`: the poses are the eye's. */
  readonly camera: boolean;
  /** `animation_name="wheel"`: a model rolls along the path. */
  readonly wheel: boolean;
  readonly timing: Timing;
  /** `looping="ON"` without a `path_loop_mode`: the path loops unless the object turns out to be a movie. */
  readonly loopsIfStill: boolean;
}

/** Keys are named as `KeyboardEvent.key` names them (`n`, `PageDown`, a space); any other X11 keysym is `keysym:11`. */
export type KeyName = string;

export interface KeyPress {
  readonly key: KeyName;
  /** From −1 to 1 across the slide, y up; null leaves the pointer where it is. */
  readonly x: number | null;
  readonly y: number | null;
  readonly forwardToDevices: boolean;
  readonly at: SourcePosition;
}

export interface Jump {
  readonly relative: boolean;
  readonly slide: number;
  readonly layer: number;
  readonly slideName: string | null;
  readonly layerName: string | null;
  readonly at: SourcePosition;
}

/** Its place in the show, `at`, is its name: the page never sends a command's text. */
export interface Command {
  readonly text: string;
  readonly at: SourcePosition;
}

export type Action = { readonly jump: Jump | null } & (
  | { readonly kind: 'jump' }
  | { readonly kind: 'run'; readonly command: Command }
  | { readonly kind: 'load'; readonly file: FileName }
  | { readonly kind: 'event'; readonly press: KeyPress }
  | { readonly kind: 'forward'; readonly events: 'mouse' | 'touch' }
);

/** `key_to_…`. Later layers inherit it as they do objects. */
export interface KeyBinding extends ItemBase {
  readonly kind: 'key-binding';
  readonly key: KeyName;
  readonly action: Action;
}

export interface Timeout extends ItemBase {
  readonly kind: 'timeout';
  /** The last of the objects that it lays over the slide, which form a stack of their own. */
  readonly top: ItemId | null;
  readonly displayAfterSeconds: number | null;
  readonly actAfterSeconds: number | null;
  readonly jump: Jump | null;
  readonly event: KeyPress | null;
  readonly displayKey: KeyName | null;
  readonly dismissKey: KeyName | null;
  readonly actKey: KeyName | null;
  readonly displayBroadcast: KeyPress | null;
  readonly dismissBroadcast: KeyPress | null;
  readonly actBroadcast: KeyPress | null;
}
