import { Group, type Matrix4, Sphere } from 'three';
import type { Color, ShowObject } from '../../schema/show/show.ts';
import type { Size } from '../../schema/show/size.ts';
import type { TimedObject } from '../timeline/moment.ts';
import type { Motion } from './motion.ts';
import type { ContentFrame, Detail, ObjectContent, Shape } from './object-content.ts';
import type { Tint } from './tint.ts';

const MOST_ZOOM = 16;
/** Pixels may be magnified by this factor before sharper ones are loaded. */
const MOST_MAGNIFICATION = 1.15;

/** The fields that are the same for every object in a frame. */
type SharedFrame = Pick<ContentFrame, 'look' | 'pointer' | 'running' | 'draft'>;
const PRESSED_BRIGHTNESS = 0.65;

function dimmed([red, green, blue, alpha]: Color, brightness: number): Color {
  return [red * brightness, green * brightness, blue * brightness, alpha];
}

/** One loaded object of a show: its content, with its motion and tint. The stage poses it for each frame. */
export class SceneObject {
  readonly object: ShowObject;
  readonly shape: Shape;
  readonly content: ObjectContent;
  /** The group's matrix goes from the content's coordinates to eye space. */
  readonly group = new Group();
  /** The bounding sphere in eye space, as last posed. */
  readonly sphere = new Sphere();
  /** Whether it was last posed over all other objects, as a timeout's objects and the words on a `full` slide are. */
  overlaid = false;
  readonly #motion: Motion;
  readonly #tint: Tint;
  #color: Color = [1, 1, 1, 1];
  #detail: Detail;
  #refining: Promise<void> | null = null;

  constructor(
    object: ShowObject,
    shape: Shape,
    content: ObjectContent,
    effects: { motion: Motion; tint: Tint },
    detail: Detail,
  ) {
    this.object = object;
    this.shape = shape;
    this.content = content;
    this.#motion = effects.motion;
    this.#tint = effects.tint;
    this.#detail = detail;
    this.group.matrixAutoUpdate = false;
    this.group.add(content.root);
  }

  /** Moves and tints the object for a moment in time. Returns true if it now looks any different. */
  pose(timed: TimedObject, view: Matrix4, shared: SharedFrame, rank: number): boolean {
    const { seconds, motionSeconds, pressed, overlaid = false } = timed;
    const matrix = this.#motion.at(motionSeconds, view);
    const tint = dimmed(this.#tint.at(seconds), pressed ? PRESSED_BRIGHTNESS : 1);
    this.overlaid = overlaid || this.content.onTop === true;
    const tinted = tint.some((value, channel) => value !== this.#color[channel]);
    const moved = !matrix.equals(this.group.matrix);
    this.#color = tint;
    this.group.visible = tint[3] > 0;
    this.group.matrix.copy(matrix);
    this.group.updateMatrixWorld(true);
    this.sphere.copy(this.content.sphere).applyMatrix4(matrix);
    const frame = { ...shared, motionSeconds, tint, rank };
    const played = this.content.playback?.follow(frame) ?? false;
    this.content.update(frame);
    return tinted || (this.group.visible && (moved || played || this.content.animated));
  }

  /**
   * Whether it needs antialiasing as last posed. Only upright quads do not, because their edges follow the rows and
   * columns of pixels.
   */
  get hasSlants(): boolean {
    const skews = [1, 2, 8, 10].map((index) => Math.abs(this.group.matrix.elements[index] ?? 0));
    return this.group.visible && (!this.content.quads || skews.some((skew) => skew > 1e-9));
  }

  /** How long its clock must run to show all of its fade, path and movie once. */
  get lengthSeconds(): number {
    const { fade, materialTiming } = this.object.placement;
    const fadeSeconds = materialTiming.offsetSeconds + (fade.at(-1)?.[0] ?? 0) / (materialTiming.multiplier || 1);
    return Math.max(
      ...[fadeSeconds, this.#motion.lengthSeconds, this.content.playback?.lengthSeconds ?? 0].filter(Number.isFinite),
    );
  }

  /** Whether the object will look and sound the same from this time on. */
  hasSettled({ seconds, motionSeconds }: TimedObject): boolean {
    // A movie that has faded out can still be heard, so it has not settled.
    if (this.content.playback?.settled === false) return false;
    const moving = this.content.animated || !this.#motion.hasSettled(motionSeconds);
    return this.#tint.hasSettled(seconds) && (!moving || !this.group.visible);
  }

  /** Loads sharper or coarser pixels if the last pose calls for them. Returns null if there is nothing to load. */
  refine(pixels: Size, slideDistance: number): Promise<void> | null {
    if (this.#refining || !this.content.refine) return this.#refining;
    const zoom = this.group.visible ? this.#zoom(slideDistance) : this.#detail.zoom;
    const held = this.#detail;
    if (zoom === held.zoom && pixels.width === held.pixels.width && pixels.height === held.pixels.height) return null;
    this.#detail = { pixels, zoom };
    // If this fails, the object keeps the pixels that it has.
    this.#refining = this.content
      .refine(this.#detail)
      .catch(() => undefined)
      .then(() => {
        this.#refining = null;
      });
    return this.#refining;
  }

  /** Returns how many times larger the object looks than at rest, rounded up to a power of two. */
  #zoom(slideDistance: number): number {
    const { rest, anchor } = this.content;
    const grown = this.group.matrix.getMaxScaleOnAxis() / rest.getMaxScaleOnAxis();
    const nearer = (anchor.y > 0 ? anchor.y : slideDistance) / -this.sphere.center.z;
    const zoom = 2 ** Math.ceil(Math.log2((grown * nearer) / MOST_MAGNIFICATION));
    return zoom > 1 ? Math.min(MOST_ZOOM, zoom) : 1;
  }

  dispose(): void {
    this.group.removeFromParent();
    this.content.playback?.leave();
    if (this.#refining) void this.#refining.then(() => this.content.dispose());
    else this.content.dispose();
  }
}
