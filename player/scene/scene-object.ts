import { Group, type Matrix4, Sphere } from 'three';
import { isAttached } from '../../schema/show/items.ts';
import type { Color, ItemId, ShowObject } from '../../schema/show/show.ts';
import type { Size } from '../../schema/show/size.ts';
import { HOME_VIEW } from '../camera/space.ts';
import type { Orbit } from '../protocol/snapshot.ts';
import type { TimedObject } from '../timeline/moment.ts';
import type { Motion } from './motion.ts';
import type { ContentFrame, Detail, ObjectContent, Posture, PostureFrame, Shape } from './object-content.ts';
import type { Tint } from './tint.ts';

const MOST_ZOOM = 16;
/** Pixels may be magnified by this factor before sharper ones are loaded. */
const MOST_MAGNIFICATION = 1.15;

/** The fields that are the same for every object in a frame. */
interface SharedFrame
  extends Pick<ContentFrame, 'look' | 'pointer' | 'running' | 'draft'>,
    Pick<PostureFrame, 'changes'> {
  readonly orbits?: Readonly<Record<ItemId, Orbit>>;
}

export const PRESSED_BRIGHTNESS = 0.65;

function dimmed([red, green, blue, alpha]: Color, brightness: number, opacity: number): Color {
  return [red * brightness, green * brightness, blue * brightness, alpha * opacity];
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
  /** This holds all of it, in eye space. It is larger than `sphere` for a model with a `focus`. */
  readonly extent = new Sphere();
  /** The posture in which it was last posed. */
  posture: Posture;
  /** Whether it was last posed over all other objects, as a timeout's objects are. */
  overlaid = false;
  /** This rises whenever posing makes it look different. It stays the same while the clocks stand still. */
  version = 0;
  #motionSeconds = 0;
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
    this.posture = content;
    this.#detail = detail;
    this.group.matrixAutoUpdate = false;
    this.group.add(content.root);
  }

  /** Moves and tints the object for a moment in time. Returns true if it now looks any different. */
  pose(timed: TimedObject, view: Matrix4, shared: SharedFrame, rank: number): boolean {
    const { seconds, motionSeconds, pressed, pressedParts, variables, overlaid = false } = timed;
    const { object, content } = this;
    const before = this.posture;
    const posture: Posture =
      content.postureAt?.({
        changes: shared.changes,
        orbit: shared.orbits?.[object.id],
        pressedParts,
        variables,
        adjustment: shared.look.volumes?.[object.id],
      }) ?? content;
    this.posture = posture;
    // What is attached to another object stays where it is until that one has been posed.
    const matrix = isAttached(object) ? this.group.matrix : this.#motion.at(motionSeconds, view, posture);
    const opacity = posture.opacity ?? object.placement.opacity ?? 1;
    const tint = dimmed(this.#tint.at(seconds), pressed ? PRESSED_BRIGHTNESS : 1, opacity);
    this.overlaid = overlaid;
    const tinted = tint.some((value, channel) => value !== this.#color[channel]);
    const moved = posture !== before || !matrix.equals(this.group.matrix);
    this.#color = tint;
    this.group.visible = tint[3] > 0;
    this.moveTo(matrix);
    const frame = { ...shared, motionSeconds, variables, tint, rank, view: object.placement.hud ? HOME_VIEW : view };
    const played = this.content.playback?.follow(frame) ?? false;
    this.content.update(frame);
    if (tinted || moved || played || (content.animated && motionSeconds !== this.#motionSeconds)) this.version++;
    this.#motionSeconds = motionSeconds;
    return tinted || (this.group.visible && (moved || played || content.animated));
  }

  /** Sets the matrix from the content's coordinates to eye space. */
  moveTo(matrix: Matrix4): void {
    const { sphere, extent = sphere } = this.posture;
    this.group.matrix.copy(matrix);
    this.group.updateMatrixWorld(true);
    this.sphere.copy(sphere).applyMatrix4(matrix);
    this.extent.copy(extent).applyMatrix4(matrix);
  }

  /** Its opacity as last posed. */
  get opacity(): number {
    return this.#color[3];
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
  hasSettled({ seconds, motionSeconds, variables }: TimedObject): boolean {
    // A movie that has faded out can still be heard, so it has not settled.
    if (this.content.playback?.settled === false || variables?.end) return false;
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
