import { frameStateAt } from '../../playback/frame-at.ts';
import type { Session } from '../../protocol/session.ts';
import { Stage } from '../../render/stage.ts';
import type { Files } from '../../scene/files.ts';
import type { LoadedShow } from '../../scene/frame-state.ts';
import { posterMoment } from '../../timeline/poster.ts';
import type { Step } from '../../timeline/steps/when.ts';
import { canvasBlob } from '../dom/canvas-blob.ts';

const MAX_CACHED_BYTES = 48 * 1024 * 1024;
const QUALITY = 0.92;

/**
 * Draws steps as still pictures for the overview, the presenter's window and the remote control. They are mono, have no
 * margins, and show fades as finished. It has its own stage, so it never disturbs the live show's objects, movies and
 * sound. It reports no loading errors, since the live show does.
 */
export class StepPictures {
  readonly #files: Files;
  #stage: Stage | null = null;
  #open: { readonly session: Session; readonly loadedShow: LoadedShow } | null = null;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(files: Files) {
    this.#files = files;
  }

  /** Draws a WebP picture of the given width, in the slide's proportions. Calls are queued. */
  draw(session: Session, step: Step, widthPixels: number): Promise<Blob> {
    return this.#enqueue(() => this.#draw(session, step, Math.max(1, Math.round(widthPixels))));
  }

  /** Frees everything that it has loaded, once the queued pictures are drawn. It can still draw afterwards. */
  release(): Promise<void> {
    return this.#enqueue(async () => {
      this.#close();
      this.#stage?.renderer.resize({ width: 1, height: 1 });
    });
  }

  #enqueue<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => undefined);
    return result;
  }

  #close(): void {
    this.#open?.loadedShow.store.keepOnly([]);
    this.#open = null;
    this.#stage?.cache.clear();
  }

  async #draw(session: Session, step: Step, width: number): Promise<Blob> {
    const lost = this.#stage?.renderer.webgl.getContext().isContextLost();
    if (lost || this.#open?.session !== session) this.#close();
    if (lost || !this.#stage) this.#stage = new Stage(document.createElement('canvas'), this.#files, () => undefined);
    const stage = this.#stage;
    const settings = { ...session.settings, fit: 'stretch', eyePath: null } as const;
    this.#open ??= { session, loadedShow: await stage.open({ ...session, settings }) };
    if (stage.cache.bytes > MAX_CACHED_BYTES) stage.cache.clear();

    stage.renderer.resize({ width, height: Math.round((width * settings.slide.height) / settings.slide.width) });
    const frameState = frameStateAt(this.#open.loadedShow, { step, seconds: 0 });
    await stage.drawComplete({ ...frameState, moment: posterMoment(session.show, step) });
    return canvasBlob(stage.renderer.webgl.domElement, 'image/webp', QUALITY);
  }
}
