/** Reads the contents of a layer: its objects, buttons, keys, commands and timeouts. */

import { BINDING, BUTTON_TARGET, ENTRY, LAYER } from '../common/attributes.ts';
import { contentOf, get } from '../common/checked-tag.ts';
import { SECONDS } from '../common/values.ts';
import type { Tag } from '../language/tags.ts';
import { isObjectTag, type TagName, UNPLAYED_OBJECT_TAGS, VISIBLE_TAGS } from '../language/tags.ts';
import { CURSOR_STEP } from '../objects/text-style.ts';
import { objectsOf } from '../show/items.ts';
import type { Action, Layer } from '../show/show.ts';
import { actionOf, addPress, commandOf, jumpOf, pressOf } from './actions.ts';
import { readDuration } from './durations.ts';
import { addMarkdown } from './markdown.ts';
import { addObjectTag } from './objects.ts';
import { readProperties } from './properties.ts';
import { addReferences } from './references.ts';
import { type Draft, pushItem, type State, spend, type Target, takeActions } from './state.ts';
import { moveCursor } from './texts.ts';

/**
 * Reads `bodies` into the layer in order. They are the layer's template, if it has one, and then its own tag. If
 * `revealed` is given, the list items that need steps of their own go into it.
 */
export function fillLayer(
  state: State,
  layer: Draft<Layer>,
  bodies: readonly Tag[],
  revealed?: Target['revealed'],
): void {
  const target: Target = { stack: layer, buttons: [], revealed };
  for (const body of bodies) {
    keepingIndent(state, () => {
      for (const tag of body.children) readLayerChild(state, layer, target, tag);
    });
    layer.name = get(body.values, LAYER.layer_name) ?? layer.name;
    layer.transition = get(body.values, ENTRY.transition) ?? layer.transition;
  }
  finish(state, target);
}

function readLayerChild(state: State, layer: Draft<Layer>, target: Target, tag: Tag): void {
  if (tag.name === 'duration') readDuration(layer, tag);
  else if (tag.name === 'jump') layer.jump = jumpOf(tag) ?? layer.jump;
  else if (tag.name === 'run') addCommand(state, layer, tag);
  else if (tag.name === 'change') addReference(target, tag, []);
  else if (tag.name === 'label') addReference(target, tag, takeActions(target));
  else if (tag.name === 'timeout') addTimeout(state, target, tag);
  else if (tag.name.startsWith('key_to_')) addKeyBinding(state, target, tag);
  else if (!readContent(state, target, tag) && !readProperties(state, layer, tag)) addPress(state, layer.keys, tag);
}

/** Reads an object, a button or a move of the cursor. Returns false for any other tag. */
function readContent(state: State, target: Target, tag: Tag): boolean {
  const { name } = tag;
  if (name === 'text') addMarkdown(state, target, tag);
  else if (isObjectTag(name)) addObjectTag(state, target, tag, name);
  else if (name === 'newline') moveCursor(state, 0, -CURSOR_STEP);
  else if (name === 'indent') moveCursor(state, CURSOR_STEP, 0);
  else if (name === 'unindent') moveCursor(state, -CURSOR_STEP, 0);
  else if (name === 'switch') addSwitch(state, target, tag);
  else if (UNPLAYED_OBJECT_TAGS.includes(name)) takeActions(target);
  else if (name.startsWith('click_to_') || name.startsWith('forward_')) addButton(state, target, tag);
  else return false;
  return true;
}

function addCommand(state: State, layer: Draft<Layer>, tag: Tag): void {
  const command = commandOf(tag);
  if (!command) return;
  spend(state, 'items', 1, tag.at);
  layer.commands.push(command);
}

