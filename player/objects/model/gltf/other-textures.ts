/** glTF allows only the pictures that browsers decode, but converters often keep a model's TGA, TIFF or HEIC files. */
import { Loader } from 'three';
import { fileOfUri } from '../../../formats/readers/gltf/uri.ts';
import type { FoundFile } from '../../../protocol/files.ts';
import type { ModelContext } from '../graph/loaded-model.ts';
import { loadPictures } from '../graph/textures.ts';

export const OTHER_PICTURES = /\.(hei[cf]|hif|tiff?|btf|tf8|tga|dds|sgi|rgba?)$/i;

/** This gives `GLTFLoader` a picture from the player's own decoders, and reports one that they cannot read. */
export class OtherTextureLoader extends Loader<ImageBitmap> {
  readonly isImageBitmapLoader = true;
  readonly #model: FoundFile;
  readonly #found: ReadonlyMap<string, string>;
  readonly #context: ModelContext;

  /** `found` has the URI of each file that exists. The others have been reported already. */
  constructor(model: FoundFile, found: ReadonlyMap<string, string>, context: ModelContext) {
    super();
    [this.#model, this.#found, this.#context] = [model, found, context];
  }

  override load(
    uri: string,
    onLoad: (bitmap: ImageBitmap) => void,
    _?: unknown,
    onError?: (error: unknown) => void,
  ): void {
    const [beside, { files, report }] = [this.#model, this.#context];
    const source = { file: fileOfUri(uri) ?? uri, at: { file: beside.path, line: 1, column: 1 }, beside };
    void loadPictures(this.#found.has(uri) ? [source] : [], files, report).then(([picture]) =>
      picture ? onLoad(picture.bitmap) : onError?.(uri),
    );
  }
}
