import type { KeyName } from '../../schema/show/show.ts';
import { commandOfShowKey, type KeyCommand } from '../keymap.ts';
import type { TimelineEvent } from './state.ts';

/** The handlers of the keymap's commands that change the step or the clocks. */
export const TIMELINE_EVENTS = {
  'next-step': { type: 'next' },
  'previous-step': { type: 'previous' },
  'next-layer': { type: 'next-layer' },
  'previous-layer': { type: 'previous-layer' },
  'next-slide': { type: 'next-slide' },
  'previous-slide': { type: 'previous-slide' },
  'first-step': { type: 'first' },
  'last-step': { type: 'last' },
  'start-auto-run': { type: 'auto-run', on: true },
  'stop-auto-run': { type: 'auto-run', on: false },
  pause: { type: 'pause', on: true },
  resume: { type: 'pause', on: false },
  'restart-step': { type: 'restart' },
} as const satisfies Partial<Record<KeyCommand, TimelineEvent>>;

export type TimelineCommand = keyof typeof TIMELINE_EVENTS;

export function isTimelineCommand(command: KeyCommand): command is TimelineCommand {
  return command in TIMELINE_EVENTS;
}

/** Returns what the timeline does when a show presses `key`, or null if the key is not one of the timeline's. */
export function eventOfShowKey(key: KeyName): TimelineEvent | null {
  const command = commandOfShowKey(key);
  return command && isTimelineCommand(command) ? TIMELINE_EVENTS[command] : null;
}
