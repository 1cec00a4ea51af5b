import { Matrix4, Vector3 } from 'three';
import type { TextureMap } from '../../../common/material.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import type { Matrix, Wrap } from '../../../model/state.ts';
import { type FbxDocument, type FbxObject, objectsOf, sourcesOf } from '../document/document.ts';
import { quaternionOf } from '../document/rotation.ts';
import { childOf, numbersIn, textIn } from '../syntax/records.ts';

type Bytes = Uint8Array<ArrayBuffer>;

/** These are two of the blend modes of a layered texture. */
const [MULTIPLY, REPLACE] = [2, 4];
/** A network of textures is searched for a picture through this many of them. */
const MAX_NETWORK_SIZE = 64;
const SWAP_UV = new Matrix4().set(0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1);

export const isTexture = ({ kind }: FbxObject): boolean => kind === 'Texture' || kind === 'LayeredTexture';
const inputsOf = ({ sources }: FbxObject): FbxObject[] => sources.map(({ object }) => object).filter(isTexture);

/** Returns the names by which a texture or a video knows its file, with the relative ones first. */
function fileNamesOf(object: FbxObject): string[] {
  const holders = [object, ...sourcesOf(object, 'Video')];
  const stated = ['RelativeFilename', 'FileName', 'Filename'].flatMap((name) =>
    holders.map(({ record }) => textIn(record, name)),
  );
  // The bitmap shaders of 3ds Max keep the name in a property.
  const ofShader = object.properties.names().filter((name) => /\|filename$/i.test(name));
  return [...stated, ...ofShader.map((name) => object.properties.text(name))].filter((name) =>
    /[^\\/.\s]$/.test(name.trim()),
  );
}

/** A text file has the bytes in base 64, in pieces that may each be padded. Damaged text gives a damaged picture. */
function contentOf({ record }: FbxObject): Bytes | null {
  const values = childOf(record, 'Content')?.values ?? [];
  const pieces = values.filter((value) => typeof value === 'string');
  let parts = values.filter((value) => value instanceof Uint8Array);
  try {
    for (const piece of pieces.join('').split(/=+/)) parts.push(bytesOfBase64(piece));
  } catch {
    parts = [new Uint8Array(1)];
  }
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let filled = 0;
  for (const part of parts) {
    whole.set(part, filled);
    filled += part.length;
  }
  return whole.length > 0 ? whole : null;
}

function bytesOfBase64(text: string): Uint8Array {
  const decoded = atob(text);
  return new Uint8Array(decoded.length).map((_, at) => decoded.charCodeAt(at));
}

function matrixOf({ properties, record }: FbxObject): Matrix | null {
  const vector = (name: string, fallback = 0): Vector3 =>
    new Vector3(...properties.vector(name, [fallback, fallback, fallback]));
  const about = (pivot: Vector3, change: Matrix4): Matrix4 =>
    new Matrix4().makeTranslation(pivot).multiply(change).multiply(new Matrix4().makeTranslation(pivot.negate()));
  const [translation, scaling] = [vector('Translation'), vector('Scaling', 1)];
  // Some writers give only these older fields.
  const [x = 0, y = 0] = numbersIn(record, 'ModelUVTranslation');
  const [width = 1, height = 1] = numbersIn(record, 'ModelUVScaling');
  if (!properties.has('Translation')) translation.set(x || 0, y || 0, 0);
  if (!properties.has('Scaling')) scaling.set(width || 1, height || 1, 1);
  const matrix = new Matrix4()
    .makeTranslation(translation)
    .multiply(
      about(
        vector('TextureRotationPivot'),
        new Matrix4().makeRotationFromQuaternion(quaternionOf(vector('Rotation').toArray())),
      ),
    )
    .multiply(about(vector('TextureScalingPivot'), new Matrix4().scale(scaling)));
  if (properties.number('UVSwap', 0)) matrix.multiply(SWAP_UV);
  return matrix.equals(new Matrix4()) ? null : matrix.toArray();
}

/** Finds the pictures of a file's textures, whether they are embedded or beside the file. */
export class Textures {
  /** These are the names of the sets of texture coordinates that some texture asks for. */
  readonly usedUvSets: ReadonlySet<string>;
  /** A picture that several videos share is embedded in only one of them, so it is also found by each of its names. */
  readonly #contents = new Map<FbxObject | string, Bytes>();
  readonly #builder: ModelBuilder;

