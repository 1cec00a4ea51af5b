import { problemOf } from '../../../schema/diagnostics/diagnostic.ts';
import type { ShowObject } from '../../../schema/show/show.ts';
import { type Piece, pieceKey, type Typeset } from '../../protocol/media/typeset.ts';
import type { LoadContext } from '../../scene/object-content.ts';
import { piecesOf } from '../../text/rich/pieces.ts';

/** Has the host typeset an object's formulas, graph and code, and reports their faults. It never rejects. */
export async function loadPieces(
  object: ShowObject,
  context: LoadContext,
): Promise<(piece: Piece) => Typeset | undefined> {
  const answers = new Map<string, Typeset>();
  const failure = { code: 'typeset-failed', message: 'Cannot typeset this', advice: 'Reload the show.' };
  await Promise.all(
    piecesOf(object, context.show).map(async ({ piece, positionOf }) => {
      const typeset = await context.files
        .typeset(piece)
        .catch((error): Typeset => ({ problems: [{ ...problemOf(error, failure), offset: 0 }] }));
      answers.set(pieceKey(piece), typeset);
      for (const problem of typeset.problems) context.report(problem, positionOf(problem.offset));
    }),
  );
  return (piece) => answers.get(pieceKey(piece));
}
