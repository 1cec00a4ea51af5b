/** Works out what each `<channel>` of an animation changes. */

import { unescaped } from '../../../../../schema/text/percent-escapes.ts';
import {
  ancestorsOf,
  cached,
  type Element,
  elementsUnder,
  warnDamaged,
  warnUnsupported,
} from '../document/elements.ts';
import { follow } from '../document/links.ts';
import { type Curve, curveOf } from './curves.ts';
import { transformsOf } from './transforms.ts';

/** A track sets some numbers of a transform element, or of the `<source>` that holds a morph's weights. */
export interface Track {
  readonly channel: Element;
  readonly target: Element;
  /** This is the index of the first number that the curve sets. */
  readonly first: number;
  readonly curve: Curve;
}

const MEMBERS = new Map(Object.entries({ X: 0, Y: 1, Z: 2, W: 3, ANGLE: 3 }));
const SELECTION = /(?:\.([A-Za-z]+)|\((\d+)\)(?:\((\d+)\))?)$/;
/** Nothing within these is drawn. */
const NOT_DRAWN = /^library_(cameras|lights|physics|kinematics|articulated|joints|force)/;

const ownSidsOf = cached(
  (element) => new Map(element.children.toReversed().map((each) => [each.attributes.sid, each])),
);

/** An address is an id followed by sids. Each sid is looked for breadth first, but not in another node's transforms. */
function elementAt(address: string, channel: Element): Element | undefined {
  const [id = '', ...sids] = address.split('/');
  const { ids } = channel.document;
  const starts = ids.get(id) ?? ids.get(unescaped(id)) ?? [];
  const below = (element: Element | undefined, sid: string): Element | undefined =>
    element && (ownSidsOf(element).get(sid) ?? nestedSidsOf(element).get(sid));
  const start = starts.find(({ tag }) => tag === 'node') ?? starts[0];
  return sids.reduce(below, start);
}

const nestedSidsOf = cached((element) => {
  const isForeign = ({ tag, parent }: Element): boolean =>
    element.tag === 'node' && parent?.tag === 'node' && tag !== 'node';
  const nested = elementsUnder(element).filter((each) => each !== element && !isForeign(each));
  return new Map(nested.reverse().map((each) => [each.attributes.sid, each]));
});

/** Returns the element that a channel's target names, and the index of the member that it selects. */
function targetOf(channel: Element): { element: Element | undefined; first: number | undefined } {
  const address = channel.attributes.target?.trim().replace(/^#/, '') ?? '';
  const whole = elementAt(address, channel);
  const selection = SELECTION.exec(address);
  if (whole || !selection) return { element: whole, first: 0 };
  const element = elementAt(address.slice(0, selection.index), channel);
  const [, name, column, row = 0] = selection;
  if (name === undefined) return { element, first: Number(column) + 4 * Number(row) };
  return { element, first: element?.tag === 'skew' && name === 'ANGLE' ? 0 : MEMBERS.get(name.toUpperCase()) };
}

/** Returns null if the channel changes nothing that is drawn, or something that cannot be animated. */
export const trackOf = cached((channel): Track | null => {
  const { element, first } = targetOf(channel);
  if (element && ancestorsOf(element).some(({ tag }) => NOT_DRAWN.test(tag))) return null;
  const sampler = follow(channel, 'source', 'sampler');
  const curve = sampler && curveOf(sampler);
  if (!curve) return null;
  const target = element?.tag === 'float_array' ? element.parent : element;
  const numbers = target?.parent?.tag === 'node' ? transformsOf(target.parent).get(target) : undefined;
  if (target && first !== undefined) {
    // Some exporters animate a rotation's angle without naming that member.
    const start =
      target.tag === 'rotate' && curve.size === 1 && !SELECTION.test(channel.attributes.target ?? '') ? 3 : first;
    const isWeight = target.tag === 'source' && target.parent?.tag === 'morph';
    if (isWeight || (numbers && start + curve.size <= numbers.length)) return { channel, target, first: start, curve };
  }
  const { values, size } = curve;
  if (values.every((value, at) => value === values[at % size])) return null;
  const address = channel.attributes.target?.slice(0, 200) ?? '';
  if (element && !numbers) {
    warnUnsupported(channel, `The animation of "${address}" is not played. Only transforms and morph weights are.`);
  } else warnDamaged(channel, `The animation of "${address}" is not played, because the file has no such target.`);
  return null;
});
