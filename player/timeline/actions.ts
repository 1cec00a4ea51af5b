/** Looks up what a show's buttons and key bindings do. */
import { stackOf } from '../../schema/show/items.ts';
import type { Action, Jump, KeyBinding, KeyName, Show, Timeout } from '../../schema/show/show.ts';
import type { Effect, TimelineState } from './state.ts';
import { layerOf } from './steps/steps.ts';
import type { TimeoutTrigger } from './steps/waits.ts';
import type { Step } from './steps/when.ts';
import { waitingTimeouts } from './timeouts.ts';

/** Returns the step's binding for the key. The last of several wins, so a layer can replace one that it inherits. */
export function bindingAt(show: Show, step: Step, key: KeyName): KeyBinding | null {
  const bindings = stackOf(show, layerOf(show, step).top).filter((item) => item.kind === 'key-binding');
  return bindings.filter((binding) => binding.key === key).at(-1) ?? null;
}

/** Returns what the key makes the timeout do, or null if it is not one of the timeout's keys. */
export function triggerOfKey({ displayKey, dismissKey, actKey }: Timeout, key: KeyName): TimeoutTrigger | null {
  if (key === displayKey) return 'display';
  if (key === dismissKey) return 'dismiss';
  return key === actKey ? 'act' : null;
}

/** Returns whether the step overrides the key's usual meaning. A show can never override Escape. */
export function overridesKey(show: Show, state: TimelineState, key: KeyName): boolean {
  if (key === 'Escape') return false;
  const isTimeoutKey = waitingTimeouts(show, state).some(({ timeout }) => triggerOfKey(timeout, key));
  return isTimeoutKey || bindingAt(show, state.step, key) !== null;
}

/**
 * Returns the effects of the actions, apart from their jump. A `forward` action has none here, because it follows the
 * pointer and is not part of a click.
 */
export function effectsOf(actions: readonly Action[]): Effect[] {
  const commands = actions.flatMap((action) => (action.kind === 'run' ? [action.command] : []));
  const others = actions.flatMap((action): Effect[] => {
    if (action.kind === 'load') return [{ type: 'load', file: action.file }];
    return action.kind === 'event' ? [{ type: 'press', press: action.press }] : [];
  });
  return commands.length > 0 ? [{ type: 'run', commands }, ...others] : others;
}

export function jumpOf(actions: readonly Action[]): Jump | null {
  return actions.flatMap(({ jump }) => jump ?? []).at(-1) ?? null;
}
