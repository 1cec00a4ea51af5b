import { type Diagnostic, problemOf } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Show } from '../../../../schema/show/show.ts';
import type { FileAccess } from '../files/file-access.ts';
import { readWhole } from '../files/read.ts';

const MAX_PDF_BYTES = 2 ** 29;

async function countPdfPages(source: string): Promise<number> {
  const { bytes } = await readWhole(source, MAX_PDF_BYTES);
  const { getDocument, VerbosityLevel } = await import('pdfjs-dist/legacy/build/pdf.mjs');
  // pdf.js refuses a Node `Buffer`, so the bytes are copied to a plain array.
  const task = getDocument({ data: new Uint8Array(bytes), verbosity: VerbosityLevel.ERRORS });
  try {
    return (await task.promise).numPages;
  } finally {
    await task.destroy();
  }
}

/**
 * Returns the page count of each `pdf_document`, by file name. A document that cannot be counted is left out, and then
 * becomes a single slide.
 */
export async function pageCountsOf(
  show: Show,
  fileAccess: FileAccess,
): Promise<{ counts: Record<string, number>; problems: Diagnostic[] }> {
  const counts = new Map<string, number>();
  const problems: Diagnostic[] = [];
  for (const { name, at } of show.pdfDocuments) {
    // A missing file is reported where its page is loaded or checked.
    const file = counts.has(name) ? null : await fileAccess.find(name).catch(() => null);
    try {
      if (file) counts.set(name, await countPdfPages(file.source));
    } catch (error) {
      const advice = 'Check that it opens in a PDF reader without a password.';
      const problem = problemOf(error, {
        code: 'pdf-unreadable',
        message: `Cannot count the pages of "${name}"`,
        advice,
      });
      problems.push({ ...problem, file: show.file, ...at });
    }
  }
  return { counts: Object.fromEntries(counts), problems };
}
