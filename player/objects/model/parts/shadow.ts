/**
 * The soft shadow below a model. It is worked out from a few thousand points of the model's surface, so it costs the
 * same whatever the number of triangles, and follows the parts as they explode, fade and are cut away.
 */
import {
  Box2,
  type Box3,
  DataTexture,
  LinearFilter,
  Matrix4,
  type Quaternion,
  type Sphere,
  Vector2,
  Vector3,
} from 'three';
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

const SAMPLE_COUNT = 2000;
const CELLS = 48;
/** The shadow reaches this many radii from the model's centre. */
const REACH = 1.35;
const CELLS_PER_RADIUS = CELLS / (2 * REACH);
const DARKEST = 0.44;
/** The faintest rim of the shadow is left out. It could hardly be seen, and would double the area to draw. */
const FAINTEST = 0.015;
/** What is near the ground gives a dark, tight shadow, and all the rest a wide, pale one. Heights are in radii. */
const LAYERS = [
  { height: 0.12, blurCells: 1, strength: 0.9 },
  { height: 1.1, blurCells: 2, strength: 0.42 },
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
  const column = Math.floor(x);
  const row = Math.floor(y);
  if (!(column >= 0 && row >= 0 && column < CELLS - 1 && row < CELLS - 1)) return;
  for (let corner = 0; corner < 4; corner++) {
    const right = corner & 1;
    const up = corner >> 1;
    const share = (right ? x - column : 1 - x + column) * (up ? y - row : 1 - y + row);
    const at = (row + up) * CELLS + column + right;
    cells[at] = (cells[at] as number) + amount * share;
  }
}

/** `level` holds x, y, z and the opacity of each sample, in radii from the model's centre. */
function densityOf(level: Float32Array, ground: number, cover: number, layer: (typeof LAYERS)[number]): Float32Array {
  const cells = new Float32Array(CELLS * CELLS);
  for (let at = 0; at < level.length; at += 4) {
    const amount = (level[at + 3] as number) * Math.exp((ground - (level[at + 2] as number)) / layer.height);
    const x = (REACH + (level[at] as number)) * CELLS_PER_RADIUS - 0.5;
    const y = (REACH - (level[at + 1] as number)) * CELLS_PER_RADIUS - 0.5;
    spread(cells, x, y, amount * cover * layer.strength);
  }
  return blurred(cells, layer.blurCells);
}

export class Shadow {
  readonly quad = new Quad();
  readonly #parts: ModelParts;
  readonly #samples: readonly Sample[];
  readonly #sampleArea: number;
  readonly #pixels = new Uint8Array(4 * CELLS * CELLS);
  readonly #texture = new DataTexture(this.#pixels, CELLS, CELLS);
  readonly #level: Float32Array;
  #points: readonly Vector3[];

  /** `box` holds the model's subject. Splats have strays far outside it, which cast no shadow. */
  constructor(parts: ModelParts, box: Box3) {
    const { samples, area } = samplesOf(parts.pieces, parts.chosenBy([]), SAMPLE_COUNT);
    const isInBox = (sample: Sample): boolean =>
      box.containsPoint(pointOf(sample, parts.pieces[sample.piece] as Piece));
    [this.#parts, this.#samples, this.#sampleArea] = [parts, area > 0 ? samples : samples.filter(isInBox), area];
    [this.#points, this.#level] = [this.#pointsNow(), new Float32Array(4 * this.#samples.length)];
    Object.assign(this.#texture, { minFilter: LinearFilter, magFilter: LinearFilter });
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
    const [level, each] = [this.#level, new Vector3()];
    // The samples miss the very lowest point, so the ground lies a little below them.
    let ground = 0;
    for (let index = 0; index < this.#samples.length; index++) {
      const point = this.#points[index] as Vector3;
      const { piece } = this.#samples[index] as Sample;
      each
        .addVectors(point, shifts[piece] as Vector3)
        .applyQuaternion(upright)
        .divideScalar(radius)
        .toArray(level, 4 * index);
      level[4 * index + 3] = region?.containsPoint(point) === false ? 0 : (opacities[piece] as number);
      ground = Math.min(ground, each.z - 0.01);
    }
    const cover = (this.#sampleArea / radius ** 2 || CLOUD_AREA / SAMPLE_COUNT) * CELLS_PER_RADIUS ** 2;
    const [near, far] = LAYERS.map((layer) => densityOf(level, ground, cover, layer)) as [Float32Array, Float32Array];
    const dark = new Box2();
    const cell = new Vector2();
    for (let at = 0; at < CELLS * CELLS; at++) {
      const density = (near[at] as number) + (far[at] as number);
      const fromEdge = Math.min(at % CELLS, at / CELLS, CELLS - 1 - (at % CELLS), CELLS - 1 - at / CELLS);
      this.#pixels[4 * at + 3] =
        255 * Math.max(0, DARKEST * (1 - Math.exp(-density)) * Math.min(1, fromEdge / 5) - FAINTEST);
      if (this.#pixels[4 * at + 3]) dark.expandByPoint(cell.set(at % CELLS, CELLS - 1 - Math.floor(at / CELLS)));
    }
    // The quad covers only the cells that are dark, since each of its pixels is costly without a graphics card.
    const [x0, y0, x1, y1] = (
      dark.isEmpty() ? [0, 0, 1, 1] : [dark.min.x - 0.5, dark.min.y - 0.5, dark.max.x + 1.5, dark.max.y + 1.5]
    ).map((cells) => cells / CELLS) as [number, number, number, number];
    this.quad.show(this.#texture, 'premultiplied', [x0, y0, x1, y1]);
    const part = new Matrix4().makeScale(x1 - x0, 1, y1 - y0).setPosition(x0, 0, y0);
    this.#texture.needsUpdate = true;
    // A quad lies in its own XZ plane, which is laid flat here.
    const flat = new Matrix4().set(2 * REACH, 0, 0, -REACH, 0, 0, 2 * REACH, -REACH, 0, -1, 0, ground, 0, 0, 0, 1);
    this.quad.matrix
      .compose(center, upright.clone().invert(), new Vector3().setScalar(radius))
      .multiply(flat)
      .multiply(part);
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
