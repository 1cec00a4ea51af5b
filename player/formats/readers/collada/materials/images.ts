/** Registers the picture of an `<image>`, which is a file, an entry of the archive, or data within the element. */
import { cached, childOf, type Element, nameOf, textOf, warnDamaged } from '../document/elements.ts';
import { fileNameOf } from '../document/links.ts';

function bytesOfHex(text: string): Uint8Array<ArrayBuffer> {
  const digits = text.replace(/\s+/g, '');
  const digitAt = (at: number): number => {
    const code = digits.charCodeAt(at);
    return (code & 15) + (code > 64 ? 9 : 0);
  };
  return new Uint8Array(digits.length >> 1).map((_, at) => digitAt(at * 2) * 16 + digitAt(at * 2 + 1));
}

/** Data that cannot be decoded becomes an empty picture, which is reported like any other damaged one. */
function bytesOfDataUrl(url: string): Uint8Array<ArrayBuffer> {
  try {
    const text = atob(url.slice(url.indexOf(',') + 1));
    return new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  } catch {
    return new Uint8Array();
  }
}

function embeddedBytesOf(image: Element, url: string): Uint8Array<ArrayBuffer> | null {
  const hex = textOf(childOf(image, 'data') ?? childOf(image, 'init_from', 'hex'));
  if (hex) return bytesOfHex(hex);
  return /^data:/i.test(url) ? bytesOfDataUrl(url) : null;
}

/** Returns the index of an image's picture, or null if it has none. */
export const pictureOf = cached((image): number | null => {
  const { builder, file: beside, packedPicture } = image.document;
  const from = childOf(image, 'init_from') ?? childOf(image, 'create_2d', 'init_from');
  const url = textOf(childOf(from, 'ref') ?? from);
  const embedded = embeddedBytesOf(image, url);
  if (embedded)
    return builder.addPicture(`the picture "${nameOf(image)}" within the model`, image, { content: embedded });
  if (!from || !url) {
    warnDamaged(image, `The image "${nameOf(image)}" names no file, so its surfaces are drawn without it.`);
    return null;
  }
  const name = fileNameOf(url);
  return builder.addPicture(name, from, { beside, content: packedPicture(name) ?? undefined });
});
