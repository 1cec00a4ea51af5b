import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  RedIntegerFormat,
  RGBAIntegerFormat,
  UnsignedIntType,
} from 'three';
import { type Splats, TEXTURE_WIDTH } from '../../../formats/geometry/splats.ts';

const QUAD_CORNERS = [0, 1, 2, 2, 1, 3];

/** Returns a texture of whole rows of 32-bit words. An empty list gives one row of zeros. */
export function tableOf(words: Uint32Array, wordsPerTexel: 1 | 4): DataTexture {
  const rowWords = TEXTURE_WIDTH * wordsPerTexel;
  const rows = words.length > 0 ? words : new Uint32Array(rowWords);
  const format = wordsPerTexel === 1 ? RedIntegerFormat : RGBAIntegerFormat;
  const texture = new DataTexture(rows, TEXTURE_WIDTH, rows.length / rowWords, format, UnsignedIntType);
  texture.needsUpdate = true;
  return texture;
}

/** Owns the textures and the quads of a model's splats, which all its instances share. */
export class SplatBuffers {
  readonly splats: Splats;
  readonly words: DataTexture;
  readonly harmonics: DataTexture;
  /** This has indices and no attributes. Unlike instances of one quad, it can be flushed in batches. */
  readonly quads = new BufferGeometry();
  /** This counts one copy in the page and one on the graphics card. */
  readonly bytes: number;

  constructor(splats: Splats) {
    const indices = new Uint32Array(splats.count * 6);
    for (let at = 0; at < indices.length; at++) indices[at] = Math.floor(at / 6) * 4 + (QUAD_CORNERS[at % 6] as number);
    this.splats = splats;
    this.words = tableOf(splats.words, 4);
    this.harmonics = tableOf(new Uint32Array(splats.harmonics.buffer), 4);
    this.quads.setIndex(new BufferAttribute(indices, 1));
    this.bytes = 2 * (indices.byteLength + splats.words.byteLength + splats.harmonics.byteLength);
  }

  dispose(): void {
    for (const each of [this.words, this.harmonics, this.quads]) each.dispose();
  }
}
