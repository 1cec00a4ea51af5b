/** Decodes pictures and models away from the page's thread. */

import type { Size } from '../../schema/show/size.ts';
import type { Copies } from '../formats/copies/copies.ts';
import type { UnpackedGltf } from '../formats/gltf/unpack.ts';
import type { ModelDescription, ModelFile } from '../formats/model/description.ts';
import { identifyPicture } from '../formats/picture/identify.ts';
import type { Simplifiable, SimplifiedLevel } from '../formats/simplify.ts';
import { DecoderQueue } from './decoder-queue.ts';
import { reductionOf } from './jpeg.ts';
import type { PageServices } from './models.ts';
import { openSvg } from './svg.ts';

/** `width` and `height` are the natural, upright size, whatever the bitmap's. */
export interface DecodedPicture extends Size {
  /** Top row first, not premultiplied, with the colour values that the file stores. The caller closes it. */
  readonly bitmap: ImageBitmap;
  /** No pixel is translucent. */
  readonly opaque: boolean;
}

const pictureQueues = [new DecoderQueue(), new DecoderQueue()];
/** Apart from the pictures, so that a large model holds none of them up. */
const modelQueue = new DecoderQueue();
const simplifyingQueue = new DecoderQueue();

function wholePixels({ width, height }: Size, most: Size = { width, height }): Size {
  return {
    width: Math.max(1, Math.round(Math.min(width, most.width))),
    height: Math.max(1, Math.round(Math.min(height, most.height))),
  };
}

/** The bitmap has the size that `sizeFor` asks; only SVG is ever made larger than its natural size. */
export async function decodePicture(
  bytes: ArrayBuffer,
  path: string,
  sizeFor: (natural: Size) => Size,
): Promise<DecodedPicture> {
  const format = identifyPicture(new Uint8Array(bytes), path);
  const queue = pictureQueues.reduce((best, other) => (other.filesWaiting < best.filesWaiting ? other : best));
  return queue.enqueue(path, async (run) => {
    if (format === 'svg') {
      const { draw, ...natural } = openSvg(new Uint8Array(bytes), path);
      const size = wholePixels(sizeFor(natural));
      return { ...natural, ...(await run('finishPicture', { bitmap: await draw(size), format, size })) };
    }
    const reduction = format === 'jpeg' ? reductionOf(bytes, sizeFor) : null;
    const { bitmap, natural } = await run('openPicture', { bytes: bytes.slice(0), format, path, reduction });
    const size = wholePixels(sizeFor(natural), natural);
    return { ...natural, ...(await run('finishPicture', { bitmap, format, size })) };
  });
}

export function decodeModel(file: ModelFile, options: string, services: PageServices): Promise<ModelDescription> {
  return modelQueue.enqueue(file.path, (run) => run('readModel', { file, base: document.baseURI, options }), services);
}

export function decodeGltf(file: ModelFile): Promise<UnpackedGltf> {
  return modelQueue.enqueue(file.path, (run) => run('readGltf', { file, base: document.baseURI }));
}

export function decodeCopies(file: ModelFile): Promise<Copies> {
  return modelQueue.enqueue(file.path, (run) => run('readCopies', { file, base: document.baseURI }));
}

export function simplifyMesh({
  positions,
  normals,
  colors,
  texCoords,
  triangles,
}: Simplifiable): Promise<SimplifiedLevel[]> {
  return simplifyingQueue.enqueue('a mesh', async (run) => {
    // The worker gets copies, each made in a task of its own, since the page goes on drawing from these.
    const copy = async <Part>(part: Part): Promise<Part> => {
      await new Promise((resolve) => setTimeout(resolve));
      return structuredClone(part);
    };
    return run('simplify', {
      positions: await copy(positions),
      normals: await copy(normals),
      colors: await copy(colors),
      texCoords: await copy(texCoords),
      triangles: await copy(triangles),
    });
  });
}
