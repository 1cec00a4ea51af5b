import { counted } from '../../../../schema/diagnostics/report.ts';
import { type Piece, pieceKey, type Typeset } from '../../../protocol/media/typeset.ts';
import { AnswerCache } from './answer-cache.ts';
import { MAX_SOURCE_CHARACTERS } from './common/limits.ts';
import { plainLines } from './common/plain-lines.ts';
import { tooComplex } from './common/problems.ts';
import { WorkerQueue } from './worker-queue.ts';

const PLAIN_LANGUAGES = new Set(['', 'text', 'txt', 'plain', 'plaintext']);

const cache = new AnswerCache();
/** Each kind has its own worker, so that the libraries load side by side and a slow graph holds up no formula. */
const queues = { math: new WorkerQueue(), graph: new WorkerQueue(), code: new WorkerQueue() };

/** Typesets a formula, a graph or a block of code. It never rejects: whatever goes wrong is in `problems`. */
export async function typeset(piece: Piece): Promise<Typeset> {
  if (piece.kind === 'code' && PLAIN_LANGUAGES.has(piece.language.trim().toLowerCase())) {
    return { lines: plainLines(piece.source), problems: [] };
  }
  const longest = MAX_SOURCE_CHARACTERS[piece.kind];
  if (piece.source.length > longest) return tooComplex(piece, `is longer than ${counted(longest)} characters`);
  return cache.answer(pieceKey(piece), () => queues[piece.kind].run(piece));
}
