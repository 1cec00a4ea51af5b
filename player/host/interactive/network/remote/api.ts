/** What a remote control may ask. It presses no keys, so it reaches no editor, file, menu or command. */
import type { Show } from '../../../../../schema/show/show.ts';
import type { RemoteCommand } from '../../../../protocol/input.ts';
import type { RemoteState } from '../../../../protocol/network/remote-api.ts';
import { hasStep } from '../../../../timeline/steps/steps.ts';
import { searchEntriesOf } from '../../../../timeline/words/slide-search.ts';
import type { Host } from '../../../show/host.ts';

export class BadAsk extends Error {}

const PLAIN = ['next', 'previous', 'next-slide', 'previous-slide', 'first', 'last', 'restart', 'home'] as const;
const SWITCHES = ['pause', 'auto-run', 'black'] as const;

/** Null for an action that is not known. Throws a `BadAsk`. */
export function commandOf(action: string, query: URLSearchParams, show: Show): RemoteCommand | null {
  function number(name: string, least: number, most: number, usual = Number.NaN): number {
    const value = query.get(name) ? Number(query.get(name)) : usual;
    if (!(value >= least && value <= most)) throw new BadAsk(`${name} must be from ${least} to ${most}`);
    return value;
  }
  const plain = PLAIN.find((each) => each === action);
  if (plain) return { type: plain };
  const switched = SWITCHES.find((each) => each === action);
  if (switched) return { type: switched, on: number('on', 0, 1, 1) > 0 };
  if (action === 'turn') return { type: action, by: { x: number('x', -2, 2, 0), y: number('y', -2, 2, 0) } };
  if (action === 'zoom') return { type: action, factor: number('factor', 0.1, 10) };
  if (action !== 'go') return null;
  const step = { slide: number('slide', 1, show.slides.length) - 1, layer: number('layer', 1, 1e6, 1) - 1 };
  if (!hasStep(show, step)) throw new BadAsk('the show has no such step');
  return { type: action, step };
}

export function stateOf({ currentShow, position, sharing }: Host, show: Show): RemoteState {
  const { slide, layer } = position?.step ?? { slide: 0, layer: 0 };
  return {
    version: 1,
    revision: currentShow?.session.revision ?? 0,
    show: show.name || (show.file.split(/[/\\]/).at(-1) ?? ''),
    slide: slide + 1,
    layer: layer + 1,
    slides: show.slides.length,
    layers: show.slides[slide]?.layers.length ?? 1,
    notes: show.slides[slide]?.notes ?? '',
    paused: position?.paused ?? false,
    autoRun: position?.autoRun ?? false,
    black: sharing.latest?.black ?? false,
  };
}

export function slidesOf(show: Show): { title: string; layers: number }[] {
  return searchEntriesOf(show).map(({ label, slide }) => ({
    title: label,
    layers: show.slides[slide]?.layers.length ?? 1,
  }));
}
