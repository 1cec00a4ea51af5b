/** Reads a file's animations: the stacks of version 7, and the takes of version 6. */
import type { ModelBuilder } from '../../../model/model-builder.ts';
import { type FbxDocument, type FbxObject, objectsOf, sourcesOf } from '../document/document.ts';
import { asText, childOf, childrenOf, type FbxRecord, numbersIn } from '../syntax/records.ts';
import { type Curve, sampleTimesOf } from './curve.ts';
import { curveOf } from './keys.ts';

/** This is what one layer does to one property. Each component has a curve, a constant, or null if it is not set. */
export interface LayerTrack {
  readonly layer: FbxObject | null;
  readonly components: readonly (Curve | number | null)[];
  /** These are the times at which it must be sampled, in seconds. There are none if it is constant. */
  readonly times: readonly number[];
}

export interface Take {
  readonly name: string;
  /** These are in seconds, on the same clock as the curves. */
  readonly start: number;
  readonly stop: number;
  readonly baseLayer: FbxObject | null;
  /** Each animated property of each object has its tracks here, from the lowest layer to the highest. */
  readonly tracks: Map<FbxObject, Map<string, LayerTrack[]>>;
}

const AXES = ['X', 'Y', 'Z'];
const TRANSFORM_CHANNELS = new Map([
  ['T', 'Lcl Translation'],
  ['R', 'Lcl Rotation'],
  ['S', 'Lcl Scaling'],
]);

/** Files can opt in to a coarser clock, by a `TCDefinition` other than 127. */
function ticksPerSecondOf({ root }: FbxDocument): number {
  const [definition = 127] = numbersIn(childOf(childOf(root, 'FBXHeaderExtension'), 'OtherFlags'), 'TCDefinition');
  return definition === 127 ? 46_186_158_000 : 141_120_000;
}

const isCurve = (component: Curve | number | null): component is Curve => typeof component === 'object' && !!component;

function addTrack(
  tracks: Take['tracks'],
  object: FbxObject,
  property: string,
  { layer, components }: Omit<LayerTrack, 'times'>,
): void {
  const ofObject = tracks.get(object) ?? new Map<string, LayerTrack[]>();
  const ofProperty = ofObject.get(property) ?? [];
  ofProperty.push({ layer, components, times: components.filter(isCurve).flatMap(sampleTimesOf) });
  tracks.set(object, ofObject.set(property, ofProperty));
}

/** A take lasts for the span that it states or, failing that, from its first key to its last. */
function spanOf(tracks: Take['tracks'], start: number, stop: number): Pick<Take, 'start' | 'stop'> {
  if (stop > start) return { start, stop };
  let [first, last] = [Infinity, -Infinity];
  for (const { times } of [...tracks.values()].flatMap((ofObject) => [...ofObject.values()].flat())) {
    for (const time of times) [first, last] = [Math.min(first, time), Math.max(last, time)];
  }
  return last > first ? { start: first, stop: last } : { start: 0, stop: 0 };
}

function takeOfStack(stack: FbxObject, ticksPerSecond: number, builder: ModelBuilder): Take {
  const tracks: Take['tracks'] = new Map();
  const layers = sourcesOf(stack, 'AnimationLayer');
  for (const layer of layers.filter(({ properties }) => !properties.number('Mute', 0))) {
    for (const node of new Set(sourcesOf(layer, 'AnimationCurveNode'))) {
      // A node's own properties are called d|X, d|Y and d|Z, or else it has one that is named after its target.
      const names = [...node.sources.map(({ property }) => property), ...node.properties.names()];
      const single = names.find((name) => /^d\|(?![XYZ]$)/.test(name));
      const components = (single ? [single] : AXES.map((axis) => `d|${axis}`)).map((name) => {
        const source = node.sources.find(({ property }) => property === name);
        return (source && curveOf(source.object.record, ticksPerSecond, builder)) ?? node.properties.number(name, null);
      });
      for (const { object, property } of node.targets)
        if (property) addTrack(tracks, object, property, { layer, components });
    }
  }
  const seconds = (name: string): number => stack.properties.number(name, 0) / ticksPerSecond;
  const span = spanOf(tracks, seconds('LocalStart'), seconds('LocalStop'));
  return { name: stack.name, ...span, baseLayer: layers[0] ?? null, tracks };
}

function takeOfRecord(take: FbxRecord, document: FbxDocument, ticksPerSecond: number, builder: ModelBuilder): Take {
  const tracks: Take['tracks'] = new Map();
  const nameOf = ({ values }: FbxRecord): string => asText(values[0]);
  const componentOf = (channel: FbxRecord | undefined): Curve | number | null =>
    (channel && curveOf(channel, ticksPerSecond, builder)) ??
    numbersIn(channel, 'Default').find(Number.isFinite) ??
    null;

  function addChannel(object: FbxObject, channel: FbxRecord, property: string): void {
    const parts = childrenOf(channel, 'Channel');
    if (property === 'Transform') {
      for (const part of parts) addChannel(object, part, TRANSFORM_CHANNELS.get(nameOf(part)) ?? '');
      return;
    }
    const channels = parts.length > 0 ? AXES.map((axis) => parts.find((part) => nameOf(part) === axis)) : [channel];
    addTrack(tracks, object, property, { layer: null, components: channels.map(componentOf) });
  }

  for (const animated of take.children) {
    const object = document.objects.get(nameOf(animated));
    if (object) for (const channel of childrenOf(animated, 'Channel')) addChannel(object, channel, nameOf(channel));
  }
  const [start = 0, stop = 0] = numbersIn(take, 'LocalTime');
  return {
    name: nameOf(take),
    ...spanOf(tracks, start / ticksPerSecond, stop / ticksPerSecond),
    baseLayer: null,
    tracks,
  };
}

export function takesOf(document: FbxDocument, builder: ModelBuilder): Take[] {
  const ticksPerSecond = ticksPerSecondOf(document);
  if (!document.isVersion6) {
    return objectsOf(document, 'AnimationStack').map((stack) => takeOfStack(stack, ticksPerSecond, builder));
  }
  const takes = childrenOf(childOf(document.root, 'Takes'), 'Take');
  return takes.map((take) => takeOfRecord(take, document, ticksPerSecond, builder));
}
