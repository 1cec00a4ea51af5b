/**
 * Rasterises SVG. This runs on the main thread, because browsers decode SVG only through an `<img>`, which also keeps
 * the file from running any script or loading anything.
 */
import { type Problem, ProblemError } from '../../schema/diagnostics/diagnostic.ts';
import type { Size } from '../../schema/show/size.ts';
import type { PictureFormat } from '../formats/picture/identify.ts';
import { isCmykJpeg } from '../formats/picture/jpeg.ts';
import { checkSize, corruptPicture } from '../formats/picture/pixels.ts';
import { type Raster, readSvg } from '../formats/picture/svg/read-svg.ts';
import type { FoundFile } from '../protocol/files.ts';

/** Gives an SVG the files that it links. `file` is the SVG itself. */
export interface SvgLinks {
  readonly file: FoundFile;
  readonly files: {
    find(name: string, beside: FoundFile): Promise<FoundFile>;
    read(file: FoundFile): Promise<ArrayBuffer>;
    onLoaded?(file: FoundFile): void;
  };
}

interface SvgImage extends Size {
  readonly notes: readonly Problem[];
  draw(size: Size): Promise<ImageBitmap>;
}

type Decode = (
  bytes: ArrayBuffer,
  path: string,
  sizeFor: (natural: Size) => Size,
) => Promise<{ bitmap: ImageBitmap; notes?: readonly Problem[] }>;

const BROWSER_FORMATS: readonly PictureFormat[] = ['png', 'jpeg', 'gif', 'webp', 'avif', 'bmp'];
/** A linked picture that has to be converted is shrunk to at most this many pixels a side. */
const MAX_CONVERTED_SIDE = 4096;

function dataUrl(content: Uint8Array | string, type: string): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(new Blob([content as BlobPart], { type }));
  });
}

/** A picture that the browser can draw is decoded too, because within an SVG a damaged one would fail silently. */
async function rasterOf(bytes: Uint8Array, format: PictureFormat, path: string, decode: Decode): Promise<Raster> {
  const { buffer } = bytes.slice();
  const staysAsItIs = BROWSER_FORMATS.includes(format) && !(format === 'jpeg' && isCmykJpeg(new DataView(buffer)));
  const { bitmap, notes = [] } = await decode(buffer, path, ({ width, height }) => {
    const scale = (staysAsItIs ? 1 : MAX_CONVERTED_SIDE) / Math.max(width, height);
    return { width: width * scale, height: height * scale };
  });
  const canvas = new OffscreenCanvas(bitmap.width, bitmap.height);
  canvas.getContext('2d', { willReadFrequently: true })?.drawImage(bitmap, 0, 0);
  bitmap.close();
  if (staysAsItIs) return { bytes, format, notes };
  return { bytes: new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer()), format: 'png', notes };
}

async function draw(markup: string, size: Size, path: string): Promise<ImageBitmap> {
  checkSize(size, path);
  const image = new Image();
  try {
    // From a blob's URL, an SVG with a `<foreignObject>` would taint the canvas, whose pixels could then not be read.
    image.src = await dataUrl(markup, 'image/svg+xml');
    await image.decode();
    const canvas = new OffscreenCanvas(size.width, size.height);
    canvas.getContext('2d', { willReadFrequently: true })?.drawImage(image, 0, 0, size.width, size.height);
    return await createImageBitmap(canvas, { premultiplyAlpha: 'none', colorSpaceConversion: 'none' });
  } catch {
    throw corruptPicture(path, 'it starts as SVG but cannot be drawn');
  }
}

const refuse = (): Promise<never> =>
  Promise.reject(new ProblemError('svg-link', 'An SVG that is stored inside a model cannot link files', ''));

/** `decode` decodes the pictures that the SVG links. */
export async function openSvg(bytes: Uint8Array, path: string, decode: Decode, links?: SvgLinks): Promise<SvgImage> {
  const { file, files }: SvgLinks = links ?? { file: { url: '', path }, files: { find: refuse, read: refuse } };
  const { width, height, markup, notes } = await readSvg(bytes, file, {
    find: (name, beside) => files.find(name, beside),
    read: async (linked) => new Uint8Array(await files.read(linked)),
    raster: (...picture) => rasterOf(...picture, decode),
    dataUrl,
    onEmbedded: (linked) => files.onLoaded?.(linked),
  });
  return { width, height, notes, draw: (size) => draw(markup, size, path) };
}
