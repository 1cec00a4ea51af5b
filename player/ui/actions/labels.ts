import { withoutPasswords } from '../../../schema/diagnostics/passwords.ts';
import { textOf } from '../../../schema/show/items.ts';
import type { Action, Show, ShowObject } from '../../../schema/show/show.ts';
import { jumpTarget, slideOf } from '../../timeline/steps/steps.ts';
import { type Step, stepLabel } from '../../timeline/steps/when.ts';

function describe(action: Action, show: Show, from: Step): string[] {
  if (action.kind === 'run') return [`Run ${action.command.text}`];
  if (action.kind === 'load') return [`Open ${withoutPasswords(action.file.name)}`];
  if (action.kind === 'event') return [`Press ${action.press.key === ' ' ? 'Space' : action.press.key}`];
  const target = action.jump && jumpTarget(show, from, action.jump);
  if (!target) return [];
  const { title, name, layers } = slideOf(show, target);
  const slideName = target.slide === from.slide ? null : title || name;
  return [`Go to ${layers[target.layer]?.name ?? (slideName || `step ${stepLabel(target)}`)}`];
}

/**
 * Returns a button's name for screen readers. That is the first of these that exists: its `alt`, its own text or
 * the names of its parts, the `captions` that lie on it, and a description of what it does.
 */
export function labelOf(button: ShowObject, captions: readonly string[], show: Show, from: Step): string {
  const parts = button.kind === 'part-button' ? button.parts : [];
  const own = textOf(button) ?? (parts.length > 0 ? parts : captions).join(', ');
  const description = button.actions.flatMap((action) => describe(action, show, from)).join(', ');
  return (button.alt || own.trim() || description || 'Button').replace(/\s+/g, ' ');
}
