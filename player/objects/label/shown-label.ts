import { Box3, type Matrix4, Object3D, type Ray, Sphere, Vector2, Vector3 } from 'three';
import type { ItemId } from '../../../schema/show/show.ts';
import { HOME_VIEW } from '../../camera/space.ts';
import type { PlacedLabel } from '../../layout/labels.ts';
import type { Area } from '../../layout/parts.ts';
import type { SlideGeometry } from '../../protocol/session.ts';
import type { ContentFrame, Detail, ObjectContent, Posture, PostureFrame } from '../../scene/object-content.ts';
import type { Quad } from '../../scene/quad.ts';
import { type ChangingValues, lastResultOf } from '../changes/changing-values.ts';
import { clampedToOne, type Values } from '../changes/values.ts';
import type { Leader } from './leader.ts';
import type { Pin, Sighting } from './pin.ts';
import type { Plate } from './plate.ts';

export interface LabelParts {
  readonly plate: Plate;
  readonly leader: Leader;
  readonly pin: Pin;
  readonly values: ChangingValues;
  /** The size of an em, in heights of the slide. */
  readonly em: number;
  /** The top of the layer that adds the label. The labels of one layer and one object are seated together. */
  readonly layerTop: ItemId;
  /** The area that it keeps to while its object is in the place that the layout gave it. */
  readonly room: Area;
}

/** While its point is hidden, a label's plate and its line have these opacities. */
const [DIM_PLATE, DIM_LEADER] = [0.5, 0.35];

/** The content of a `<label>`. Its coordinates are in ems, from the plate's top left corner. `arrange.ts` places it. */
export class ShownLabel implements ObjectContent {
  readonly parts: LabelParts;
  readonly root: Object3D;
  readonly rest: Matrix4;
  readonly sphere = new Sphere(new Vector3(), 1);
  readonly anchor: Vector3;
  readonly animated = false;
  readonly quads: readonly Quad[];
  readonly lines: ObjectContent['lines'];
  #frame: ContentFrame | null = null;
  #pixels: Detail['pixels'];

  constructor(parts: LabelParts, { pixels }: Detail) {
    const { content } = parts.plate;
    [this.parts, this.#pixels] = [parts, pixels];
    ({ rest: this.rest, anchor: this.anchor, lines: this.lines } = content);
    this.root = new Object3D().add(parts.leader.root, content.root);
    this.quads = [...parts.leader.quads, ...(content.quads ?? [])];
  }

  readonly #postureOf = lastResultOf(
    ({ opacity }: Values): Posture => ({
      rest: this.rest,
      sphere: this.sphere,
      anchor: this.anchor,
      opacity: clampedToOne(opacity),
    }),
  );

  postureAt({ changes }: PostureFrame): Posture {
    return this.#postureOf(this.parts.values.at(changes));
  }

  update(frame: ContentFrame): void {
    this.#frame = frame;
  }

  /**
   * Puts the label in its area, and returns the matrix from its coordinates to eye space. It lies at the depth of its
   * point, and is scaled to look the same size at any depth.
   */
  place(area: PlacedLabel, point: Sighting, slide: SlideGeometry): Matrix4 {
    const { plate, leader, em } = this.parts;
    const { width, height } = plate.ems;
    const [across, up] = [(this.#pixels.width * slide.height) / slide.width, this.#pixels.height];
    const [x, y] = [Math.round(area.x * across) / across, Math.round(area.y * up) / up];
    const to = new Vector2(point.x - x, y - point.y).divideScalar(em * area.scale);
    // The line aims at the end of the plate that is nearer to the point, and starts where it leaves the plate.
    const inset = Math.min(width, height) / 2;
    const aim = new Vector2(Math.max(inset, Math.min(width - inset, to.x)), -height / 2);
    const outside = Math.max(Math.abs(to.x - aim.x) / inset, Math.abs(to.y - aim.y) / (height / 2), 1);
    leader.stretch(aim.lerp(to, 0.94 / outside), to);
    this.sphere.set(new Vector3(width / 2, 0, -height / 2), 0).radius = Math.hypot(to.x, to.y) + width + height;

    const [red = 1, green = 1, blue = 1, alpha = 1] = this.#frame?.tint ?? [];
    const tinted = (dim: number): ContentFrame['tint'] => [
      red,
      green,
      blue,
      alpha * point.presence * (1 - point.dimness * (1 - dim)),
    ];
    if (this.#frame) plate.content.update({ ...this.#frame, tint: tinted(DIM_PLATE) });
    for (const quad of leader.quads) quad.update({ tint: tinted(DIM_LEADER), rank: 0 });
    this.show(true);

    const metres = (slide.height * point.depth) / slide.distance;
    return HOME_VIEW.clone()
      .scale(new Vector3().setScalar(em * area.scale * metres))
      .setPosition((x - slide.width / slide.height / 2) * metres, (0.5 - y) * metres, -point.depth);
  }

  /** A label whose part is gone is neither drawn nor pressed. */
  show(on: boolean): void {
    this.root.visible = on;
    for (const quad of on ? this.quads.slice(1) : this.quads) quad.visible = on;
  }

  #plateBox(): Box3 {
    const { width, height } = this.parts.plate.ems;
    return new Box3(new Vector3(0, 0, -height), new Vector3(width, 0, 0)).applyMatrix4(this.root.matrixWorld);
  }

  /** A label is drawn over everything, so it counts as being at the eye. */
  pick(ray: Ray): Vector3 | null {
    return ray.intersectsBox(this.#plateBox().expandByScalar(1e-9)) ? ray.origin.clone() : null;
  }

  outline(): Vector3[] {
    const { min, max } = this.#plateBox();
    return [min, max];
  }

  async refine({ pixels }: Detail): Promise<void> {
    await this.parts.plate.content.refine?.({ pixels, zoom: 1 });
    this.#pixels = pixels;
  }

  dispose(): void {
    this.parts.plate.content.dispose();
    this.parts.leader.dispose();
  }
}
