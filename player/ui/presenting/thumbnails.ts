import type { Session } from '../../protocol/session.ts';
import type { StepPictures } from './step-pictures.ts';

/**
 * This is far more thumbnails than a screen holds. They are compressed, and the browser decodes only the visible ones.
 */
const MAX_KEPT = 200;
const MAX_WIDTH_PIXELS = 1280;
/** A thumbnail is drawn again only when it is stretched by more than this factor. */
const MAX_STRETCH = 1.25;

/**
 * Draws the overview's thumbnails as they scroll into view or near it. Each image must have its slide's index in
 * `data-slide`.
 */
export class Thumbnails {
  readonly #pictures: StepPictures;
  readonly #session: Session;
  readonly #scroller: HTMLElement;
  readonly #observer: IntersectionObserver;
  readonly #near = new Set<HTMLImageElement>();
  /** Maps each image to the width at which it was drawn. The least recently used comes first. */
  readonly #drawn = new Map<HTMLImageElement, number>();
  #drawing = false;

  constructor(pictures: StepPictures, session: Session, scroller: HTMLElement, images: readonly HTMLImageElement[]) {
    this.#pictures = pictures;
    this.#session = session;
    this.#scroller = scroller;
    this.#observer = new IntersectionObserver((changes) => this.#onIntersection(changes), {
      root: scroller,
      rootMargin: '50% 0px',
    });
    for (const image of images) this.#observer.observe(image);
  }

  dispose(): void {
    this.#observer.disconnect();
    this.#near.clear();
    for (const image of this.#drawn.keys()) this.#forget(image);
  }

  #onIntersection(changes: readonly IntersectionObserverEntry[]): void {
    for (const { target, isIntersecting } of changes) {
      const image = target as HTMLImageElement;
      const width = this.#drawn.get(image);
      if (isIntersecting) this.#near.add(image);
      else this.#near.delete(image);
      if (width !== undefined && this.#drawn.delete(image)) this.#drawn.set(image, width);
    }
    if (!this.#drawing) void this.#drawNear();
  }

  /** Chooses the next thumbnail to draw: the visible ones from the top down, and then the nearest. */
  #next(): { image: HTMLImageElement; width: number } | undefined {
    const view = this.#scroller.getBoundingClientRect();
    return [...this.#near]
      .map((image) => {
        const { top, bottom, left, width } = image.getBoundingClientRect();
        const away = Math.max(0, view.top - bottom, top - view.bottom);
        return { image, width: Math.min(MAX_WIDTH_PIXELS, width * devicePixelRatio), away, top, left };
      })
      .filter(({ image, width }) => width > (this.#drawn.get(image) ?? 0) * MAX_STRETCH)
      .sort((a, b) => a.away - b.away || a.top - b.top || a.left - b.left)[0];
  }

  async #drawNear(): Promise<void> {
    this.#drawing = true;
    for (let next = this.#next(); next; next = this.#next()) {
      const { image, width } = next;
      const slide = Number(image.dataset.slide);
      const layer = (this.#session.show.slides[slide]?.layers.length ?? 1) - 1;
      // A slide that cannot be drawn keeps its number and title, which is enough to go to it.
      const picture = await this.#pictures.draw(this.#session, { slide, layer }, width).catch(() => null);
      if (!image.isConnected && this.#near.size === 0) break;
      this.#forget(image);
      if (picture) image.src = URL.createObjectURL(picture);
      this.#drawn.set(image, width);
      for (const old of this.#drawn.keys()) if (this.#drawn.size > MAX_KEPT && !this.#near.has(old)) this.#forget(old);
    }
    this.#drawing = false;
    if (!this.#scroller.checkVisibility()) void this.#pictures.release();
  }

  #forget(image: HTMLImageElement): void {
    URL.revokeObjectURL(image.src);
    image.removeAttribute('src');
    this.#drawn.delete(image);
  }
}
