/** Reads the pictures that OpenSceneGraph's files embed. */
import type { ModelBuilder } from '../../model/model-builder.ts';
import { pixelsOfGlImage } from '../../picture/gl-pixels.ts';
import type { StoredImage } from '../osg/syntax/blocks.ts';
import type { OsgObject } from './objects.ts';
import type { Stream } from './streams.ts';

const [INLINE_DATA, INLINE_FILE] = [0, 1];

export function attachPixels(image: OsgObject, stored: StoredImage, builder: ModelBuilder): void {
  if (stored.bytes.length === 0) return;
  image.stored = stored;
  if (stored.depth > 1) return;
  image.content = pixelsOfGlImage(stored) ?? undefined;
  if (!image.content)
    builder.warnUnsupported(
      image,
      `A picture in OpenGL's format 0x${stored.format.toString(16)} is cut short, or not read.`,
    );
}

function fromBase64(text: string): Uint8Array {
  try {
    const letters = atob(text);
    return new Uint8Array(letters.length).map((_, index) => letters.charCodeAt(index));
  } catch {
    return new Uint8Array(1);
  }
}

/** Reads what follows an image's name: raw pixels, an embedded picture file, or nothing if the picture is external. */
export function readImageContent(image: OsgObject, stream: Stream, builder: ModelBuilder): void {
  const { bytes } = stream;
  const field = (count: number): number[] => {
    stream.label();
    return Array.from({ length: count }, () => stream.number('i32'));
  };
  const [, decision] = field(2);
  if (decision === INLINE_FILE && bytes) image.content = new Uint8Array(bytes.take(bytes.count()));
  if (decision !== INLINE_DATA) return;
  const [, width = 0, height = 0, depth = 1, , format = 0, type = 0, packing = 1] = [1, 3, 1, 1, 1, 1, 1].flatMap(
    field,
  );
  const described = { width, height, depth, format, type, packing };
  stream.label();
  const count = stream.count();
  if (bytes) {
    attachPixels(image, { ...described, bytes: bytes.take(count) }, builder);
    bytes.take(4 * bytes.count());
    return;
  }
  stream.open();
  attachPixels(image, { ...described, bytes: fromBase64(stream.string()) }, builder);
  stream.close();
}
