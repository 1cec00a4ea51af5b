import * as three from 'three';
import type { FilePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import { type Problem, problemOf } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Size } from '../../../../schema/show/size.ts';
import type { PictureSource } from '../../../formats/model/description.ts';
import type { Filter, Texture, Wrap } from '../../../formats/model/state.ts';
import type { Files } from '../../../scene/files.ts';
import { type DecodedPicture, decodePicture } from '../../../workers/decoder.ts';

/** The largest texture size that software rendering and all current graphics cards support. */
const MAX_TEXTURE_SIDE = 8192;

const AS_STORED = { premultiplyAlpha: 'none', colorSpaceConversion: 'none' } as const;

/** `CLAMP` and `CLAMP_TO_BORDER` also have a border colour, which the fragment shader adds. */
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
  return { width: Math.min(width, MAX_TEXTURE_SIDE), height: Math.min(height, MAX_TEXTURE_SIDE) };
}

/** Colour profiles are ignored, because a texture may hold normals or other data, and glTF forbids applying them. */
async function loadPicture({ file, beside, content }: PictureSource, files: Files): Promise<DecodedPicture> {
  if (content instanceof Uint8Array)
    return decodePicture(content.slice().buffer, file, textureSize, { asStored: true });
  if (!content) {
    const found = await files.find(file, beside);
    const options = { asStored: true, links: { file: found, files } };
    const picture = await decodePicture(await files.read(found), found.path, textureSize, options);
    files.onLoaded?.(found);
    return picture;
  }
  const { data, width, height } = content;
  const { width: resizeWidth, height: resizeHeight } = textureSize(content);
  const bitmap = await createImageBitmap(new ImageData(data, width, height), {
    ...AS_STORED,
    resizeWidth,
    resizeHeight,
  });
  let opaque = true;
  for (let alpha = 3; alpha < data.length && opaque; alpha += 4) opaque = data[alpha] === 255;
  return { width, height, bitmap, opaque };
}

/** Loads a model's pictures. A picture that cannot be loaded is reported, and is null in the result. */
export function loadPictures(
  sources: readonly PictureSource[],
  files: Files,
  report: (problem: Problem, at: FilePosition) => void,
): Promise<(DecodedPicture | null)[]> {
  return Promise.all(
    sources.map(async (source) => {
      try {
        const picture = await loadPicture(source, files);
        for (const note of picture.notes ?? []) report(note, source.at);
        if (!source.flipped) return picture;
        const bitmap = await createImageBitmap(picture.bitmap, { ...AS_STORED, imageOrientation: 'flipY' });
        picture.bitmap.close();
        return { ...picture, bitmap };
      } catch (error) {
        const message = `Cannot load the texture ${source.file}`;
        report(
          problemOf(error, { code: 'texture-unreadable', message, advice: 'Check that the file is whole.' }),
          source.at,
        );
        return null;
      }
    }),
  );
}

/** Owns a model's pictures and the three.js textures made from them, which all its instances share. */
export class Textures {
  readonly #pictures: readonly (DecodedPicture | null)[];
  readonly #textures = new Map<string, three.Texture>();

  constructor(pictures: readonly (DecodedPicture | null)[]) {
    this.#pictures = pictures;
  }

  /**
   * Counts the bitmaps, which are kept in case the context is lost, and their mipmapped copies on the graphics card.
   */
  get bytes(): number {
    const pixels = this.#pictures.reduce((sum, it) => sum + (it ? it.bitmap.width * it.bitmap.height : 0), 0);
    return Math.round(pixels * 4 * (1 + 4 / 3));
  }

  pictureOf(texture: Texture | null): DecodedPicture | null {
    const picture = (texture && this.#pictures[texture.picture]) ?? null;
    const side = picture?.bitmap.width;
    const isSquare = (face: number): boolean =>
      this.#pictures[face]?.bitmap.width === side && this.#pictures[face]?.bitmap.height === side;
    return texture?.faces?.every(isSquare) === false ? null : picture;
  }

  /** Returns the three.js texture, making it on first use. Its rows are stored top row first. */
  get(description: Texture): three.Texture {
    const { picture, faces, wrap, minFilter, magFilter, anisotropy } = description;
    const key = [picture, faces, WRAPS[wrap[0]], WRAPS[wrap[1]], minFilter, magFilter, anisotropy].join();
    const known = this.#textures.get(key);
    if (known) return known;
    const texture = faces
      ? new three.CubeTexture(faces.map((face) => this.#pictures[face]?.bitmap))
      : new three.Texture(this.pictureOf(description)?.bitmap);
    texture.wrapS = WRAPS[wrap[0]];
    texture.wrapT = WRAPS[wrap[1]];
    texture.minFilter = FILTERS[minFilter];
    texture.magFilter = magFilter === 'NEAREST' ? three.NearestFilter : three.LinearFilter;
    texture.generateMipmaps = minFilter.includes('MIPMAP');
    texture.anisotropy = anisotropy;
    texture.flipY = false;
    texture.needsUpdate = true;
    this.#textures.set(key, texture);
    return texture;
  }

  dispose(): void {
    for (const texture of this.#textures.values()) texture.dispose();
    for (const picture of this.#pictures) picture?.bitmap.close();
  }
}
