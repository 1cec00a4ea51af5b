/** Sorts splats from back to front. Each frame is sorted before it is drawn, so a still is the same however it is reached. */
import type { Sphere, Vector3 } from 'three';

/** A counting sort with this many depths tells splats apart that differ by a 30,000th of the subject's radius. */
const DEPTHS = 2 ** 18;

export class DepthSorter {
  readonly #centers: Float32Array;
  readonly #sphere: Sphere;
  readonly #depths: Uint32Array;
  readonly #starts = new Uint32Array(DEPTHS + 1);

  /** `sphere` encloses the subject, where depths are told apart most finely. Any splat may lie outside it. */
  constructor(centers: Float32Array, sphere: Sphere) {
    this.#centers = centers;
    this.#sphere = sphere;
    this.#depths = new Uint32Array(centers.length / 3);
  }

  /** Fills `order` with the splats' indices, starting with the one that is farthest along the unit vector `forwards`. */
  sort(forwards: Vector3, order: Uint32Array): void {
    const [centers, depths, starts] = [this.#centers, this.#depths, this.#starts.fill(0)];
    const { x, y, z } = forwards;
    const [middle, radius] = [this.#sphere.center.dot(forwards), this.#sphere.radius];
    for (let splat = 0, at = 0; splat < depths.length; splat++, at += 3) {
      const beyond =
        x * (centers[at] as number) + y * (centers[at + 1] as number) + z * (centers[at + 2] as number) - middle;
      // This squeezes all distances into the range from −1 to 1, so a distant background costs the subject no precision.
      const squeezed = beyond / (Math.abs(beyond) + radius);
      const depth = ((1 - squeezed) * ((DEPTHS - 1) / 2)) | 0;
      depths[splat] = depth;
      (starts[depth + 1] as number)++;
    }
    for (let depth = 1; depth < DEPTHS; depth++) (starts[depth] as number) += starts[depth - 1] as number;
    for (let splat = 0; splat < depths.length; splat++) order[(starts[depths[splat] as number] as number)++] = splat;
  }
}
