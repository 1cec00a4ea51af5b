import type { Diagnostic } from '../../../../schema/diagnostics/diagnostic.ts';
import type { ReadResult } from '../../../../schema/read.ts';
import type { Show } from '../../../../schema/show/show.ts';
import { UnreadableShowError } from '../../util/problems.ts';
import type { Variables } from '../../util/variables.ts';
import { FileAccess } from '../files/file-access.ts';
import type { SearchPath } from '../files/search.ts';

export interface ShowWithDiagnostics {
  readonly show: Show;
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * Completes a show with what only its files can supply: the page count of each `pdf_document`, and the lengths of
 * movies. Each page of a PDF becomes a slide, so `readAgain` must parse the show again with the page counts.
 */
export async function measureShow(
  first: ShowWithDiagnostics,
  search: SearchPath,
  environment: Variables,
  readAgain: (pdfPageCounts: Record<string, number>) => Promise<ReadResult>,
): Promise<ShowWithDiagnostics> {
  let { show, diagnostics } = first;
  if (show.pdfDocuments.length > 0) {
    const { pageCountsOf } = await import('./pdf-pages.ts');
    const { counts, problems } = await pageCountsOf(show, new FileAccess(show, search));
    const paged = await readAgain(counts);
    if (!paged.show) throw new UnreadableShowError(paged.diagnostics);
    [show, diagnostics] = [paged.show, [...paged.diagnostics, ...problems]];
  }
  const timedParts = [show, ...show.slides, ...show.slides.flatMap(({ layers }) => layers)];
  if (!timedParts.some((part) => part.movieDurationAt)) return { show, diagnostics };
  const { withMovieLengths } = await import('./lengths.ts');
  const timed = await withMovieLengths(show, new FileAccess(show, search), environment);
  return { show: timed.show, diagnostics: [...diagnostics, ...timed.problems] };
}
