import { Worker } from 'node:worker_threads';
import { reasonOf } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Piece, Typeset } from '../../../protocol/media/typeset.ts';
import { MAX_IDLE_SECONDS, MAX_MEMORY_MEGABYTES, MAX_WORK_SECONDS } from './common/limits.ts';
import type { WorkerMessage } from './common/messages.ts';
import { failed, tooComplex } from './common/problems.ts';

/** Node cannot start a worker from TypeScript, so under test this module uses the built one. */
const WORKER_FILE = new URL(
  import.meta.url.endsWith('.ts') ? '../../../../dist/player/host/show/typeset/worker.js' : 'worker.js',
  import.meta.url,
);

interface Job {
  readonly piece: Piece;
  readonly seconds: number;
  readonly resolve: (typeset: Typeset) => void;
}

/**
 * Gives pieces to one worker thread, one at a time. The worker starts when it is needed. It is ended when it has been
 * idle for long, or when a piece takes too much time or memory, and the next piece then gets a new one.
 */
export class WorkerQueue {
  readonly #megabytes: number;
  /** The worker is busy with the first of these. */
  readonly #jobs: Job[] = [];
  #worker: Worker | undefined;
  /** This runs out when the current piece has taken too long, or when there has been no piece for too long. */
  #timer: NodeJS.Timeout | undefined;

  constructor(megabytes: number = MAX_MEMORY_MEGABYTES) {
    this.#megabytes = megabytes;
  }

  get hasWorker(): boolean {
    return this.#worker !== undefined;
  }

  /** The promise never rejects. */
  run(piece: Piece, seconds: number = MAX_WORK_SECONDS): Promise<Typeset> {
    return new Promise((resolve) => {
      if (this.#jobs.push({ piece, seconds, resolve }) === 1) this.#startNext();
    });
  }

  #startNext(): void {
    clearTimeout(this.#timer);
    const [job] = this.#jobs;
    if (!job) {
      this.#worker?.unref();
      this.#timer = setTimeout(() => this.#endWorker(), MAX_IDLE_SECONDS * 1000).unref();
      return;
    }
    try {
      this.#worker ??= this.#startWorker();
      this.#worker.ref();
      this.#worker.postMessage(job.piece);
    } catch (error) {
      queueMicrotask(() => this.#abandon((piece) => failed(piece, reasonOf(error))));
    }
  }

  #startWorker(): Worker {
    const worker = new Worker(WORKER_FILE, {
      // Some of the flags that the host may have been started with, such as --input-type, would stop a worker.
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: this.#megabytes },
      workerData: this.#megabytes,
    });
    const isCurrent = (): boolean => worker === this.#worker;
    worker.on('message', (message: WorkerMessage) => isCurrent() && this.#receive(message));
    worker.on('error', (error: unknown) => isCurrent() && this.#abandon((piece) => this.#answerTo(error, piece)));
    worker.on('exit', () => isCurrent() && this.#abandon((piece) => failed(piece, 'its thread stopped')));
    return worker;
  }

  #receive(message: WorkerMessage): void {
    const [job] = this.#jobs;
    if (!job) return;
    if (message.type === 'answer') {
      this.#finish(() => message.typeset);
      return;
    }
    const giveUp = (): void => {
      if (job === this.#jobs[0]) this.#abandon((piece) => tooComplex(piece, `takes more than ${job.seconds} seconds`));
    };
    // If this thread was held up, the answer may be waiting. Messages are delivered before an immediate runs.
    this.#timer = setTimeout(() => setImmediate(giveUp), job.seconds * 1000);
  }

  #answerTo(error: unknown, piece: Piece): Typeset {
    const isOutOfMemory = error instanceof Error && 'code' in error && error.code === 'ERR_WORKER_OUT_OF_MEMORY';
    if (isOutOfMemory) return tooComplex(piece, 'needs too much memory');
    return failed(piece, reasonOf(error));
  }

  #abandon(answer: (piece: Piece) => Typeset): void {
    this.#endWorker();
    this.#finish(answer);
  }

  #finish(answer: (piece: Piece) => Typeset): void {
    const job = this.#jobs.shift();
    job?.resolve(answer(job.piece));
    this.#startNext();
  }

  #endWorker(): void {
    void this.#worker?.terminate();
    this.#worker = undefined;
  }
}
