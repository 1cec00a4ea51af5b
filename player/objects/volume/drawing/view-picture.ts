import type { Texture, WebGLRenderTarget } from 'three';
import type { Size } from '../../../../schema/show/size.ts';
import type { Rectangle } from '../../../camera/framing.ts';
import { targetOfSize } from './offscreen.ts';
import type { Cast, RayCaster } from './ray-caster.ts';

/** What a picture shows. `area` is the part of the view that the volume can cover. */
export interface Subject {
  /** Two subjects with the same key look the same. */
  readonly key: string;
  readonly size: Size;
  readonly area: Rectangle;
  readonly cast: Cast;
}

/** The picture of a volume in one view. It may be coarse at first, and becomes exact a few rows at a time. */
export class ViewPicture {
  subject: Subject | null = null;
  /** These hold the depths of other objects and of the hull, by the names of their uniforms. */
  readonly depths = new Map<string, WebGLRenderTarget>();
  readonly #caster: RayCaster;
  #coarse: WebGLRenderTarget | null = null;
  #exact: WebGLRenderTarget | null = null;
  #exactRows = 0;

  constructor(caster: RayCaster) {
    this.#caster = caster;
  }

  get isExact(): boolean {
    return this.#exactRows >= (this.subject?.area.height ?? 0);
  }

  get texture(): Texture | null {
    return (this.isExact ? this.#exact : this.#coarse)?.texture ?? null;
  }

  begin(subject: Subject): void {
    [this.subject, this.#exactRows] = [subject, 0];
  }

  /** Casts the whole picture at a scale of its size. `uniforms` take the place of the subject's. */
  castCoarse(scale: number, uniforms: Cast['uniforms']): void {
    if (!this.subject) return;
    const { size, area, cast } = this.subject;
    const target = targetOfSize(
      this.#coarse,
      { width: Math.ceil(size.width * scale), height: Math.ceil(size.height * scale) },
      'color',
    );
    const [across, up] = [target.width / size.width, target.height / size.height];
    const [x, y] = [Math.floor(area.x * across), Math.floor(area.y * up)];
    const scaled = {
      x,
      y,
      width: Math.ceil((area.x + area.width) * across) - x,
      height: Math.ceil((area.y + area.height) * up) - y,
    };
    this.#caster.cast({ ...cast, uniforms: { ...cast.uniforms, ...uniforms } }, target, scaled, true);
    this.#coarse = target;
  }

  /** Casts the next rows of the exact picture, with about this many rays. */
  castExact(rays: number): void {
    if (!this.subject || this.isExact) return;
    const { size, area, cast } = this.subject;
    const height = Math.min(area.height - this.#exactRows, Math.ceil(rays / area.width));
    this.#exact = targetOfSize(this.#exact, size, 'color');
    this.#caster.cast(cast, this.#exact, { ...area, y: area.y + this.#exactRows, height }, this.#exactRows === 0);
    this.#exactRows += height;
  }

  dispose(): void {
    for (const target of [this.#coarse, this.#exact, ...this.depths.values()]) target?.dispose();
  }
}
