/**
 * Rasterises SVG. This runs on the main thread, because browsers decode SVG only through an `<img>`, which also keeps
 * any script in the file from running.
 */

import type { Size } from '../../schema/show/size.ts';
import { checkSize, corruptPicture } from '../formats/picture/pixels.ts';

interface SvgImage extends Size {
  draw(size: Size): Promise<ImageBitmap>;
}

const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';
const PIXELS_PER_UNIT: Record<string, number> = {
  '': 1,
  px: 1,
  pt: 96 / 72,
  pc: 16,
  in: 96,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
  em: 16,
  ex: 8,
};
/** Browsers give this size to an SVG file that states none. */
const DEFAULT_SIZE: Size = { width: 300, height: 150 };

function textOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff || bytes[1] === 0) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** Converts an SVG length to pixels. Returns 0 if the length is absent, or relative to the page. */
function pixelsOf(length: string | null): number {
  const [, value, unit = ''] = /^\s*([\d.]+(?:e[+-]?\d+)?)\s*([a-z]*)\s*$/i.exec(length ?? '') ?? [];
  return Number(value) * (PIXELS_PER_UNIT[unit.toLowerCase()] ?? 0) || 0;
}

function naturalSize(svg: Element): Size {
  const width = pixelsOf(svg.getAttribute('width'));
  const height = pixelsOf(svg.getAttribute('height'));
  const [, , boxWidth = 0, boxHeight = 0] = (svg.getAttribute('viewBox') ?? '')
    .trim()
    .split(/[\s,]+/)
    .map(Number);
  if (width && height) return { width, height };
  if (!(boxWidth > 0 && boxHeight > 0)) {
    return { width: width || DEFAULT_SIZE.width, height: height || DEFAULT_SIZE.height };
  }
  const scale = width / boxWidth || height / boxHeight || 1;
  return { width: boxWidth * scale, height: boxHeight * scale };
}

export function openSvg(bytes: Uint8Array, path: string): SvgImage {
  const parsed = new DOMParser().parseFromString(textOf(bytes).trimStart(), 'image/svg+xml');
  const fault = parsed.querySelector('parsererror');
  if (fault) throw corruptPicture(path, (fault.querySelector('div') ?? fault).textContent.trim());
  const svg = parsed.documentElement;
  const natural = naturalSize(svg);
  if (!svg.hasAttribute('viewBox')) svg.setAttribute('viewBox', `0 0 ${natural.width} ${natural.height}`);
  if (svg.namespaceURI === null) svg.setAttribute('xmlns', SVG_NAMESPACE);
  svg.setAttribute('width', String(natural.width));
  svg.setAttribute('height', String(natural.height));
  let markup = new XMLSerializer().serializeToString(svg);
  if (svg.namespaceURI === null && !markup.includes(`xmlns="${SVG_NAMESPACE}"`)) {
    markup = markup.replace('<svg', `<svg xmlns="${SVG_NAMESPACE}"`);
  }

  async function draw(size: Size): Promise<ImageBitmap> {
    checkSize(size, path);
    const image = new Image();
    image.src = URL.createObjectURL(new Blob([markup], { type: 'image/svg+xml' }));
    try {
      await image.decode();
      const canvas = new OffscreenCanvas(size.width, size.height);
      canvas.getContext('2d', { willReadFrequently: true })?.drawImage(image, 0, 0, size.width, size.height);
      return await createImageBitmap(canvas, { premultiplyAlpha: 'none', colorSpaceConversion: 'none' });
    } catch {
      throw corruptPicture(path, 'it starts as SVG but cannot be drawn');
    } finally {
      URL.revokeObjectURL(image.src);
    }
  }
  return { ...natural, draw };
}
