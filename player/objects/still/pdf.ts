/** Draws a page of a PDF with pdf.js, at the size at which it appears on screen. */
import { GlobalWorkerOptions, getDocument, type PDFDocumentProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import workerSrc from 'pdfjs-dist/legacy/build/pdf.worker.min.mjs?url';
import { ProblemError, reasonOf } from '../../../schema/diagnostics/diagnostic.ts';
import type { PictureSource } from '../../../schema/show/show.ts';
import type { FoundFile } from '../../protocol/files.ts';
import type { Resource } from '../../scene/cache.ts';
import type { LoadContext } from '../../scene/object-content.ts';
import { uploadBitmap } from '../../scene/texture.ts';
import { type Still, sizeToDecode, stillSourceOf } from './still.ts';
import type { Coverage, StillSource } from './still-source.ts';

GlobalWorkerOptions.workerSrc = workerSrc;

/** Present3D renders pages at this resolution, so `pixel_region` is measured in these pixels. */
const PIXELS_PER_POINT = 2;
/** The memory that an open document is assumed to take beyond its file. Each has a worker of its own. */
const DOCUMENT_BYTES = 24 * 1024 * 1024;

/** The build copies these data folders of pdf.js next to the player's page. */
const dataUrl = (folder: string): string => new URL(`pdf/${folder}/`, document.baseURI).href;

async function openDocument(file: FoundFile, { files }: LoadContext): Promise<Resource & { pdf: PDFDocumentProxy }> {
  const data = await files.read(file);
  const bytes = data.byteLength + DOCUMENT_BYTES;
  const task = getDocument({
    data,
    cMapUrl: dataUrl('cmaps'),
    iccUrl: dataUrl('iccs'),
    standardFontDataUrl: dataUrl('standard_fonts'),
    wasmUrl: dataUrl('wasm'),
    useSystemFonts: false,
    isEvalSupported: false,
    verbosity: 0,
  });
  try {
    return { pdf: await task.promise, bytes, dispose: () => void task.destroy() };
  } catch (error) {
    void task.destroy();
    const locked = error instanceof Error && error.name === 'PasswordException';
    const cause = locked ? 'it needs a password' : reasonOf(error);
    const advice = locked ? 'Save a copy without the password.' : 'Check that it opens in another program.';
    throw new ProblemError('pdf-unreadable', `Cannot read ${file.path}: ${cause}`, advice);
  }
}

async function drawPage(
  file: FoundFile,
  source: PictureSource,
  coverage: Coverage,
  context: LoadContext,
): Promise<Still> {
  const { value, release } = await context.cache.lease(`pdf ${file.url}`, () => openDocument(file, context));
  try {
    const { pdf } = value;
    if (source.page >= pdf.numPages) {
      const advice = `Pages count from 0, so the last is ${pdf.numPages - 1}.`;
      throw new ProblemError('pdf-no-such-page', `${file.path} has no page ${source.page}`, advice);
    }
    const page = await pdf.getPage(source.page + 1);
    const viewport = page.getViewport({ scale: PIXELS_PER_POINT });
    const natural = { width: viewport.width, height: viewport.height };
    const size = sizeToDecode(natural, coverage, context);
    const canvas = Object.assign(document.createElement('canvas'), size);
    const [red, green, blue, alpha] = source.paperColor;
    await page.render({
      canvas: null,
      // The context that pdf.js would create has no alpha channel, which gives its text coloured fringes.
      canvasContext: canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D,
      viewport,
      transform: [size.width / natural.width, 0, 0, size.height / natural.height, 0, 0],
      background: `rgb(${red * 255} ${green * 255} ${blue * 255} / ${alpha})`,
    }).promise;
    page.cleanup();
    const bitmap = await createImageBitmap(canvas, { premultiplyAlpha: 'none' });
    canvas.width = 0;
    return { ...uploadBitmap(context.renderer, bitmap), natural, opaque: alpha >= 1, animatedType: null };
  } finally {
    release();
  }
}

export function openPdfPage(
  file: FoundFile,
  source: PictureSource,
  coverage: Coverage,
  context: LoadContext,
): Promise<StillSource> {
  const lease = (wanted: Coverage) =>
    context.cache.lease(`page ${source.page} ${source.paperColor} ${wanted.key} ${file.url}`, () =>
      drawPage(file, source, wanted, context),
    );
  return stillSourceOf({ lease, scalable: true }, coverage, context);
}
