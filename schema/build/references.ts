/** Adds the changes, labels and buttons that refer to an object by its `id`. */
import { BUTTON_TARGET } from '../common/attributes.ts';
import { get, NO_VALUES } from '../common/checked-tag.ts';
import { excerpt } from '../diagnostics/report.ts';
import type { Tag } from '../language/tags.ts';
import { attachedPlacement } from '../objects/attached.ts';
import { CHANGE, changeOf } from '../objects/change.ts';
import { LABEL, labelOf } from '../objects/label.ts';
import type { ShowObject } from '../show/show.ts';
import { nearestWord } from '../text/suggest.ts';
import { namedBelow, pushNamed } from './ids.ts';
import { pushItem, type Reference, type State, type Target } from './state.ts';

function find(state: State, { stack }: Target, name: string, { at, name: tagName }: Tag): ShowObject | null {
  const known: string[] = [];
  for (const object of namedBelow(state, stack.top, at)) {
    if (object.name === name) return object;
    known.push(object.name ?? '');
  }
  const earlier = state.namedInSlide.get(name);
  const advice = earlier
    ? `The one on line ${earlier.line} does not show here. A <clean_layer> starts without it.`
    : `Give the object id="${excerpt(name)}", in this layer or an earlier one of this slide.`;
  const message = `No object on this layer has id="${excerpt(name)}", so this <${tagName}> is left out`;
  state.output.report('unknown-id', at, message, advice, () => (earlier ? undefined : nearestWord(name, known)));
  return null;
}

function addChange(state: State, target: Target, { tag }: Reference): void {
  for (const name of get(tag.values, CHANGE.of) ?? []) {
    const object = find(state, target, name.normalize(), tag);
    const change = object && changeOf(object, tag, state.output.report);
    if (change) pushItem(state, target.stack, change);
  }
}

function addAttached(state: State, target: Target, { tag, actions }: Reference): void {
  const { values, at, name } = tag;
  const { report } = state.output;
  const attributes = name === 'label' ? LABEL : BUTTON_TARGET;
  const object = find(state, target, get(values, attributes.of) ?? '', tag);
  if (!object) return;
  if (object.kind === 'label') {
    const advice =
      name === 'label' ? 'Name the object itself.' : `Put the <${name}> just before the label, without of.`;
    report('bad-value', at, `"${excerpt(object.name ?? '')}" is a label, so this <${name}> is left out`, advice);
    return;
  }
  const typed = get(values, attributes.part) ?? [];
  if (typed.length > 0 && object.kind !== 'model')
    report('bad-value', at, `"${excerpt(object.name ?? '')}" is no model, so part is left out`, 'Remove it.');
  const fields = { parts: object.kind === 'model' ? typed : [], actions };
  if (name === 'label') {
    const label = labelOf(object, tag, fields, report);
    if (label) pushNamed(state, target.stack, label, values);
    return;
  }
  const placement = attachedPlacement(object.placement, NO_VALUES);
  const below = state.output.items[target.stack.top ?? -1];
  // Several tags for the same part make one button, as several tags before an object do.
  const isSame = below?.kind === 'part-button' && below.of === object.id && `${below.parts}` === `${fields.parts}`;
  if (isSame && below.id === target.lastPartButton) {
    state.output.items[below.id] = { ...below, actions: [...below.actions, ...actions] };
    return;
  }
  const button = { kind: 'part-button', at, of: object.id, ...fields, placement, alt: null } as const;
  target.lastPartButton = pushItem(state, target.stack, button);
}

/** This runs at the end of a layer, so that a tag may refer to an object that is written after it. */
export function addReferences(state: State, target: Target): void {
  const references = target.references ?? [];
  // Labels come first, so that a change may refer to one of its own layer.
  for (const reference of references) if (reference.tag.name !== 'change') addAttached(state, target, reference);
  for (const reference of references) if (reference.tag.name === 'change') addChange(state, target, reference);
}
