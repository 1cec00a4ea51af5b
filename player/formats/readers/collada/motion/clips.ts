/** Groups a file's animations into clips, and samples them. */
import { type Matrix4, Vector3 } from 'three';
import { sampleTransform, sampleWeight } from '../../../common/sample-animation.ts';
import type { Channel } from '../../../model/description.ts';
import { childrenOf, type Element, elementsUnder, nameOf, warnUnsupported } from '../document/elements.ts';
import { follow } from '../document/links.ts';
import { numberFrom } from '../document/numbers.ts';
import { goesOn, valuesAt } from './curves.ts';
import { type Track, trackOf } from './tracks.ts';
import { matrixOfNode } from './transforms.ts';

/** These are the ids of what a clip can change. */
export interface Targets {
  /** A node has an id for each copy of it. */
  readonly nodes: ReadonlyMap<Element, readonly number[]>;
  /** This maps the `<source>` of a morph's weights to an id for each weight. */
  readonly weights: ReadonlyMap<Element, readonly number[]>;
}

interface Take {
  readonly name: string;
  readonly tracks: Track[];
  /** These are in seconds. They are NaN if the keys decide. */
  readonly start: number;
  readonly end: number;
}

/** The page turns the short way from one sample to the next, so a rotation is sampled at least this often. */
const MAX_DEGREES_PER_SAMPLE = 45;
const MAX_SAMPLES_PER_KEY = 256;
const STEP_SECONDS = 1e-4;
/** Axes whose angle has a larger cosine than this count as sheared. */
const MAX_SHEAR = 0.02;

const tracksIn = (animation: Element | undefined): Track[] =>
  elementsUnder(animation).flatMap((each) => (each.tag === 'channel' && trackOf(each)) || []);

/** Without clips, all animations play together. Those that set the same value are alternatives, and become further clips. */
function takesWithoutClips(animations: readonly Element[]): Take[] {
  const takes: (Take & { addresses: Set<string | undefined> })[] = [];
  const addressOf = ({ channel }: Track): string | undefined => channel.attributes.target;
  for (const animation of animations) {
    const layers: Track[][] = [];
    const uses = new Map<string | undefined, number>();
    for (const track of tracksIn(animation)) {
      const layer = uses.get(addressOf(track)) ?? 0;
      uses.set(addressOf(track), layer + 1);
      if (!layers[layer]?.push(track)) layers[layer] = [track];
    }
    for (const tracks of layers) {
      let take = takes.find(({ addresses }) => !tracks.some((track) => addresses.has(addressOf(track))));
      if (!take) {
        const name = (layers.length === 1 && animation.attributes.name) || `animation ${takes.length + 1}`;
        take = { name, tracks: [], addresses: new Set(), start: Number.NaN, end: Number.NaN };
        takes.push(take);
      }
      for (const track of tracks) {
        take.tracks.push(track);
        take.addresses.add(addressOf(track));
      }
    }
  }
  return takes;
}

function takesOf(root: Element): Take[] {
  const clips = childrenOf(root, 'library_animation_clips', 'animation_clip').map((clip) => ({
    name: nameOf(clip),
    tracks: childrenOf(clip, 'instance_animation').flatMap((link) => tracksIn(follow(link, 'url', 'animation'))),
    start: numberFrom(clip.attributes.start),
    end: numberFrom(clip.attributes.end),
  }));
  if (clips.some(({ tracks }) => tracks.length > 0)) return clips;
  return takesWithoutClips(childrenOf(root, 'library_animations', 'animation'));
}

/** Returns the times at which tracks must be sampled, in seconds from `start`. */
function keyTimesOf(tracks: readonly Track[], start: number, end: number): number[] {
  const all: number[] = [];
  for (const { target, first, curve } of tracks) {
    const { times, values, size, kinds, behaviors } = curve;
    if (behaviors.some(goesOn)) all.push(start, end);
    const angleAt = (key: number): number =>
      target.tag === 'rotate' && first + size === 4 ? (values[(key + 1) * size - 1] as number) : 0;
    for (const [key, time] of times.entries()) {
      all.push(time);
      const next = times[key + 1];
      if (next === undefined) break;
      if (next === time || (kinds[key] ?? kinds[0]) === 'STEP') {
        all.push(Math.max(times[0] as number, next - STEP_SECONDS));
        continue;
      }
      const count = Math.min(MAX_SAMPLES_PER_KEY, Math.abs(angleAt(key + 1) - angleAt(key)) / MAX_DEGREES_PER_SAMPLE);
      if (count > 1) target.document.builder.reserve(count);
      for (let sample = 1; sample < count; sample++) all.push(time + ((next - time) * sample) / count);
    }
  }
  return all.map((time) => Math.min(end, Math.max(start, time)) - start);
}

function isSheared(matrix: Matrix4): boolean {
  const [x, y, z] = [new Vector3(), new Vector3(), new Vector3()];
  matrix.extractBasis(x, y, z);
  for (const axis of [x, y, z]) axis.normalize();
  return [x.dot(y), y.dot(z), z.dot(x)].some((cosine) => Math.abs(cosine) > MAX_SHEAR);
}

function nodeChannel(node: Element, id: number, tracks: readonly Track[], start: number, end: number): Channel {
  const matrixAt = (seconds: number): Matrix4 => {
    const matrix = matrixOfNode(node, (transform, stored) => {
      const own = tracks.filter(({ target }) => target === transform);
      const values = own.length > 0 ? stored.slice() : stored;
      for (const { curve, first } of own) values.set(valuesAt(curve, start + seconds), first);
      return values;
    });
    if (isSheared(matrix))
      warnUnsupported(node, 'A node that is both animated and sheared is drawn without its shear.');
    return matrix;
  };
  return sampleTransform(id, keyTimesOf(tracks, start, end), matrixAt, node.document.builder);
}

function weightChannels(track: Track, ids: readonly number[], start: number, end: number): Channel[] {
  const { curve, first, target } = track;
  return ids.slice(first, first + curve.size).map((id, member) => {
    const weightAt = (seconds: number): number => valuesAt(curve, start + seconds)[member] as number;
    return sampleWeight(id, keyTimesOf([track], start, end), weightAt, target.document.builder);
  });
}

/** Adds the clips of the document whose root is given. */
export function addClips(root: Element, { nodes, weights }: Targets): void {
  for (const take of takesOf(root)) {
    const tracks = take.tracks.filter(({ target }) => weights.has(target) || nodes.has(target.parent as Element));
    if (tracks.length === 0) continue;
    const earliest = tracks.reduce((least, { curve }) => Math.min(least, curve.times[0] as number), 0);
    const latest = tracks.reduce((most, { curve }) => Math.max(most, curve.times.at(-1) as number), -Infinity);
    const start = Number.isFinite(take.start) ? take.start : earliest;
    const end = take.end > start && take.end < Infinity ? take.end : Math.max(start, latest);
    const tracksOfNodes = new Map<Element, Track[]>();
    const channels = tracks.flatMap((track) => {
      const [ids, node] = [weights.get(track.target), track.target.parent as Element];
      if (!ids && !tracksOfNodes.get(node)?.push(track)) tracksOfNodes.set(node, [track]);
      return ids ? weightChannels(track, ids, start, end) : [];
    });
    for (const [node, own] of tracksOfNodes) {
      for (const id of nodes.get(node) ?? []) channels.push(nodeChannel(node, id, own, start, end));
    }
    root.document.builder.addClip({ name: take.name, seconds: end - start, channels });
  }
}
