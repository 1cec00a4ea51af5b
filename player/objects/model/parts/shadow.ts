/**
 * The soft shadow below a model. It is worked out from a few thousand points of the model's surface, so it costs the
 * same whatever the number of triangles, and follows the parts as they explode, fade and are cut away.
 */
import { type Box3, DataTexture, LinearFilter, Matrix4, type Quaternion, type Sphere, Vector3 } from 'three';
import type { Color } from '../../../../schema/show/show.ts';
import { Quad } from '../../../scene/quad.ts';
import { type Arrangement, opacityOf } from './arrangement.ts';
import type { ModelParts } from './model-parts.ts';
import type { Piece } from './piece.ts';
import { pointOf, type Sample, samplesOf } from './samples.ts';

export interface ShadowCaster {
  readonly arrangement: Arrangement;
  /** The sphere around the whole model, as it is exploded. */
  readonly sphere: Sphere;
  /** This turns the model's coordinates to those in which the ground is level, with Z up. */
  readonly upright: Quaternion;
}

const SAMPLE_COUNT = 4000;
const CELLS = 64;
/** The shadow reaches this many radii from the model's centre. */
const REACH = 1.35;
const DARKEST = 0.42;
/** What is near the ground gives a dark, tight shadow, and all the rest a wide, pale one. Heights are in radii. */
const LAYERS = [
  { height: 0.12, blurCells: 1, strength: 0.9 },
  { height: 1.1, blurCells: 3, strength: 0.42 },
];
/** A cloud of points has no area, and counts as having this many times the square of its radius. */
const CLOUD_AREA = 6;

/** Three passes of a box filter each way come close to a Gaussian blur. */
function blurred(cells: Float32Array, radius: number): Float32Array {
  let from = cells;
  for (let pass = 0; pass < 6; pass++) {
    const to = new Float32Array(from.length);
    // Each pass writes its rows as columns, so that the next one blurs the other way.
    for (let row = 0; row < CELLS; row++) {
      let sum = 0;
      for (let column = -radius; column < CELLS; column++) {
        if (column + radius < CELLS) sum += from[row * CELLS + column + radius] as number;
        if (column > radius) sum -= from[row * CELLS + column - radius - 1] as number;
        if (column >= 0) to[column * CELLS + row] = sum / (2 * radius + 1);
      }
    }
    from = to;
  }
  return from;
}

/** Shares an amount among the four cells around a point, so that the shadow moves smoothly. */
function spread(cells: Float32Array, x: number, y: number, amount: number): void {
  const [column, row] = [Math.floor(x), Math.floor(y)];
  if (!(column >= 0 && row >= 0 && column < CELLS - 1 && row < CELLS - 1)) return;
  for (let corner = 0; corner < 4; corner++) {
    const [right, up] = [corner & 1, corner >> 1];
    const share = (right ? x - column : 1 - x + column) * (up ? y - row : 1 - y + row);
    const at = (row + up) * CELLS + column + right;
    cells[at] = (cells[at] as number) + amount * share;
  }
}

export class Shadow {
  readonly quad = new Quad();
  readonly #parts: ModelParts;
  readonly #samples: readonly Sample[];
  readonly #sampleArea: number;
  readonly #pixels = new Uint8Array(4 * CELLS * CELLS);
  readonly #texture = new DataTexture(this.#pixels, CELLS, CELLS);
  #points: readonly Vector3[];

