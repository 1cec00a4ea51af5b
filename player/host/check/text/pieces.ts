import type { Diagnostic } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Show } from '../../../../schema/show/show.ts';
import { pieceKey } from '../../../protocol/media/typeset.ts';
import { type PlacedPiece, piecesOf } from '../../../text/rich/pieces.ts';
import { typeset } from '../../show/typeset/typeset.ts';

const piecesIn = (show: Show): PlacedPiece[] => show.items.flatMap((item) => piecesOf(item, show));

/** Typesets a show's formulas, graphs and code, and returns their faults. Those that `before` has too are passed over. */
export async function checkPieces(show: Show, before?: Show): Promise<Diagnostic[]> {
  const known = new Set(before && piecesIn(before).map(({ piece }) => pieceKey(piece)));
  const faults = piecesIn(show)
    .filter(({ piece }) => !known.has(pieceKey(piece)))
    .map(async ({ piece, positionOf }) =>
      (await typeset(piece)).problems.map(({ offset, ...problem }) => ({
        ...problem,
        file: show.file,
        ...positionOf(offset),
      })),
    );
  return (await Promise.all(faults)).flat();
}
