import { LIMITS, type ModelBuilder } from '../../../model/model-builder.ts';
import { pixelsOfImage, readImage } from '../../inventor/syntax/image.ts';
import { numbersOf, stringsOf, type VrmlNode } from '../syntax/tree.ts';
import { alternativesOf, fileNameOf, openFirst } from '../syntax/urls.ts';
import { type Channels, channelsOf } from './channels.ts';

export interface Picture extends Channels {
  /** This is an index from `ModelBuilder.addPicture`. */
  readonly picture: number;
}

const EMBEDDED = 'a picture within the model';
/** A texture that cannot be read must leave the material's colour and opacity as they are. */
const UNKNOWN: Channels = { color: false, alpha: false };

/** Data that cannot be decoded becomes an empty picture, which is reported when it is loaded. */
function bytesOfDataUrl(url: string): Promise<Uint8Array<ArrayBuffer>> {
  return fetch(url).then(
    async (response) => new Uint8Array(await response.arrayBuffer()),
    () => new Uint8Array(),
  );
}

/** Registers the pictures of one file's texture nodes, each only once. */
export class PictureCache {
  readonly #builder: ModelBuilder;
  readonly #made = new Map<unknown, Picture | null>();

  constructor(builder: ModelBuilder) {
    this.#builder = builder;
  }

  /** Returns null if the node has no picture. */
  async of(node: VrmlNode): Promise<Picture | null> {
    const embedded = node.type === 'PixelTexture';
    if (!embedded && node.type !== 'ImageTexture') {
      const message = `The texture ${node.type.slice(0, 80)} is not supported. Its surfaces are drawn without it.`;
      this.#builder.warnUnsupported(node, message);
      return null;
    }
    const urls = alternativesOf(stringsOf(node, 'url'));
    const key = embedded ? numbersOf(node, 'image') : [node.file.url, ...urls].join('\n');
    if (!this.#made.has(key)) {
      if (this.#made.size >= LIMITS.pictures)
        throw this.#builder.tooLarge(`names more than ${LIMITS.pictures} pictures`);
      this.#made.set(key, embedded ? this.#pixelTexture(node) : await this.#imageTexture(node, urls));
    }
    return this.#made.get(key) ?? null;
  }

  #pixelTexture(node: VrmlNode): Picture | null {
    const numbers = numbersOf(node, 'image');
    const [width = 0, height = 0, channels = 0] = numbers;
    if (width * height === 0) return null;
    const whole = [width, height, channels].every((size) => Number.isInteger(size) && size > 0) && channels <= 4;
    let next = 0;
    const content =
      whole &&
      numbers.length >= 3 + width * height &&
      pixelsOfImage(
        readImage(
          () => numbers[next++] as number,
          numbers.length,
          () => null,
        ),
      );
    if (!content) {
      this.#builder.warnDamaged(node, 'The pixels of a PixelTexture do not fit its size, so it is skipped.');
      return null;
    }
    const picture = this.#builder.addPicture(EMBEDDED, node, { content, flipped: true });
    return { picture, color: channels >= 3, alpha: channels % 2 === 0 };
  }

  async #imageTexture(node: VrmlNode, urls: readonly string[]): Promise<Picture | null> {
    const builder = this.#builder;
    const names = urls.filter((url) => !/^data:/i.test(url));
    // A prototype's picture lies beside the file that uses it in VRML 97, but beside its own file in many programs.
    const found = await openFirst(names, new Set([builder.file, node.file]), builder);
    if (found) {
      return {
        picture: builder.addPicture(fileNameOf(found.url), node, { beside: found.beside }),
        ...channelsOf(found.bytes),
      };
    }
    const data = urls.find((url) => !names.includes(url));
    if (data) {
      const content = await bytesOfDataUrl(data);
      return { picture: builder.addPicture(EMBEDDED, node, { content }), ...channelsOf(content) };
    }
    return names[0] ? { picture: builder.addPicture(fileNameOf(names[0]), node), ...UNKNOWN } : null;
  }
}
