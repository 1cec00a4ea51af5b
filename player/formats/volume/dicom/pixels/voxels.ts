/** Fills the voxels of a volume from its slices, one slice at a time, so that there is never a second copy. */
import type { Problem } from '../../../../../schema/diagnostics/diagnostic.ts';
import { cutShort, fewerBitsNote, unsupportedVolume } from '../../common/notes.ts';
import { replaceNonFinite } from '../../common/sample-store.ts';
import type { Samples, Voxels } from '../../description.ts';
import { checkSize, unreadableVolume } from '../../limits.ts';
import { hasExtraFrames, type Image, isColor, isCutShort } from '../header/image.ts';
import type { Slice } from '../header/slices.ts';
import { NOTES } from '../stack/notes.ts';
import type { Placement } from '../stack/placement.ts';
import { writeColor } from './color.ts';
import { readFrames } from './frames.ts';
import { greyFormatOf, type SampleFormat, writeGrey } from './grey.ts';

/** A scan is refused if more than this fraction of its slices is damaged. */
const MOST_DAMAGED = 0.25;
const COLOR_FORMAT: SampleFormat = { bytes: 1, slope: 1, intercept: 0 };
const ARRAYS = { 1: Uint8Array, 2: Uint16Array, 4: Float32Array } as const;

function checkPixelFormat(image: Image): void {
  const { bitsAllocated, samplesPerPixel, photometric } = image;
  const advice = 'Convert it to NRRD or NIfTI, for example in 3D Slicer.';
  if (!(image.isFloat ? [32, 64] : [1, 8, 16, 32]).includes(bitsAllocated))
    throw unsupportedVolume(`has pixels of ${bitsAllocated} bits`, advice);
  if (samplesPerPixel !== 1 && (samplesPerPixel !== 3 || !/^(RGB|YBR.*|)$/.test(photometric)))
    throw unsupportedVolume('has a kind of colour other than RGB, YBR or a palette', advice);
  if (photometric === 'PALETTE COLOR' && !image.palette) throw unreadableVolume('its palette is missing');
}

/** Fills the grid's slices, given the stack's slices in order. A slice of the grid between two of those blends them. */
class Resampler {
  readonly #sliceLength: number;
  readonly #samples: Samples;
  #current: Samples;
  #previous: Samples;
  #previousSlot: number | null = null;
  #filled = 0;

  constructor(bytes: SampleFormat['bytes'], sliceLength: number, depth: number) {
    this.#sliceLength = sliceLength;
    this.#samples = new ARRAYS[bytes](sliceLength * depth);
    this.#current = new ARRAYS[bytes](sliceLength);
    this.#previous = new ARRAYS[bytes](sliceLength);
  }

  add(slot: number, write: (samples: Samples) => void): void {
    write(this.#current);
    for (; this.#filled <= slot; this.#filled++) {
      const before = this.#previousSlot;
      if (before === null || this.#filled === slot) this.#samples.set(this.#current, this.#filled * this.#sliceLength);
      else this.#blend((this.#filled - before) / (slot - before));
    }
    [this.#previous, this.#current] = [this.#current, this.#previous];
    this.#previousSlot = slot;
  }

  #blend(weight: number): void {
    const [samples, from, to, start] = [this.#samples, this.#previous, this.#current, this.#filled * this.#sliceLength];
    const rounding = samples instanceof Float32Array ? 0 : 0.5;
    for (let at = 0; at < from.length; at++)
      samples[start + at] = (from[at] as number) * (1 - weight) + (to[at] as number) * weight + rounding;
  }

  /** If the last slices were damaged, the last good one is repeated. */
  finish(): Samples {
    for (let at = this.#filled * this.#sliceLength; at < this.#samples.length; at += this.#sliceLength)
      this.#samples.set(this.#previous, at);
    return this.#samples;
  }
}

export async function readVoxels(
  { size, slices, slots }: Placement,
  onProgress: (fraction: number) => void,
): Promise<{ voxels: Voxels; notes: Problem[] }> {
  const { image } = slices[0] as Slice;
  const channels = isColor(image) ? 3 : 1;
  const format = channels === 3 ? COLOR_FORMAT : greyFormatOf(slices);
  const mostDamaged = MOST_DAMAGED * slices.length;
  for (const slice of slices) checkPixelFormat(slice.image);
  if (slices.filter((slice) => isCutShort(slice.image)).length > mostDamaged) throw cutShort();
  checkSize(size, channels * format.bytes);
  let resampler: Resampler | undefined;
  let [index, damaged] = [0, 0];
  for await (const frame of readFrames(slices)) {
    const slice = slices[index] as Slice;
    if (frame) {
      // Only decoding shows that compressed pixels are really there, so the voxels are allocated after the first frame.
      resampler ??= new Resampler(format.bytes, size[0] * size[1] * channels, size[2]);
      resampler.add(slots[index] as number, (samples) =>
        channels === 3 ? writeColor(slice, frame, samples) : writeGrey(slice, frame, format, samples),
      );
    } else if (++damaged > mostDamaged) throw unreadableVolume('its pixels are damaged or cut short');
    onProgress(++index / slices.length);
  }
  const notes = damaged > 0 ? [NOTES.damagedSlices(damaged, slices.length)] : [];
  if (slices.some((slice) => hasExtraFrames(slice.image))) notes.push(NOTES.extraData);
  if (image.samplesPerPixel > 1 && image.bitsStored > 8) notes.push(fewerBitsNote());
  const samples = (resampler as Resampler).finish();
  if (samples instanceof Float32Array) replaceNonFinite(samples, notes);
  const { slope, intercept } = format;
  return { voxels: { size, channels, samples, slope, intercept }, notes };
}
