/**
 * The table of the language: the reader knows no tag or attribute that is not in it. The tags that make objects are
 * defined in `schema/objects/`, and join the table through `OBJECT_TAGS`.
 */

import {
  BINDING,
  BUTTON_TARGET,
  ENTRY,
  INHERIT,
  JUMP,
  LAYER,
  MODIFY_LAYER,
  MODIFY_SLIDE,
  PAGE,
  PRESS,
  SCRIPTS,
  SLIDE,
  TEMPLATE,
} from '../common/attributes.ts';
import type { CheckedTag } from '../common/checked-tag.ts';
import { type TagDefinition, tag } from '../common/definition.ts';
import { COLOR, DURATION, ENV_SETTING, FILE, FILE_OR_COLOR, KEY, RATIO, SECONDS, TEXT } from '../common/values.ts';
import { BACKGROUND } from '../objects/background.ts';
import { CHANGE_TAG } from '../objects/change.ts';
import { OBJECT_TAGS, type ObjectTagName } from '../objects/kinds.ts';
import { PICTURE_ATTRIBUTES } from '../objects/picture.ts';
import { TEXT_TAG } from '../objects/text.ts';
import { FONT, STYLE_TAGS } from '../objects/text-style.ts';
import { PROPERTY_TAGS } from '../properties/tags.ts';
import { THEME_TAGS, THEMED } from '../theme/tags.ts';

export const UNPLAYED_OBJECT_TAGS = ['browser', 'vnc', 'model-script'];
/** The tags that put something on a slide: every kind's own, a `switch` of them, and those that are not played yet. */
export const VISIBLE_TAGS = [
  ...Object.entries(OBJECT_TAGS).flatMap(([name, { read }]) => (read ? name : [])),
  'switch',
  ...UNPLAYED_OBJECT_TAGS,
];
const BUTTON_TAGS = [
  'click_to_jump',
  'click_to_run',
  'click_to_load',
  'click_to_event',
  'forward_mouse_event_to_device',
  'forward_event_to_device',
  'forward_touch_event_to_device',
];
const KEY_TAGS = ['key', 'escape', 'esc', 'exit'];
const SCRIPT_TAGS = ['script', 'script_file', 'run_script', 'run_script_file'];
const CONTENT = [...VISIBLE_TAGS, ...BUTTON_TAGS, 'newline', 'indent', 'unindent'];
const ANYWHERE = ['duration', ...KEY_TAGS, ...SCRIPT_TAGS, 'properties', 'property_animation'];

const IN_PRESENTATION = [
  ...'name bgcolor textcolor loop auto ratio path env title-settings text-settings script_engine'.split(' '),
  ...'holding_slide slide page modify_slide template_slide template_layer pdf_document'.split(' '),
  ...ANYWHERE,
];
const IN_SLIDE = [
  ...'title notes background bgcolor textcolor base layer clean_layer modify_layer bullets'.split(' '),
  ...ANYWHERE,
];
const IN_LAYER = [
  ...CONTENT,
  ...'change label run jump key_to_jump key_to_run key_to_load key_to_event timeout'.split(' '),
  ...ANYWHERE,
];
const IN_TIMEOUT = [
  ...CONTENT,
  ...'idle_duration_before_timeout_display idle_duration_before_timeout_action timeout_jump timeout_event'.split(' '),
  ...'key_starts_timeout_display key_dismiss_timeout_display key_run_action'.split(' '),
  ...'display_broadcast_event dismiss_broadcast_event timeout_broadcast_event'.split(' '),
];

const slide = { children: IN_SLIDE, attributes: { ...SLIDE, ...INHERIT, ...ENTRY, ...SCRIPTS } };
const layer = { children: IN_LAYER, attributes: { ...LAYER, ...INHERIT, ...ENTRY, ...SCRIPTS } };
const press = { text: KEY, attributes: PRESS };
const binding = { required: ['key'], attributes: { ...BINDING, ...JUMP } };
const button = { ...JUMP, ...BUTTON_TARGET };
const unplayed = { support: 'unplayed' } as const;

