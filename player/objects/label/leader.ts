import { Group, Matrix4, type Vector2 } from 'three';
import type { Color } from '../../../schema/show/show.ts';
import type { Lease } from '../../scene/cache.ts';
import type { LoadContext } from '../../scene/object-content.ts';
import { Quad } from '../../scene/quad.ts';
import { type UploadedTexture, uploadBitmap } from '../../scene/texture.ts';
import { cssColor } from '../text/raster.ts';

/** The picture holds a dot in its left half and a stretch of line in its right half. Each half is this many pixels wide. */
const CELL = 32;
/** The quads of the line and the dot are this wide, in ems. Some of that is the edge, and some is clear. */
const [LINE_WIDTH, DOT_WIDTH] = [0.3, 0.72];

function draw([color, edge]: readonly [Color, Color]): ImageBitmap {
  const canvas = new OffscreenCanvas(2 * CELL, CELL);
  const context = canvas.getContext('2d', { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  const layers = [
    { paint: edge, alpha: 0.7, dot: 0.42, line: 0.33 },
    { paint: color, alpha: 1, dot: 0.29, line: 0.15 },
  ];
  for (const { paint, alpha, dot, line } of layers) {
    Object.assign(context, { fillStyle: cssColor(paint), globalAlpha: alpha });
    context.beginPath();
    context.arc(CELL / 2, CELL / 2, CELL * dot, 0, 2 * Math.PI);
    context.rect(CELL * 1.25, CELL * (0.5 - line), CELL * 0.75, 2 * CELL * line);
    context.fill();
  }
  return canvas.transferToImageBitmap();
}

/** The line from a label to its point, which ends in a dot. Both have a contrasting edge, so they show on anything. */
export class Leader {
  /** A group of its own, with a lower order than any object's, puts every line under every label's plate. */
  readonly root = Object.assign(new Group(), { renderOrder: -1 });
  readonly quads = [new Quad(), new Quad()] as const;
  readonly #lease: Lease<UploadedTexture>;

  static async load(colors: readonly [Color, Color], { cache, renderer }: LoadContext): Promise<Leader> {
    return new Leader(await cache.lease(`leader ${colors}`, async () => uploadBitmap(renderer, draw(colors))));
  }

  constructor(lease: Lease<UploadedTexture>) {
    this.#lease = lease;
    const [line, dot] = this.quads;
    line.show(lease.value.texture, 'premultiplied', [0.8, 0, 0.9, 1]);
    dot.show(lease.value.texture, 'premultiplied', [0, 0, 0.5, 1]);
    dot.renderOrder = 1;
    this.root.add(line, dot);
  }

  /** The points are in the label's own plane, in ems with y up. */
  stretch(from: Vector2, to: Vector2): void {
    const [line, dot] = this.quads;
    const along = to.clone().sub(from);
    const across = along.clone().set(-along.y, along.x).setLength(LINE_WIDTH);
    line.visible = along.lengthSq() > 1e-6;
    line.matrix.set(
      along.x,
      0,
      across.x,
      from.x - across.x / 2,
      0,
      1,
      0,
      0,
      along.y,
      0,
      across.y,
      from.y - across.y / 2,
      0,
      0,
      0,
      1,
    );
    dot.matrix.copy(
      new Matrix4().makeScale(DOT_WIDTH, 1, DOT_WIDTH).setPosition(to.x - DOT_WIDTH / 2, 0, to.y - DOT_WIDTH / 2),
    );
  }

  dispose(): void {
    for (const quad of this.quads) quad.release();
    this.#lease.release();
  }
}
