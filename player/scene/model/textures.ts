import * as three from 'three';
import { type Problem, problemOf, type SourcePosition } from '../../../schema/diagnostic.ts';
import type { FoundFile } from '../../contract.ts';
import type { PictureSource } from '../../formats/model/description.ts';
import type { Filter, Texture, Wrap } from '../../formats/model/state.ts';
import type { Size } from '../../formats/picture/pixels.ts';
import { type DecodedPicture, decodePicture } from '../decoder.ts';
import type { Files } from '../files.ts';

/** What software rendering takes, and every graphics card of this century. */
const LONGEST_SIDE = 8192;

/** The shader adds the border of the two modes that have one. */
const WRAPS: Record<Wrap, three.Wrapping> = {
  CLAMP: three.ClampToEdgeWrapping,
  CLAMP_TO_EDGE: three.ClampToEdgeWrapping,
  CLAMP_TO_BORDER: three.ClampToEdgeWrapping,
  REPEAT: three.RepeatWrapping,
  MIRROR: three.MirroredRepeatWrapping,
};

const FILTERS: Record<Filter, three.MinificationTextureFilter> = {
  NEAREST: three.NearestFilter,
  LINEAR: three.LinearFilter,
  NEAREST_MIPMAP_NEAREST: three.NearestMipmapNearestFilter,
  NEAREST_MIPMAP_LINEAR: three.NearestMipmapLinearFilter,
  LINEAR_MIPMAP_NEAREST: three.LinearMipmapNearestFilter,
  LINEAR_MIPMAP_LINEAR: three.LinearMipmapLinearFilter,
};

function textureSize({ width, height }: Size): Size {
  return { width: Math.min(width, LONGEST_SIDE), height: Math.min(height, LONGEST_SIDE) };
}

/** A model often names a picture by where it lay on its author's disk, so the bare name is tried too. */
function findPicture(name: string, model: FoundFile, files: Files): Promise<FoundFile> {
  const bareName = name.replace(/^.*[\\/]/, '');
  return files.find(name, model).catch((error: unknown) => {
    if (bareName === name) throw error;
    return files.find(bareName, model).catch(() => Promise.reject(error));
  });
}

/** One that cannot be loaded is reported, and null. */
export function loadPictures(
  sources: readonly PictureSource[],
  model: FoundFile,
  files: Files,
  report: (problem: Problem, at: SourcePosition) => void,
): Promise<(DecodedPicture | null)[]> {
  return Promise.all(
    sources.map(async ({ file, at }) => {
      try {
        const found = await findPicture(file, model, files);
        return await decodePicture(await files.read(found), found.path, textureSize);
      } catch (error) {
        const message = `Cannot load the texture ${file}`;
        report(problemOf(error, { code: 'texture-unreadable', message, advice: 'Check that the file is whole.' }), at);
        return null;
      }
    }),
  );
}

/** Owns a model's pictures and the textures made from them. */
export class Textures {
  readonly #pictures: readonly (DecodedPicture | null)[];
  readonly #made = new Map<string, three.Texture>();

  constructor(pictures: readonly (DecodedPicture | null)[]) {
    this.#pictures = pictures;
  }

  /** The bitmaps, kept against a lost context, and their copies with mipmaps on the graphics card. */
  get bytes(): number {
    const pixels = this.#pictures.reduce((sum, it) => sum + (it ? it.bitmap.width * it.bitmap.height : 0), 0);
    return Math.round(pixels * 4 * (1 + 4 / 3));
  }

  pictureOf(texture: Texture | null): DecodedPicture | null {
    return (texture && this.#pictures[texture.picture]) ?? null;
  }

  /** Top row first. */
  get(description: Texture): three.Texture {
    const { picture, wrap, minFilter, magFilter, anisotropy } = description;
    const key = [picture, WRAPS[wrap[0]], WRAPS[wrap[1]], minFilter, magFilter, anisotropy].join();
    const known = this.#made.get(key);
    if (known) return known;
    const texture = new three.Texture(this.pictureOf(description)?.bitmap);
    texture.wrapS = WRAPS[wrap[0]];
    texture.wrapT = WRAPS[wrap[1]];
    texture.minFilter = FILTERS[minFilter];
    texture.magFilter = magFilter === 'NEAREST' ? three.NearestFilter : three.LinearFilter;
    texture.generateMipmaps = minFilter.includes('MIPMAP');
    texture.anisotropy = anisotropy;
    texture.flipY = false;
    texture.needsUpdate = true;
    this.#made.set(key, texture);
    return texture;
  }

  dispose(): void {
    for (const texture of this.#made.values()) texture.dispose();
    for (const picture of this.#pictures) picture?.bitmap.close();
  }
}
