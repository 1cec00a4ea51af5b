/** The page's functions for decoding pictures and models. They pass the work to workers, off the main thread. */

import type { Problem } from '../../schema/diagnostics/diagnostic.ts';
import type { Size } from '../../schema/show/size.ts';
import type { Copies } from '../formats/copies/copies.ts';
import type { ModelDescription, ModelFile } from '../formats/model/description.ts';
import type { Panorama } from '../formats/panorama.ts';
import { identifyPicture } from '../formats/picture/identify.ts';
import type { UnpackedGltf } from '../formats/readers/gltf/unpack.ts';
import type { Simplifiable, SimplifiedLevel } from '../formats/simplify.ts';
import { DecoderQueue } from './decoder-queue.ts';
import { reductionOf } from './jpeg.ts';
import type { PageServices } from './model-jobs.ts';
import type { SvgLinks } from './svg.ts';

/** `width` and `height` are the picture's full size when upright. The bitmap may have another size. */
export interface DecodedPicture extends Size {
  /** The pixels, top row first, and not premultiplied. The caller must close the bitmap. */
  readonly bitmap: ImageBitmap;
  /** True if every pixel is fully opaque. */
  readonly opaque: boolean;
  /** These say what was guessed or left out. */
  readonly notes?: readonly Problem[];
}

const pictureQueues = [new DecoderQueue(), new DecoderQueue()];
/** Models have their own queue, so that a large model does not delay any picture. */
const modelQueue = new DecoderQueue();
const simplifyingQueue = new DecoderQueue();

function wholePixels({ width, height }: Size, limit: Size = { width, height }): Size {
  return {
    width: Math.max(1, Math.round(Math.min(width, limit.width))),
    height: Math.max(1, Math.round(Math.min(height, limit.height))),
  };
}

interface DecodeOptions {
  /** If this is true, the profile of an RGB or grey picture is ignored. */
  readonly asStored?: boolean;
  /** Without this, the files that an SVG links are left out. */
  readonly links?: SvgLinks;
}

/** Decodes a picture at the size that `sizeFor` returns. Only SVG is ever made larger than its natural size. */
export async function decodePicture(
  bytes: ArrayBuffer,
  path: string,
  sizeFor: (natural: Size) => Size,
  { asStored = false, links }: DecodeOptions = {},
): Promise<DecodedPicture> {
  const format = identifyPicture(new Uint8Array(bytes), path);
  // An SVG is opened before it joins a queue, because the pictures that it links need the queues too.
  const svg =
    format === 'svg' && (await (await import('./svg.ts')).openSvg(new Uint8Array(bytes), path, decodePicture, links));
  const queue = pictureQueues.reduce((best, other) => (other.filesWaiting < best.filesWaiting ? other : best));
  return queue.enqueue(path, async (run) => {
    if (svg) {
      const { draw, notes, ...natural } = svg;
      const size = wholePixels(sizeFor(natural));
      return { ...natural, notes, ...(await run('finishPicture', { bitmap: await draw(size), format, size })) };
    }
    const reduction = format === 'jpeg' ? reductionOf(bytes, sizeFor) : null;
    const opened = await run('openPicture', { bytes: bytes.slice(0), format, path, asStored, reduction });
    const { bitmap, notes, natural = { width: bitmap.width, height: bitmap.height } } = opened;
    const size = wholePixels(sizeFor(natural), natural);
    return { ...natural, notes, ...(await run('finishPicture', { bitmap, format, size })) };
  });
}

export function decodeModel(file: ModelFile, options: string, services: PageServices): Promise<ModelDescription> {
  return modelQueue.enqueue(file.path, (run) => run('readModel', { file, base: document.baseURI, options }), services);
}

export function decodeGltf(file: ModelFile): Promise<UnpackedGltf> {
  return modelQueue.enqueue(file.path, (run) => run('readGltf', { file, base: document.baseURI }));
}

export function decodePanorama(bytes: ArrayBuffer, path: string): Promise<Panorama> {
  return modelQueue.enqueue(path, (run) => run('readPanorama', { bytes: bytes.slice(0), path }));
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
    // The page is still drawing from these arrays, so the worker gets copies. Each is made in a task of its own, so
    // that frames can be drawn in between.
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
