import type { KeyName } from '../../schema/show/show.ts';
import type { TimelineEvent } from './state.ts';

/** The keys that act on the timeline, whether a person or a `<key>` tag presses them. */
export const TIMELINE_KEYS: ReadonlyMap<KeyName, TimelineEvent> = new Map<KeyName, TimelineEvent>([
  ['n', { type: 'next' }],
  ['PageDown', { type: 'next' }],
  ['PageUp', { type: 'previous' }],
  ['ArrowDown', { type: 'next-layer' }],
  ['ArrowUp', { type: 'previous-layer' }],
  ['ArrowRight', { type: 'next-slide' }],
  ['N', { type: 'next-slide' }],
  ['ArrowLeft', { type: 'previous-slide' }],
  ['Home', { type: 'first' }],
  ['End', { type: 'last' }],
  ['g', { type: 'auto-run', on: true }],
  ['h', { type: 'auto-run', on: false }],
  ['p', { type: 'pause', on: true }],
  ['o', { type: 'pause', on: false }],
  ['r', { type: 'restart' }],
]);
