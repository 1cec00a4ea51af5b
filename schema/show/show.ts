/**
 * A show as the reader returns it: plain, immutable data that survives JSON, with every default filled in.
 * Code outside `schema/` can import all of a show's types from this file, and the package exports them.
 */
import type { LayoutName, Theme } from '../common/theme.ts';
import type {
  Action,
  Color,
  Command,
  EnvSetting,
  FileName,
  ItemBase,
  ItemId,
  Jump,
  KeyName,
  KeyPress,
  Transition,
} from '../common/types.ts';
import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import type { Change } from '../objects/change.ts';
import type { ShowObject } from '../objects/kinds.ts';
import type { Properties } from '../properties/tags.ts';

export type { Block, Inline, Span, WordStyle } from '../common/rich-text.ts';
export type { LayoutName, Theme, Typeface } from '../common/theme.ts';
export type {
  Action,
  AxisAngle,
  Box,
  Color,
  Command,
  Direction,
  EnvSetting,
  FileName,
  ItemId,
  Jump,
  KeyName,
  KeyPress,
  LoopMode,
  ObjectPath,
  Placement,
  Quaternion,
  Rectangle,
  Timing,
  Transition,
  Vec3,
} from '../common/types.ts';
export type { PartButton } from '../objects/attached.ts';
export type { Background } from '../objects/background.ts';
export type { Change, ChangedValues } from '../objects/change.ts';
export type { Graph } from '../objects/graph.ts';
export type { ShowObject } from '../objects/kinds.ts';
export type { Label } from '../objects/label.ts';
export type { Model } from '../objects/model.ts';
export type { Packing, Picture, PictureSource } from '../objects/picture.ts';
export type { RichText } from '../objects/rich-text.ts';
export type { Text } from '../objects/text.ts';
export type {
  ColorOperation,
  Preset,
  Technique,
  ValueWindow,
  Volume,
  VolumeNumber,
  VolumeRenderer,
} from '../objects/volume.ts';
export type { Properties, Property, PropertyKeyFrame } from '../properties/tags.ts';
export type { Variable } from '../properties/variables.ts';

export interface Show {
  /** The show's path or address, as diagnostics name it. */
  readonly file: string;
  readonly name: string;
  /** Every item of every layer. An item's `id` is its index here. */
  readonly items: readonly Item[];
  /** There is always at least one slide. */
  readonly slides: readonly Slide[];
  /** The slide that shows while the first one loads. */
  readonly holdingSlide: Slide | null;
  readonly durationSeconds: number | null;
  /** The position of the show's `<duration>movie</duration>` tag, if it has one. */
  readonly movieDurationAt?: SourcePosition;
  readonly transition: Transition | null;
  readonly loop: boolean;
  readonly autoRun: boolean;
  /** The slide's width divided by its height, from `<ratio>`. With a theme and no such tag, it is 16:9. */
  readonly ratio: number | null;
  /** The folders and addresses in which to search for files, from `<path>`. */
  readonly paths: readonly FileName[];
  readonly env: readonly EnvSetting[];
  /** These keys are pressed once, when the show opens. */
  readonly keys: readonly KeyPress[];
  /** These PDFs make a slide of each page. The reader opens no file, so it must be given their page counts. */
  readonly pdfDocuments: readonly FileName[];
  readonly theme?: Theme;
  readonly properties?: Properties;
  /** The theme, Markdown and graph files that are part of the show. The reader opens no file, so it must be given them. */
  readonly includes?: readonly FileName[];
  /** The movies that a `<duration>movie</duration>` waits for, by object. The host adds this, as only it opens movies. */
  readonly playing?: Readonly<Record<ItemId, readonly Playing[]>>;
}

/** How a movie, a sound or a timed image sequence runs on its object's clock. */
export interface Playing {
  readonly delaySeconds: number;
  /** The length of one pass, from `start` to `stop` or to the end of the file. */
  readonly passSeconds: number;
  readonly looping: boolean;
}

export interface Slide {
  readonly at: SourcePosition;
  readonly name: string | null;
  /** The title that shows, whether it is the slide's own or carried over. It is empty if there is none. */
  readonly title: string;
  /** The colour behind the slide. If it is null, the player uses `--clear-color`, or else black. */
  readonly color: Color | null;
  readonly durationSeconds: number | null;
  /** The position of the slide's `<duration>movie</duration>` tag, if it has one. */
  readonly movieDurationAt?: SourcePosition;
  readonly keys: readonly KeyPress[];
  /** The presenter's notes, with a blank line between paragraphs. They may be empty. */
  readonly notes: string;
  readonly transition: Transition | null;
  /** The layout that the author chose, if any. */
  readonly layout?: LayoutName;
  readonly properties?: Properties;
  /** Each layer is one step, and there is at least one. A `<base>` is no step, so it is not listed. */
  readonly layers: readonly Layer[];
}

export interface Layer {
  readonly at: SourcePosition;
  readonly name: string | null;
  /** The layer's last item. The others follow from each item's `below`, so layers share the items that they inherit. */
  readonly top: ItemId | null;
  readonly durationSeconds: number | null;
  /** The position of the layer's `<duration>movie</duration>` tag, if it has one. */
  readonly movieDurationAt?: SourcePosition;
  readonly keys: readonly KeyPress[];
  readonly commands: readonly Command[];
  /** Where "next" goes from this layer, if not to the following step. */
  readonly jump: Jump | null;
  readonly transition: Transition | null;
  /** Later layers do not inherit these. */
  readonly properties?: Properties;
}

export type Item = ShowObject | Change | KeyBinding | Timeout;

/** A `key_to_…` tag. Later layers inherit it, as they inherit objects. */
export interface KeyBinding extends ItemBase {
  readonly kind: 'key-binding';
  readonly key: KeyName;
  readonly action: Action;
}

/** A `<timeout>` tag: objects to show, and something to do, after a time without input. */
export interface Timeout extends ItemBase {
  readonly kind: 'timeout';
  /** The last of the objects that it lays over the slide. They form a stack of their own. */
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