export const TAGS = {
  presentation: tag('A show.', { children: IN_PRESENTATION, attributes: { ...THEMED, ...ENTRY, ...SCRIPTS } }),
  name: tag('The name of the show.', { text: TEXT }),
  bgcolor: tag('The colour behind the slides that follow, or behind this slide alone.', { text: COLOR }),
  textcolor: tag('The colour of the titles and text that follow; in a slide, until it ends.', { text: COLOR }),
  duration: tag(
    'How long auto-run stays on each step of this show, slide or layer: seconds, or until its movie ends.',
    { text: DURATION },
  ),
  loop: tag('Goes from the last step to the first.'),
  auto: tag('Starts the show in auto-run.'),
  ratio: tag('The shape of the slide, such as 16:9.', { text: RATIO }),
  path: tag('A folder or address in which to look for files.', { text: FILE }),
  env: tag('A display setting, or a name for use in file names.', { text: ENV_SETTING }),
  'title-settings': tag('The style of the titles that follow.', { attributes: FONT }),
  'text-settings': tag('The style of the bullets and paragraphs that follow.', { attributes: FONT }),

  slide: tag('A slide: one step for each of its layers.', slide),
  holding_slide: tag('Shows until the first slide is ready. It is no step.', slide),
  modify_slide: tag('Adds to an earlier slide.', {
    ...slide,
    attributes: { ...MODIFY_SLIDE, ...SLIDE, ...ENTRY, ...SCRIPTS },
  }),
  template_slide: tag('A title, colours and layers for later slides to inherit.', {
    children: IN_SLIDE,
    required: ['name'],
    attributes: { ...TEMPLATE, ...SLIDE, ...ENTRY, ...SCRIPTS },
  }),
  template_layer: tag('Content for later layers to inherit.', {
    children: IN_LAYER,
    required: ['name'],
    attributes: { ...TEMPLATE, ...LAYER, ...ENTRY, ...SCRIPTS },
  }),
  page: tag('A slide of one paragraph.', {
    ...TEXT_TAG,
    attributes: { ...PAGE, ...INHERIT, ...SLIDE, ...ENTRY, ...TEXT_TAG.attributes },
  }),
  pdf_document: tag('A slide for each page of a PDF.', {
    text: FILE,
    attributes: { ...PAGE, ...INHERIT, ...ENTRY, ...PICTURE_ATTRIBUTES },
  }),
  title: tag(
    'The title of this slide. Without a theme it stays on later ones, until an empty one clears it.',
    TEXT_TAG,
  ),
  notes: tag('What the presenter wants to say on this slide. The audience never sees it.', { text: TEXT }),
  background: tag('A picture or colour that fills this slide and later ones. An empty one clears it.', {
    text: FILE_OR_COLOR,
    attributes: BACKGROUND,
  }),

  layer: tag('A step that shows all that the layer before it showed, and its own objects.', layer),
  clean_layer: tag('A step that starts again from the background and title.', layer),
  base: tag('A layer to build on that is no step itself.', layer),
  modify_layer: tag('Adds to an earlier layer.', {
    ...layer,
    attributes: { ...MODIFY_LAYER, ...LAYER, ...ENTRY, ...SCRIPTS },
  }),
  bullets: tag('A layer of one text.', TEXT_TAG),

  ...OBJECT_TAGS,
  ...STYLE_TAGS,
  change: CHANGE_TAG,
  newline: tag('Lowers the text cursor by 0.05.'),
  indent: tag('Moves the text cursor right by 0.05 until the layer ends.'),
  unindent: tag('Moves the text cursor left by 0.05 until the layer ends.'),
  switch: tag('Shows only the first of its objects.', { children: CONTENT }),

  key: tag('Presses a key on entering the show, slide or layer.', press),
  escape: tag('Presses Escape, which quits.'),
  esc: tag('Another name for escape.'),
  exit: tag('Another name for escape.'),
  run: tag('Runs a shell command on entering the layer, if the viewer agrees.', { text: TEXT }),
  jump: tag('Where "next" goes from this layer.', { attributes: JUMP }),
  click_to_jump: tag('Makes the next object a button that jumps.', { attributes: button }),
  click_to_run: tag('Makes the next object a button that runs a shell command.', { text: TEXT, attributes: button }),
  click_to_load: tag('Makes the next object a button that opens another show.', { text: FILE, attributes: button }),
  click_to_event: tag('Makes the next object a button that presses a key.', {
    text: KEY,
    attributes: { ...PRESS, ...button },
  }),
  key_to_jump: tag('Makes a key jump while the layer shows.', binding),
  key_to_run: tag('Makes a key run a shell command while the layer shows.', { ...binding, text: TEXT }),
  key_to_load: tag('Makes a key open another show while the layer shows.', { ...binding, text: FILE }),
  key_to_event: tag('Makes a key press another while the layer shows.', {
    ...binding,
    text: KEY,
    attributes: { ...binding.attributes, ...PRESS },
  }),
  forward_mouse_event_to_device: tag('Sends the pointer’s events on the next object to other machines.'),
  forward_event_to_device: tag('Another name for forward_mouse_event_to_device.'),
  forward_touch_event_to_device: tag('Sends touches on the next object to other machines.'),

  timeout: tag('Objects to lay over the slide, and something to do, after a time without input.', {
    children: IN_TIMEOUT,
  }),
  idle_duration_before_timeout_display: tag('Seconds without input before the objects show.', { text: SECONDS }),
  idle_duration_before_timeout_action: tag('Seconds without input before the jump or key.', { text: SECONDS }),
  timeout_jump: tag('Where the timeout goes.', { attributes: JUMP }),
  timeout_event: tag('The key that the timeout presses.', press),
  key_starts_timeout_display: tag('A key that shows the timeout’s objects at once.', press),
  key_dismiss_timeout_display: tag('A key that hides the timeout’s objects.', press),
  key_run_action: tag('A key that does the timeout’s jump or key at once.', press),
  display_broadcast_event: tag('A key sent to other machines when the timeout’s objects show.', press),
  dismiss_broadcast_event: tag('A key sent to other machines when the timeout is dismissed.', press),
  timeout_broadcast_event: tag('A key sent to other machines when the timeout acts.', press),

  ...PROPERTY_TAGS,
  ...THEME_TAGS,

  browser: tag('A web page.', unplayed),
  vnc: tag('A remote desktop.', unplayed),
  'model-script': tag('A model made by a script.', unplayed),
  script_engine: tag('A script language to load.', unplayed),
  script: tag('A named script.', unplayed),
  script_file: tag('A named script in a file.', unplayed),
  run_script: tag('A script to run while reading.', unplayed),
  run_script_file: tag('A script file to run while reading.', unplayed),
} satisfies Record<string, TagDefinition>;

export type TagName = keyof typeof TAGS;

/** A tag of a show, after it has been checked against this table. */
export type Tag = CheckedTag<TagName>;

export function isObjectTag(name: TagName): name is ObjectTagName {
  return Object.hasOwn(OBJECT_TAGS, name);
}