function addButton(state: State, target: Target, tag: Tag): void {
  const action = reportedActionOf(state, tag);
  if (!action) return;
  spend(state, 'items', 1, tag.at);
  if (tag.values.has(BUTTON_TARGET.of)) addReference(target, tag, [action]);
  else if (get(tag.values, BUTTON_TARGET.part)?.length) {
    const advice = 'Add of="…" with the id of the model.';
    state.output.report('missing-attribute', tag.at, `<${tag.name}> has a part but no of, and is left out`, advice);
  } else target.buttons.push({ action, tag });
}

function addReference(target: Target, tag: Tag, actions: readonly Action[]): void {
  target.references ??= [];
  target.references.push({ tag, actions });
}

function addKeyBinding(state: State, target: Target, tag: Tag): void {
  const key = get(tag.values, BINDING.key);
  const action = reportedActionOf(state, tag);
  if (key !== null && action) pushItem(state, target.stack, { kind: 'key-binding', at: tag.at, key, action });
}

function reportedActionOf(state: State, tag: Tag): Action | null {
  const action = actionOf(tag);
  if (action) return action;
  const advice = tag.name.endsWith('_jump')
    ? 'Give it a slide, layer, slide_name or layer_name; for the very first step, jump="absolute".'
    : 'Name the command, show or key in its text.';
  state.output.report('no-effect', tag.at, `<${tag.name}> has nothing to do`, advice);
  return null;
}

/**
 * Adds the first object of a `<switch>`. The others go in no layer, but as in Present3D their text still moves the
 * cursor.
 */
function addSwitch(state: State, target: Target, { children }: Tag): void {
  const hidden: Target = { stack: { top: null }, buttons: [] };
  const first = children.findIndex(({ name }) => VISIBLE_TAGS.includes(name));
  keepingIndent(state, () => {
    for (const [index, tag] of children.entries()) readContent(state, index <= first ? target : hidden, tag);
  });
  finish(state, hidden);
}

function addTimeout(state: State, target: Target, { children, at }: Tag): void {
  const overlay: Target = { stack: { top: null }, buttons: [] };
  for (const tag of children) readContent(state, overlay, tag);
  finish(state, overlay);
  // As in Present3D, a timeout's objects are fixed to the eye.
  const { items } = state.output;
  for (const object of objectsOf({ items }, overlay.stack.top)) {
    items[object.id] = { ...object, placement: { ...object.placement, hud: true } };
  }

  const setting = <T>(name: TagName, read: (tag: Tag) => T | null): T | null =>
    children.reduce<T | null>((value, tag) => (tag.name === name ? (read(tag) ?? value) : value), null);
  const seconds = (tag: Tag): number | null => contentOf(tag, SECONDS);
  pushItem(state, target.stack, {
    kind: 'timeout',
    at,
    top: overlay.stack.top,
    displayAfterSeconds: setting('idle_duration_before_timeout_display', seconds),
    actAfterSeconds: setting('idle_duration_before_timeout_action', seconds),
    jump: setting('timeout_jump', jumpOf),
    event: setting('timeout_event', pressOf),
    displayKey: setting('key_starts_timeout_display', pressOf)?.key ?? null,
    dismissKey: setting('key_dismiss_timeout_display', pressOf)?.key ?? null,
    actKey: setting('key_run_action', pressOf)?.key ?? null,
    displayBroadcast: setting('display_broadcast_event', pressOf),
    dismissBroadcast: setting('dismiss_broadcast_event', pressOf),
    actBroadcast: setting('timeout_broadcast_event', pressOf),
  });
}

function keepingIndent(state: State, read: () => void): void {
  const { x } = state.cursor;
  read();
  state.cursor = { ...state.cursor, x };
}

/** Adds what refers to the target's objects, and reports the buttons that are still waiting for an object. */
function finish(state: State, target: Target): void {
  addReferences(state, target);
  for (const { tag } of target.buttons) {
    const message = `<${tag.name}> has no object after it to make a button of`;
    state.output.report('button-without-object', tag.at, message, 'Put it just before the object, in the same layer.');
  }
}
