/** Picks the voxels of one volume out of an array of any number of axes, such as a series in time. */

import { type Problem, ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Triple, Voxels } from '../description.ts';
import { checkSize } from '../limits.ts';
import { cutShort, fewerBitsNote, note } from './notes.ts';
import { type Blocks, bytesPer, type NumberType } from './numbers.ts';
import { optionIn } from './options.ts';
import { SampleStore, type Scale, type ScaledSamples } from './sample-store.ts';

export interface Axis {
  readonly size: number;
  /** At most three axes are `space`, and at most one, of size 3 or 4, is `color`. One index is taken of each `other`. */
  readonly role: 'space' | 'color' | 'other';
}

/** Of every `period` numbers, this keeps the `length` that start at `start`. */
interface Selection {
  readonly period: number;
  readonly start: number;
  readonly length: number;
}

export interface RasterPlan extends Pick<Voxels, 'size' | 'channels'> {
  readonly type: NumberType;
  /** The file must hold this many numbers. Those that are wanted lie among the `count` that start at `first`. */
  readonly total: number;
  readonly first: number;
  readonly count: number;
  /** These narrow down the `count` numbers, one after the other. */
  readonly selections: readonly Selection[];
  /** This many samples of one channel lie in a row. */
  readonly channelRun: number;
  /** The reader adds its own notes to these. */
  readonly notes: Problem[];
}

export const UNSCALED: Scale = { slope: 1, intercept: 0 };

export function productOf(axes: readonly Pick<Axis, 'size'>[]): number {
  return axes.reduce((product, { size }) => product * size, 1);
}

/** Returns the index, from 0, of the volume that the options choose. */
function chooseVolume(count: number, options: string, notes: Problem[]): number {
  const given = optionIn(options, 'volume');
  const advice = `Choose one with options="volume=N", where N is from 1 to ${count}.`;
  if (given === undefined) {
    const message = `The file holds ${count} volumes, such as times or channels, and the first is shown.`;
    if (count > 1) notes.push(note('volume-part', message, advice));
    return 0;
  }
  if (/^\d+$/.test(given) && Number(given) >= 1 && Number(given) <= count) return Number(given) - 1;
  const message = `The options choose a volume that the file does not have. It holds ${count}.`;
  throw new ProblemError('volume-options', message, advice);
}

/** The first axis varies fastest. Throws if the size is invalid or past the limits. */
export function planRaster(axes: readonly Axis[], type: NumberType, options: string): RasterPlan {
  const having = (role: Axis['role']): Axis[] => axes.filter((axis) => axis.role === role);
  const [width = 1, height = 1, depth = 1] = having('space').map(({ size }) => size);
  const size: Triple = [width, height, depth];
  const channels = productOf(having('color')) as Voxels['channels'];
  checkSize(size, channels * Math.min(4, bytesPer(type)));
  // This refuses a size of another axis that is not a whole number above 0.
  for (const axis of axes) checkSize([axis.size > 1 && Number.isSafeInteger(axis.size) ? 1 : axis.size, 1, 1], 1);

  const notes: Problem[] = [];
  let volume = chooseVolume(productOf(having('other')), options, notes);
  const selections: Selection[] = [];
  for (const [index, axis] of axes.entries()) {
    if (axis.role !== 'other' || axis.size === 1) continue;
    const length = productOf(axes.slice(0, index));
    selections.unshift({ period: length * axis.size, start: length * (volume % axis.size), length });
    volume = Math.floor(volume / axis.size);
  }
  const total = productOf(axes);
  let [first, count] = [0, total];
  // What the slowest axes select lies in one piece, so the rest need not be read.
  for (let [next] = selections; next?.period === count; [next] = selections) {
    [first, count] = [first + next.start, next.length];
    selections.shift();
  }
  const faster = axes.slice(
    0,
    Math.max(
      0,
      axes.findIndex(({ role }) => role === 'color'),
    ),
  );
  const channelRun = productOf(faster.filter(({ role }) => role === 'space'));
  return { size, channels, type, total, first, count, selections, channelRun, notes };
}

/** This overwrites the start of each block with the numbers that it keeps. */
async function* selected(blocks: Blocks, { period, start, length }: Selection): Blocks {
  let phase = 0;
  for await (const block of blocks) {
    let kept = 0;
    for (let at = 0; at < block.length; at++) {
      if (phase >= start && phase < start + length) block[kept++] = block[at] as number;
      if (++phase === period) phase = 0;
    }
    if (kept > 0) yield block.subarray(0, kept);
  }
}

/** Colours count up to 255, or up to 1 if they are floats that go no higher, or else up to the highest of them. */
function toEightBits({ samples, intercept }: ScaledSamples, type: NumberType): Uint8Array<ArrayBuffer> {
  let high = 0;
  for (let at = 0; at < samples.length; at++) high = Math.max(high, (samples[at] as number) + intercept);
  const scale = type.startsWith('float') && high <= 1 ? 255 : 255 / Math.max(255, high);
  const colors = new Uint8ClampedArray(samples.length);
  for (let at = 0; at < samples.length; at++) colors[at] = ((samples[at] as number) + intercept) * scale;
  return new Uint8Array(colors.buffer);
}

function interleaved(planes: Uint8Array<ArrayBuffer>, { channels, channelRun }: RasterPlan): Uint8Array<ArrayBuffer> {
  if (channelRun === 1) return planes;
  const colors = new Uint8Array(planes.length);
  for (let start = 0, from = 0; start < planes.length; start += channelRun * channels) {
    for (let channel = 0; channel < channels; channel++) {
      for (let at = 0; at < channelRun; at++) colors[start + at * channels + channel] = planes[from++] as number;
    }
  }
  return colors;
}

/** `blocks` are the plan's `count` numbers. `scale` applies only to grey. */
export async function collectVoxels(
  plan: RasterPlan,
  blocks: Blocks,
  scale: Scale,
  onProgress: (fraction: number) => void,
): Promise<Voxels> {
  const { size, channels, type, notes } = plan;
  const wanted = size[0] * size[1] * size[2] * channels;
  let store: SampleStore | undefined;
  let done = 0;
  for await (const block of plan.selections.reduce(selected, blocks)) {
    // The array is made only now, so that a file whose data is wrong from the start costs no memory.
    store ??= new SampleStore(type, wanted);
    store.append(block);
    done += block.length;
    onProgress(done / wanted);
  }
  if (!store || done < wanted) throw cutShort();
  if (channels === 1) return { size, channels, ...store.finish(scale, notes) };
  const stored = store.finish(UNSCALED, notes);
  if (bytesPer(type) > 1) notes.push(fewerBitsNote());
  const colors = type === 'uint8' ? (stored.samples as Uint8Array<ArrayBuffer>) : toEightBits(stored, type);
  return { size, channels, samples: interleaved(colors, plan), ...UNSCALED };
}
