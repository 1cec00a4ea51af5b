/**
 * This is the entry of a typesetting thread. An error that escapes from here ends the thread, and `WorkerQueue` turns
 * it into the answer. So a library that has been left in an unknown state is never used again.
 */
import { parentPort, workerData } from 'node:worker_threads';
import type { Piece, Typeset } from '../../../protocol/media/typeset.ts';
import type { Work, WorkerMessage } from './common/messages.ts';
import { isStackOverflow, TooComplex, tooComplex } from './common/problems.ts';
import { limitWasmMemory } from './wasm-memory.ts';

// The libraries print remarks, which would get mixed into the host's JSON or the language server's messages.
for (const name of ['log', 'info', 'warn', 'error'] as const) console[name] = (): void => {};

// Whatever text WebAssembly hands over must fit on the heap with room to spare, even at two bytes a character.
const throwIfOutOfMemory = limitWasmMemory((workerData as number) / 4);

async function prepare(piece: Piece): Promise<Work> {
  switch (piece.kind) {
    case 'math':
      return (await import('./math/math.ts')).prepareMath(piece.source, piece.display);
    case 'graph':
      return (await import('./graph/graph.ts')).prepareGraph(piece.source, piece.themed);
    case 'code':
      return (await import('./code/code.ts')).prepareCode(piece.source, piece.language);
  }
}

async function perform(piece: Piece, work: Work): Promise<Typeset> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof TooComplex) return tooComplex(piece, error.message);
    if (isStackOverflow(error)) return tooComplex(piece, 'is nested too deeply');
    throw error;
  } finally {
    throwIfOutOfMemory();
  }
}

function send(message: WorkerMessage): void {
  parentPort?.postMessage(message);
}

parentPort?.on('message', (piece: Piece) => {
  prepare(piece)
    .then(async (work) => {
      send({ type: 'started' });
      send({ type: 'answer', typeset: await perform(piece, work) });
    })
    // The error is thrown outside the promise, so that it ends the thread however Node treats unhandled rejections.
    .catch((error: unknown) =>
      setImmediate(() => {
        throw error;
      }),
    );
});
