import { LinearFilter, LinearMipmapLinearFilter, type Texture, VideoFrameTexture, type WebGLRenderer } from 'three';
import type { AlphaKind } from '../../scene/quad.ts';
import { KEEPS_PIXELS } from '../../scene/texture.ts';
import type { Frame } from './frame-source.ts';
import type { ToneMapper } from './tone-mapper.ts';

interface CaptureOptions {
  readonly alpha: AlphaKind;
  /** This many of the latest frames are kept. */
  readonly count: number;
  readonly toneMapper: ToneMapper | null;
  /** This is true if a tag says to turn the movie. */
  readonly rotated: boolean;
}

/**
 * Firefox ignores a movie's rotation tag in WebGL and in a `VideoFrame`, but obeys it on a 2D canvas. A browser
 * whose frames have a `rotation` needs no such detour.
 */
function canvasForRotation(): OffscreenCanvasRenderingContext2D | null {
  if ('VideoFrame' in globalThis && 'rotation' in VideoFrame.prototype) return null;
  return new OffscreenCanvas(1, 1).getContext('2d');
}

/** Copies each frame that a video element presents into a texture, and keeps the last few for its `VideoPlayer`. */
export class VideoFrames {
  /** The oldest frame comes first. */
  frames: readonly Frame[] = [];
  /** Mipmaps take time on every frame, so they are only for a movie that is shown much smaller than its own size. */
  mipmaps = false;
  /** While this is true, new frames are ignored and the last good one stays. It is set during a reconnection. */
  frozen = false;
  readonly #video: HTMLVideoElement;
  readonly #renderer: WebGLRenderer;
  readonly #alpha: AlphaKind;
  readonly #count: number;
  readonly #toneMapper: ToneMapper | null;
  readonly #upright: OffscreenCanvasRenderingContext2D | null;
  /** These are the textures into which the frames were copied, in the same order. An HDR frame shows another. */
  #copies: readonly VideoFrameTexture[] = [];
  #callback = 0;
  #waiting: (() => void)[] = [];

  constructor(video: HTMLVideoElement, renderer: WebGLRenderer, { alpha, count, toneMapper, rotated }: CaptureOptions) {
    this.#video = video;
    this.#renderer = renderer;
    this.#alpha = alpha;
    this.#count = count;
    this.#toneMapper = toneMapper;
    this.#upright = rotated ? canvasForRotation() : null;
    this.#watch();
  }

  /** Resolves when the element next presents a frame. */
  next(): Promise<void> {
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  /** Captures the element's current frame. `seconds` is used as its time unless the exact timestamp is read. */
  capture(seconds: number): void {
    const video = this.#video;
    if (this.frozen || video.readyState < video.HAVE_CURRENT_DATA || video.videoWidth === 0) return;
    const keeps = KEEPS_PIXELS.has(this.#renderer);
    // A `VideoFrame` is needed to keep the pixels for the 2D path, for the exact timestamp that matches the frames of a
    // stereo pair, and to tell whether a stream is HDR.
    const needsFrame = keeps || this.#count > 1 || this.#toneMapper !== null;
    const exact = needsFrame && 'VideoFrame' in globalThis ? currentFrameOf(video) : null;
    const recycled = this.#copies.length >= this.#count ? this.#copies[0] : undefined;
    const texture = recycled ?? new VideoFrameTexture();
    texture.flipY = false;
    texture.generateMipmaps = this.mipmaps;
    texture.minFilter = this.mipmaps ? LinearMipmapLinearFilter : LinearFilter;
    closeFrameOf(texture);
    texture.setFrame(this.#drawUpright() ?? exact ?? video);
    const toneMapped = this.#toneMapper?.apply(texture, exact, { width: video.videoWidth, height: video.videoHeight });
    const frame = {
      seconds: exact ? exact.timestamp / 1e6 : seconds,
      texture: toneMapped ?? texture,
      alpha: this.#alpha,
    };
    this.#copies = [...this.#copies.slice(recycled ? 1 : 0), texture];
    this.frames = [...this.frames.slice(recycled ? 1 : 0), frame];
    if (keeps && exact && !toneMapped && !this.#upright && hasUsualColors(exact)) return;
    this.#renderer.initTexture(texture);
    exact?.close();
  }

  dispose(): void {
    this.#video.cancelVideoFrameCallback(this.#callback);
    for (const texture of this.#copies) {
      closeFrameOf(texture);
      texture.dispose();
    }
    this.#toneMapper?.dispose();
    this.#copies = [];
    this.frames = [];
  }

  #drawUpright(): OffscreenCanvas | null {
    if (!this.#upright) return null;
    // Setting the size also clears the canvas.
    const canvas = Object.assign(this.#upright.canvas, {
      width: this.#video.videoWidth,
      height: this.#video.videoHeight,
    });
    this.#upright.drawImage(this.#video, 0, 0, canvas.width, canvas.height);
    return canvas;
  }

  #watch(): void {
    this.#callback = this.#video.requestVideoFrameCallback((_now, { mediaTime }) => {
      this.#watch();
      this.capture(mediaTime);
      for (const resolve of this.#waiting.splice(0)) resolve();
    });
  }
}

/**
 * Returns whether a 2D canvas leaves the frame's colours alone. It converts other colour spaces, whereas Present3D and
 * WebGL show the values unchanged.
 */
function hasUsualColors({ colorSpace: { primaries, transfer } }: VideoFrame): boolean {
  return [primaries, transfer].every((name) => name === 'bt709' || name === 'smpte170m' || name === 'iec61966-2-1');
}

function closeFrameOf({ image }: Texture): void {
  if ('VideoFrame' in globalThis && image instanceof VideoFrame) image.close();
}

function currentFrameOf(video: HTMLVideoElement): VideoFrame | null {
  try {
    return new VideoFrame(video);
  } catch {
    // The element has no frame in the middle of a seek.
    return null;
  }
}
