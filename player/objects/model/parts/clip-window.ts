import { Box2, type Camera, type Object3D, type Ray, Vector2, type Vector3, Vector4, type WebGLRenderer } from 'three';

/** A rectangle that faces the screen. Its sides are measured from `center`, which is a point of the model. */
export interface WindowShape {
  readonly center: Vector3;
  /** This is in metres, to the right and up. */
  readonly sides: Box2;
}

/**
 * Cuts off whatever a model would draw outside a window, when a focus or a zoom makes it larger than its place. The
 * window lies at the depth of the model's centre, so each eye looks through it as through a real one.
 */
export class ClipWindow {
  shape: WindowShape | null = null;
  readonly #root: Object3D;
  readonly #hooked = new WeakSet<Object3D>();

  constructor(root: Object3D) {
    this.#root = root;
  }

  /** Call this after each update of the model, which may have added objects. */
  apply(): void {
    if (!this.shape) return;
    this.#root.traverse((object) => {
      if (!('material' in object) || this.#hooked.has(object)) return;
      this.#hooked.add(object);
      const before = object.onBeforeRender;
      object.onBeforeRender = (...args): void => {
        before.apply(object, args);
        this.#clip(args[0], args[2]);
      };
      // The scene renderer always keeps the scissor equal to the viewport.
      object.onAfterRender = (renderer): void => renderer.state.scissor(renderer.getCurrentViewport(new Vector4()));
    });
  }

  /** Returns how far within the window a ray in eye space passes, in metres. That is negative outside it. */
  marginOf({ origin, direction }: Ray): number {
    if (!this.shape) return Infinity;
    const { min, max } = this.shape.sides;
    const center = this.shape.center.clone().applyMatrix4(this.#root.matrixWorld);
    const { x, y } = origin
      .clone()
      .addScaledVector(direction, (center.z - origin.z) / direction.z)
      .sub(center);
    return Math.min(x - min.x, max.x - x, y - min.y, max.y - y);
  }

  #clip(renderer: WebGLRenderer, camera: Camera): void {
    if (!this.shape) return;
    const { min, max } = this.shape.sides;
    const center = this.shape.center
      .clone()
      .applyMatrix4(this.#root.matrixWorld)
      .applyMatrix4(camera.matrixWorldInverse);
    const corners = [min.x, max.x].flatMap((x) =>
      [min.y, max.y].map((y) =>
        new Vector4(center.x + x, center.y + y, center.z, 1).applyMatrix4(camera.projectionMatrix),
      ),
    );
    // On a screen at the side of a room, part of the window may lie behind the eye. That part reaches the screen's edge.
    const seen = corners.map(({ x, y, w }) => new Vector2(x, y).divideScalar(2 * Math.max(w, 1e-9)).addScalar(0.5));
    const { x, y, width, height } = renderer.getCurrentViewport(new Vector4());
    const box = new Box2().setFromPoints(corners.some(({ w }) => w > 0) ? seen : [new Vector2()]);
    const [from, to] = [box.min, box.max].map((corner) =>
      corner.clampScalar(0, 1).multiply(new Vector2(width, height)).round(),
    ) as [Vector2, Vector2];
    renderer.state.scissor(new Vector4(x + from.x, y + from.y, to.x - from.x, to.y - from.y));
  }
}
