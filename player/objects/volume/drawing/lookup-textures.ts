import {
  Data3DTexture,
  DataTexture,
  FloatType,
  LinearFilter,
  RedFormat,
  RGBAFormat,
  type Texture,
  Vector4,
} from 'three';
import { lastResultOf } from '../../changes/changing-values.ts';
import { hasBorder } from '../shaders/ray-shader.ts';
import { emptyDistances, showsWith } from '../shading/empty-space.ts';
import type { Shading, Transfer } from '../shading/shading.ts';
import { COLOR_CELLS, colorTable, SEGMENT_CELLS, segmentTable } from '../shading/tables.ts';
import type { VoxelTexture } from './voxel-texture.ts';

const SMOOTH = { minFilter: LinearFilter, magFilter: LinearFilter };

function refill(texture: DataTexture | Data3DTexture, data: Uint8Array | Float32Array): void {
  texture.image.data = data;
  texture.needsUpdate = true;
}

/** Holds the tables that one volume's rays read, and fills each again only when what it depends on has changed. */
export class LookupTextures {
  readonly #voxels: VoxelTexture;
  readonly #colors = Object.assign(new DataTexture(null, COLOR_CELLS, 1), SMOOTH);
  readonly #segments = Object.assign(
    new DataTexture(null, SEGMENT_CELLS, SEGMENT_CELLS, RGBAFormat, FloatType),
    SMOOTH,
    {
      internalFormat: 'RGBA16F',
    },
  );
  readonly #distances: Data3DTexture;

  constructor(voxels: VoxelTexture) {
    this.#voxels = voxels;
    this.#distances = Object.assign(new Data3DTexture(null, ...voxels.blocks.size), { format: RedFormat });
  }

  /** Returns the table of a transfer function's colours. */
  readonly colorsOf = lastResultOf((rows: Transfer['rows']): Float32Array => {
    const table = colorTable(rows);
    refill(
      this.#colors,
      Uint8Array.from(table, (level) => Math.round(255 * level)),
    );
    return table;
  });

  readonly #segmentsOf = lastResultOf(
    (colors: Float32Array, alpha: number, cutoff: number): Record<string, Vector4> => {
      const table = segmentTable(colors, alpha, cutoff);
      refill(this.#segments, table);
      return {
        firstSegment: new Vector4().fromArray(table),
        lastSegment: new Vector4().fromArray(table, table.length - 4),
      };
    },
  );

  #distancesFor: readonly unknown[] = [];

  /** Brings the tables up to date, and returns the uniforms that give them to the shader. */
  uniformsFor(shading: Shading): Record<string, Texture | Vector4> {
    const { renderer, technique, transfer, window, alpha, cutoff, level } = shading;
    const { blocks, isColored, stretch } = this.#voxels;
    const colors = transfer && this.colorsOf(transfer.rows);
    const limit = renderer === 'FixedFunction' ? cutoff : technique === 'isosurface' && level;
    const causes = [renderer, technique, colors, transfer?.scale, transfer?.offset, ...window, limit];
    if (technique !== 'slice' && causes.some((cause, index) => cause !== this.#distancesFor[index])) {
      const outside = hasBorder(shading) ? stretch[0] : null;
      refill(this.#distances, emptyDistances(blocks, window, showsWith(shading, colors, isColored), outside));
      this.#distancesFor = causes;
    }
    const isIntegrated = renderer === 'physical' && (technique === 'standard' || technique === 'light');
    return {
      colors: this.#colors,
      emptyDistances: this.#distances,
      ...(colors && isIntegrated && { segments: this.#segments, ...this.#segmentsOf(colors, alpha, cutoff) }),
    };
  }

  dispose(): void {
    for (const texture of [this.#colors, this.#segments, this.#distances]) texture.dispose();
  }
}
