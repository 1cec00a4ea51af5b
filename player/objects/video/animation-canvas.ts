import type { Animation, AnimationFrame } from '../../formats/picture/animated/animation.ts';

/** Returns null for a frame that cannot be decoded, which is then skipped. */
type DecodeFrame = (frame: AnimationFrame) => Promise<ImageBitmap | null>;

/** Composes the pictures of an animated GIF, APNG or WebP file, in which a frame may hold only what has changed. */
export class AnimationCanvas {
  readonly #animation: Animation;
  readonly #decode: DecodeFrame;
  readonly #context: OffscreenCanvasRenderingContext2D;
  /** This is the index of the frame that was drawn last. */
  #index = -1;
  /** This is what lay under that frame, if it has to be restored. */
  #under: ImageData | null = null;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(animation: Animation, decode: DecodeFrame) {
    [this.#animation, this.#decode] = [animation, decode];
    const canvas = new OffscreenCanvas(animation.width, animation.height);
    this.#context = canvas.getContext('2d', { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  }

  /** Returns the whole picture as it is at that frame. Calls are served one at a time. */
  pictureAt(index: number, options: ImageBitmapOptions): Promise<ImageBitmap> {
    const picture = this.#queue.then(async () => {
      if (index !== this.#index) await this.#drawUpTo(index);
      return createImageBitmap(this.#context.canvas, options);
    });
    this.#queue = picture.catch(() => {});
    return picture;
  }

  /** Drawing goes on from the last frame drawn, unless that is past `index`, or a frame on the way needs no earlier one. */
  async #drawUpTo(index: number): Promise<void> {
    const earliest = index > this.#index ? this.#index + 1 : 0;
    let first = index;
    while (first > earliest && !this.#needsNoEarlierFrame(first)) first--;
    if (first !== this.#index + 1) this.#clear();
    for (let next = first; next <= index; next++) await this.#draw(next);
  }

  #needsNoEarlierFrame(index: number): boolean {
    const { frames, width, height } = this.#animation;
    const coversAll = (frame?: AnimationFrame): frame is AnimationFrame =>
      frame?.x === 0 && frame.y === 0 && frame.width >= width && frame.height >= height;
    const [before, frame] = [frames[index - 1], frames[index]];
    if (coversAll(before) && before.disposal === 'clear') return true;
    return coversAll(frame) && !frame.blends && frame.disposal !== 'restore';
  }

  #clear(): void {
    this.#context.clearRect(0, 0, this.#animation.width, this.#animation.height);
    [this.#index, this.#under] = [-1, null];
  }

  async #draw(index: number): Promise<void> {
    const context = this.#context;
    const [last, frame] = [this.#animation.frames[this.#index], this.#animation.frames[index] as AnimationFrame];
    const bitmap = await this.#decode(frame);
    if (last?.disposal === 'clear') context.clearRect(last.x, last.y, last.width, last.height);
    if (last && this.#under) context.putImageData(this.#under, last.x, last.y);
    const { x, y, width, height } = frame;
    this.#under = bitmap && frame.disposal === 'restore' ? context.getImageData(x, y, width, height) : null;
    this.#index = index;
    if (!bitmap) return;
    if (!frame.blends) context.clearRect(x, y, width, height);
    context.drawImage(bitmap, x, y);
    bitmap.close();
  }
}
