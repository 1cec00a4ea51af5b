import { fullScaleOf, pictureVoxels } from '../common/picture-voxels.ts';
import type { Samples, Triple, Voxels } from '../description.ts';
import { checkSize } from '../limits.ts';

interface Shape {
  readonly size: Triple;
  readonly channels: Voxels['channels'];
  readonly sampleBytes: number;
}

function allocate({ size, channels, sampleBytes }: Shape): Samples {
  const Type = sampleBytes === 1 ? Uint8Array : sampleBytes === 2 ? Uint16Array : Float32Array;
  return new Type(size[0] * size[1] * size[2] * channels);
}

/** Copies a slice to the middle of the layers from `firstLayer` on, and converts it to the stack's type and channels. */
function copyCentred(slice: Voxels, stack: Voxels, firstLayer: number): void {
  const [[width, height, depth], [stackWidth, stackHeight]] = [slice.size, stack.size];
  const [left, bottom] = [(stackWidth - width) >> 1, (stackHeight - height) >> 1];
  const fullScale = fullScaleOf(stack.samples);
  const [scale, rounding] = [fullScale * slice.slope, fullScale === 1 ? 0 : 0.5];
  const colorStep = slice.channels === 1 ? 0 : 1;
  for (let row = 0, from = 0; row < height * depth; row++) {
    const stackRow = (firstLayer + Math.floor(row / height)) * stackHeight + bottom + (row % height);
    for (let x = 0, to = (stackRow * stackWidth + left) * stack.channels; x < width; x++, from += slice.channels) {
      for (let channel = 0; channel < stack.channels; channel++) {
        const isAddedAlpha = channel === 3 && slice.channels < 4;
        const value = isAddedAlpha ? fullScale : (slice.samples[from + channel * colorStep] as number) * scale;
        stack.samples[to++] = rounding ? Math.min(fullScale, Math.max(0, value)) + rounding : value;
      }
    }
  }
}

/**
 * Piles up slices, the first lowest. As in OpenSceneGraph, the stack has the greatest width, height and count of
 * channels among them, and a smaller slice is centred.
 */
export class SliceStack {
  readonly #expected: number;
  readonly #slices: Voxels[] = [];
  #shape: Shape = { size: [0, 0, 0], channels: 1, sampleBytes: 1 };
  /** While all slices are alike, each is moved into this array as it comes, so that the stack is in memory only once. */
  #alike: Samples | null = null;

  /** `expected` is the most slices that will be added. */
  constructor(expected: number) {
    this.#expected = expected;
  }

  get count(): number {
    return this.#slices.length;
  }

  get hasUnequalSizes(): boolean {
    const [width, height] = this.#shape.size;
    return this.#slices.some(({ size }) => size[0] !== width || size[1] !== height);
  }

  add(slice: Voxels): void {
    const [first = slice] = this.#slices;
    const [[width, height, depth], old] = [slice.size, this.#shape];
    const size: Triple = [Math.max(old.size[0], width), Math.max(old.size[1], height), old.size[2] + depth];
    const channels = Math.max(old.channels, slice.channels) as Voxels['channels'];
    const sampleBytes = channels > 1 ? 1 : Math.max(old.sampleBytes, slice.samples.BYTES_PER_ELEMENT);
    const finalSize: Triple = [size[0], size[1], size[2] + this.#expected - this.count - 1];
    checkSize(finalSize, channels * sampleBytes);
    this.#shape = { size, channels, sampleBytes };

    if (slice === first) this.#alike = allocate({ size: finalSize, channels, sampleBytes });
    const isAlike = first.size[0] === width && first.size[1] === height && first.channels === slice.channels;
    if (!isAlike || depth > 1 || first.slope !== slice.slope) this.#alike = null;
    const start = this.count * slice.samples.length;
    this.#alike?.set(slice.samples, start);
    this.#slices.push({
      ...slice,
      samples: this.#alike?.subarray(start, start + slice.samples.length) ?? slice.samples,
    });
  }

  finish(): Voxels {
    const { size, channels } = this.#shape;
    if (this.#alike)
      return pictureVoxels(size, channels, this.#alike.subarray(0, size[0] * size[1] * size[2] * channels));
    const stack = pictureVoxels(size, channels, allocate(this.#shape));
    let layer = 0;
    for (const slice of this.#slices) {
      copyCentred(slice, stack, layer);
      layer += slice.size[2];
    }
    return stack;
  }
}
