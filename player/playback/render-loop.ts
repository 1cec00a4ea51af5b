import type { Size } from '../../schema/show/size.ts';
import type { Stage } from '../render/stage.ts';
import type { FrameState } from '../scene/frame-state.ts';
import { now } from './clock.ts';
import type { Environment } from './environment.ts';

/** A hidden window gets no animation frames, so it draws after this delay instead. */
const HIDDEN_FRAME_MILLISECONDS = 200;
/** A picture that has not changed for this long is drawn again at full quality. */
const REST_MILLISECONDS = 250;

/**
 * Decides when the player's stage draws. It draws only when something has changed, and at the display's own resolution.
 */
export class RenderLoop {
  readonly #stage: Stage;
  readonly #environment: Environment;
  readonly #frameStateAt: (now: number) => FrameState | null;
  readonly #onFrameDrawn: (frameState: FrameState) => void;
  #frameRequested = false;
  #hiddenTimer: ReturnType<typeof setTimeout> | undefined;
  #restTimer: ReturnType<typeof setTimeout> | undefined;
  /** `drawNewStep` has drawn ahead of the frame that was requested. */
  #drawnEarly = false;
  /** The next frame must be drawn even if no object has moved. */
  #mustRedraw = false;
  #afterDraw: (() => void)[] = [];

  constructor(
    stage: Stage,
    environment: Environment,
    frameStateAt: (now: number) => FrameState | null,
    onFrameDrawn: (frameState: FrameState) => void,
  ) {
    this.#stage = stage;
    this.#environment = environment;
    this.#frameStateAt = frameStateAt;
    this.#onFrameDrawn = onFrameDrawn;
    stage.renderer.resize(environment.canvasSize());
    environment.onVisibilityChange(() => this.drawIfChanged());
    environment.onCanvasResize((size) => this.#resize(size));
  }

  /** Draws at the next frame. */
  redraw(): void {
    this.#mustRedraw = true;
    this.drawIfChanged();
  }

  /**
   * Draws a new step, and then calls `after`. If the loop is idle, it does not wait for the next frame, so that the
   * graphics card gets the work sooner.
   */
  drawNewStep(after: () => void): void {
    this.#afterDraw.push(after);
    if (!this.#frameRequested) {
      queueMicrotask(() => {
        this.#draw();
        this.#drawnEarly = true;
        this.#stage.renderer.webgl.getContext().flush();
      });
    }
    this.redraw();
  }

  /** Draws at the next frame if any object then looks different. */
  drawIfChanged(): void {
    // A hidden window gets no frames, but its movies must still start and stop with their steps.
    clearTimeout(this.#hiddenTimer);
    if (this.#environment.hidden) this.#hiddenTimer = setTimeout(() => this.#draw(), HIDDEN_FRAME_MILLISECONDS);
    if (this.#frameRequested) return;
    this.#frameRequested = true;
    this.#environment.requestFrame(() => {
      // The picture that was drawn early is not on the screen yet, and drawing another would delay it.
      const skips = this.#drawnEarly && !this.#mustRedraw;
      [this.#frameRequested, this.#drawnEarly] = [false, false];
      if (skips) this.drawIfChanged();
      else this.#draw();
    });
  }

  #resize(size: Size): void {
    const { renderer } = this.#stage;
    if (size.width === renderer.size.width && size.height === renderer.size.height) return;
    renderer.resize(size);
    // Resizing clears the canvas, so waiting for the next frame would make it flicker.
    this.#mustRedraw = true;
    this.#draw();
  }

  /** Frames are drawn as drafts. Once the picture has been still for a moment, it is drawn again at full quality. */
  #draw(draft = true): void {
    const frameState = this.#frameStateAt(now());
    if (!frameState) return;
    const { frames } = this.#stage.stats;
    const { moving, refining, rough } = this.#stage.draw({ ...frameState, draft }, draft && !this.#mustRedraw);
    if (this.#stage.stats.frames !== frames) {
      clearTimeout(this.#restTimer);
      if (rough)
        this.#restTimer = setTimeout(
          () => this.#environment.requestFrame(() => this.#stage.stats.frames === frames + 1 && this.#draw(false)),
          REST_MILLISECONDS,
        );
    }
    this.#mustRedraw = false;
    this.#onFrameDrawn(frameState);
    if (moving) this.drawIfChanged();
    void refining?.then(() => this.redraw());
    // Each callback gets a task of its own, so that it does not delay this frame.
    for (const after of this.#afterDraw.splice(0)) setTimeout(after);
  }
}