  constructor(document: FbxDocument, builder: ModelBuilder) {
    this.#builder = builder;
    this.usedUvSets = new Set(objectsOf(document, 'Texture').map(({ properties }) => properties.text('UVSet')));
    for (const video of objectsOf(document, 'Video')) {
      const content = contentOf(video);
      if (content) for (const key of [video, ...fileNamesOf(video)]) this.#contents.set(key, content);
    }
  }

  #embedded(texture: FbxObject): Bytes | undefined {
    return [...sourcesOf(texture, 'Video'), ...fileNamesOf(texture)]
      .map((key) => this.#contents.get(key))
      .find(Boolean);
  }

  /** Returns the textures that have pictures, among this one and those that feed it. */
  #bitmapsIn(texture: FbxObject): { bitmaps: FbxObject[]; network: FbxObject[] } {
    const found = new Set([texture]);
    for (const each of found) for (const input of inputsOf(each)) if (found.size < MAX_NETWORK_SIZE) found.add(input);
    const network = [...found];
    return { bitmaps: network.filter((each) => fileNamesOf(each).length > 0 || this.#embedded(each)), network };
  }

  /** Returns a name that is the same for textures with the same picture. */
  pictureNameOf(texture: FbxObject): string {
    const [bitmap = texture] = this.#bitmapsIn(texture).bitmaps;
    return fileNamesOf(bitmap)[0] ?? bitmap.name;
  }

  /** `uvSets` has the names of the mesh's sets of texture coordinates. */
  mapOf(texture: FbxObject, uvSets: readonly string[]): TextureMap | null {
    const { bitmaps, network } = this.#bitmapsIn(texture);
    const [bitmap] = bitmaps;
    const { at } = texture.record;
    if (!bitmap) {
      this.#builder.warnUnsupported(at, 'A texture that is procedural, or names no picture, is left out.');
      return null;
    }
    // 3ds Max puts a plain selector in front of each bitmap shader.
    if (network.some((each) => each !== bitmap && !/^MULTIOUTPUT/.test(each.properties.text('3dsMax|MaxTexture')))) {
      this.#builder.warnUnsupported(at, 'A network of textures is drawn as its first picture alone.');
    }
    if (uvSets.length === 0) {
      this.#builder.warnUnsupported(at, 'A mesh without texture coordinates is drawn without its textures.');
      return null;
    }
    const { properties } = bitmap;
    const wrap = (name: string): Wrap => (properties.number(name, 0) === 1 ? 'CLAMP_TO_EDGE' : 'REPEAT');
    return {
      picture: this.#builder.addPicture(this.pictureNameOf(bitmap), bitmap.record.at, {
        content: this.#embedded(bitmap),
      }),
      wrap: [wrap('WrapModeU'), wrap('WrapModeV')],
      matrix: matrixOf(bitmap),
      texCoordSet: Math.max(0, uvSets.indexOf(properties.text('UVSet'))),
    };
  }

  /** Returns the layers of a texture that are to be multiplied together, of which there are at most `most`. */
  layersOf(texture: FbxObject, most: number): FbxObject[] {
    if (texture.kind !== 'LayeredTexture') return [texture];
    const [modes, alphas] = [numbersIn(texture.record, 'BlendModes'), numbersIn(texture.record, 'Alphas')];
    // The layers are listed from the bottom up, and one that replaces those below it hides them.
    const layers = inputsOf(texture)
      .map((layer, at) => ({ layer, mode: modes[at], alpha: alphas[at] ?? 1 }))
      .filter(({ alpha }) => alpha > 0);
    const shown = layers.slice(
      Math.max(
        0,
        layers.findLastIndex(({ mode, alpha }) => mode === REPLACE && alpha === 1),
      ),
    );
    const drawn = shown.filter(({ mode, alpha }, at) => at === 0 || (mode === MULTIPLY && alpha === 1)).slice(0, most);
    if (drawn.length < shown.length) {
      this.#builder.warnUnsupported(
        texture.record.at,
        'Layers of a texture that do not simply multiply the lowest one are left out.',
      );
    }
    return drawn.map(({ layer }) => layer);
  }
}