  /** `box` holds the model's subject. Splats have strays far outside it, which cast no shadow. */
  constructor(parts: ModelParts, box: Box3) {
    const { samples, area } = samplesOf(parts.pieces, parts.chosenBy([]), SAMPLE_COUNT);
    const isInBox = (sample: Sample): boolean =>
      box.containsPoint(pointOf(sample, parts.pieces[sample.piece] as Piece));
    [this.#parts, this.#samples, this.#sampleArea] = [parts, area > 0 ? samples : samples.filter(isInBox), area];
    this.#points = this.#pointsNow();
    Object.assign(this.#texture, { minFilter: LinearFilter, magFilter: LinearFilter });
    this.quad.show(this.#texture, 'premultiplied');
    this.quad.raycast = (): void => undefined;
    // It is drawn before the model's translucent parts.
    this.quad.renderOrder = -(2 ** 32);
  }

  #pointsNow(): Vector3[] {
    const { pieces } = this.#parts;
    const matrices = pieces.map((piece) => piece.matrix());
    return this.#samples.map((sample) => pointOf(sample, pieces[sample.piece] as Piece, matrices[sample.piece]));
  }

  /** Works the shadow out anew. With `hasMoved`, the model's animation has moved its surface since the last call. */
  cast({ arrangement, sphere: { center, radius }, upright }: ShadowCaster, hasMoved: boolean): void {
    if (hasMoved) this.#points = this.#pointsNow();
    const { explode, region } = arrangement;
    const shifts = this.#parts.pieces.map((_, piece) => this.#parts.offsetOf(piece, explode).sub(center));
    const opacities = this.#parts.pieces.map((_, piece) => opacityOf(arrangement, piece) ** 2);
    const level = this.#points.map((point, index) =>
      point
        .clone()
        .add(shifts[this.#samples[index]?.piece ?? 0] as Vector3)
        .applyQuaternion(upright)
        .divideScalar(radius),
    );
    // The samples miss the very lowest point, so the ground lies a little below them.
    const ground = level.reduce((lowest, { z }) => Math.min(lowest, z), 0) - 0.01;
    const cellsPerRadius = CELLS / (2 * REACH);
    const cover = (this.#sampleArea / radius ** 2 || CLOUD_AREA / SAMPLE_COUNT) * cellsPerRadius ** 2;
    const layers = LAYERS.map(({ height, blurCells, strength }) => {
      const cells = new Float32Array(CELLS * CELLS);
      for (const [index, { x, y, z }] of level.entries()) {
        if (region?.containsPoint(this.#points[index] as Vector3) === false) continue;
        const amount = (opacities[this.#samples[index]?.piece ?? 0] ?? 0) * Math.exp((ground - z) / height);
        spread(
          cells,
          (x + REACH) * cellsPerRadius - 0.5,
          (REACH - y) * cellsPerRadius - 0.5,
          amount * cover * strength,
        );
      }
      return blurred(cells, blurCells);
    });
    for (let at = 0; at < CELLS * CELLS; at++) {
      const density = layers.reduce((sum, cells) => sum + (cells[at] as number), 0);
      const fromEdge = Math.min(at % CELLS, at / CELLS, CELLS - 1 - (at % CELLS), CELLS - 1 - at / CELLS);
      this.#pixels[4 * at + 3] = 255 * DARKEST * (1 - Math.exp(-density)) * Math.max(0, Math.min(1, fromEdge / 6));
    }
    this.#texture.needsUpdate = true;
    // A quad lies in its own XZ plane, which is laid flat here.
    const flat = new Matrix4().set(2 * REACH, 0, 0, -REACH, 0, 0, 2 * REACH, -REACH, 0, -1, 0, ground, 0, 0, 0, 1);
    this.quad.matrix.compose(center, upright.clone().invert(), new Vector3().setScalar(radius)).multiply(flat);
    this.quad.updateMatrixWorld(true);
  }

  /** Fades the shadow with its model, and as the eye sinks to the level of the ground. */
  tint([, , , opacity]: Color): void {
    const { matrixWorld } = this.quad;
    const up = new Vector3(0, -1, 0).transformDirection(matrixWorld);
    const height = -new Vector3(0.5, 0, 0.5).applyMatrix4(matrixWorld).normalize().dot(up);
    this.quad.visible = height > 0;
    this.quad.update({ tint: [1, 1, 1, opacity * Math.min(1, height * 12)], rank: 0 });
  }

  dispose(): void {
    this.#texture.dispose();
    this.quad.release();
  }
}
