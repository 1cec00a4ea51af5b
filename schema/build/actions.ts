import { JUMP, PRESS } from '../common/attributes.ts';
import { contentOf, get } from '../common/checked-tag.ts';
import { FILE, KEY, TEXT } from '../common/values.ts';
import type { Tag } from '../language/tags.ts';
import type { Action, Command, Jump, KeyPress } from '../show/show.ts';
import { type State, spend } from './state.ts';

/** Reads a tag's jump. Returns null for a jump that goes nowhere. */
export function jumpOf({ values, at }: Tag): Jump | null {
  const jump = {
    relative: get(values, JUMP.jump) === 'relative',
    slide: get(values, JUMP.slide),
    layer: get(values, JUMP.layer),
    slideName: get(values, JUMP.slide_name),
    layerName: get(values, JUMP.layer_name),
    at,
  };
  return jump.relative && !jump.slide && !jump.layer && !jump.slideName && !jump.layerName ? null : jump;
}

export function pressOf(tag: Tag): KeyPress | null {
  const { name, values, at } = tag;
  const key = name === 'escape' || name === 'esc' || name === 'exit' ? 'Escape' : contentOf(tag, KEY);
  if (key === null) return null;
  const h = get(values, PRESS.h);
  const v = get(values, PRESS.v);
  return {
    key,
    x: h === null ? get(values, PRESS.x) : h * 2 - 1,
    y: v === null ? get(values, PRESS.y) : v * 2 - 1,
    forwardToDevices: get(values, PRESS.forward_to_devices),
    at,
  };
}

export function addPress(state: State, keys: KeyPress[], tag: Tag): void {
  const press = pressOf(tag);
  if (!press) return;
  spend(state, 'items', 1, tag.at);
  keys.push(press);
}

export function commandOf(tag: Tag): Command | null {
  const text = contentOf(tag, TEXT)?.trim();
  return text ? { text, at: tag.at } : null;
}

/**
 * Reads what a `click_to_…`, `key_to_…` or `forward_…` tag does. If it has nothing to run, load or press, it only
 * jumps.
 */
export function actionOf(tag: Tag): Action | null {
  if (tag.name.startsWith('forward_')) {
    return { kind: 'forward', events: tag.name === 'forward_touch_event_to_device' ? 'touch' : 'mouse', jump: null };
  }
  const jump = jumpOf(tag);
  const command = commandOf(tag);
  if (command) return { kind: 'run', command, jump };
  const file = contentOf(tag, FILE);
  if (file) return { kind: 'load', file, jump };
  const press = pressOf(tag);
  if (press) return { kind: 'event', press, jump };
  return jump && { kind: 'jump', jump };
}
