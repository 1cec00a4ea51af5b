import type { Size } from '../../../schema/show/size.ts';
import type { Lease } from '../../scene/cache.ts';
import type { Coverage } from '../still/still-source.ts';
import { type Cue, type Frame, type FrameSource, TIME_SLACK_SECONDS } from './frame-source.ts';

/** A list of frames that can be loaded one at a time, by index. */
export interface FrameList {
  readonly natural: Size;
  /** The start time of each frame, followed by the end time of the last. */
  readonly timesSeconds: readonly number[];
  /** If the frame cannot be loaded, this resolves to null. It reports any problem itself. */
  load(index: number, coverage: Coverage): Promise<Lease<Frame> | null>;
  dispose(): void;
}

const FRAMES_AHEAD = 4;
const MAX_CONCURRENT_LOADS = 2;
/** Recent frames are kept because the other eye's frame source may be a frame or two behind. */
const FRAMES_KEPT_BEHIND = 3;

function indexAt(timesSeconds: readonly number[], seconds: number): number {
  let [low, high] = [0, timesSeconds.length - 2];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((timesSeconds[middle] ?? Infinity) <= seconds + TIME_SLACK_SECONDS) low = middle;
    else high = middle - 1;
  }
  return low;
}

/**
 * Plays a `FrameList`, for image sequences and animated images. It keeps only a few frames loaded however long the list
 * is, and skips frames when decoding falls behind.
 */
class FrameSequence implements FrameSource {
  readonly natural: Size;
  readonly lengthSeconds: number;
  readonly frameSeconds: number;
  readonly hasSound = false;
  readonly playing = false;
  readonly #frameList: FrameList;
  readonly #startSeconds: number;
  readonly #held = new Map<number, Lease<Frame> | null>();
  readonly #loading = new Map<number, Promise<void>>();
  #coverage: Coverage;
  /** The index of the frame that is due, followed by those to load ahead. */
  #wanted: readonly number[] = [];
  /** The indices of the last few loaded frames that became due, oldest first. */
  #due: readonly number[] = [];
  #disposed = false;

  constructor(frameList: FrameList, coverage: Coverage, startSeconds: number) {
    this.#frameList = frameList;
    this.#coverage = coverage;
    this.#startSeconds = startSeconds;
    this.natural = frameList.natural;
    this.lengthSeconds = frameList.timesSeconds.at(-1) ?? 0;
    this.frameSeconds = this.lengthSeconds / (frameList.timesSeconds.length - 1);
    this.leave();
  }

  get frames(): readonly Frame[] {
    return this.#due.flatMap((index) => this.#held.get(index)?.value ?? []);
  }

  get pending(): Promise<void> | null {
    const awaited = this.#wanted[0];
    return awaited === undefined || this.#held.has(awaited) ? null : Promise.race(this.#loading.values());
  }

  follow({ seconds, action, loopSeconds }: Cue): void {
    this.#want(seconds, action === 'play' ? FRAMES_AHEAD : 0, loopSeconds !== null);
  }

  leave(): void {
    if (!this.#disposed) this.#want(this.#startSeconds, 1, false);
  }

  async refine(coverage: Coverage): Promise<void> {
    this.#coverage = coverage;
    const index = this.#due.at(-1);
    if (index === undefined) return;
    const sharper = await this.#frameList.load(index, coverage);
    const old = this.#held.get(index);
    if (old && sharper) this.#held.set(index, sharper);
    (old && sharper ? old : sharper)?.release();
  }

  dispose(): void {
    [this.#wanted, this.#due, this.#disposed] = [[], [], true];
    this.#updateLoadedFrames();
    this.#frameList.dispose();
  }

  #want(seconds: number, ahead: number, loops: boolean): void {
    const count = this.#frameList.timesSeconds.length - 1;
    const first = indexAt(this.#frameList.timesSeconds, seconds);
    const indices = Array.from({ length: ahead + 1 }, (_, step) => first + step);
    this.#wanted = loops ? indices.map((index) => index % count) : indices.filter((index) => index < count);
    this.#updateLoadedFrames();
  }

  #makeDue(index: number): void {
    if (this.#held.get(index))
      this.#due = [...this.#due.filter((due) => due !== index), index].slice(-FRAMES_KEPT_BEHIND);
  }

  #updateLoadedFrames(): void {
    this.#makeDue(this.#wanted[0] ?? -1);
    for (const [index, lease] of this.#held) {
      if (this.#wanted.includes(index) || this.#due.includes(index)) continue;
      this.#held.delete(index);
      lease?.release();
    }
    for (const index of this.#wanted) {
      if (this.#loading.size >= MAX_CONCURRENT_LOADS) return;
      if (!this.#held.has(index) && !this.#loading.has(index)) this.#loading.set(index, this.#load(index));
    }
  }

  async #load(index: number): Promise<void> {
    this.#held.set(index, await this.#frameList.load(index, this.#coverage));
    this.#loading.delete(index);
    // A frame that arrives late is still closer to the right one than the older frame on screen.
    const [wanted, shown = -1] = [this.#wanted[0], this.#due.at(-1)];
    if (wanted !== undefined && (index - shown) * (wanted - index) > 0) this.#makeDue(index);
    this.#updateLoadedFrames();
  }
}

export async function openFrameSequence(
  frameList: FrameList,
  coverage: Coverage,
  startSeconds: number,
): Promise<FrameSource> {
  const sequence = new FrameSequence(frameList, coverage, startSeconds);
  while (sequence.pending) await sequence.pending;
  return sequence;
}
