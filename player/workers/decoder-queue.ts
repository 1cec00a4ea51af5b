import { ProblemError, problemOf } from '../../schema/diagnostics/diagnostic.ts';
import type {
  JobInput,
  JobName,
  JobProgress,
  JobReply,
  JobRequest,
  JobResult,
  ServiceCall,
  Services,
} from './decoder-worker.ts';
import { transferablesOf } from './transferables.ts';

/** Runs a job in the worker. Buffers and bitmaps in its input are transferred, not copied. */
type RunJob = <Name extends JobName>(name: Name, input: JobInput<Name>) => Promise<JobResult<Name>>;

/** A worker that is idle for this long is terminated, which frees all the memory that its largest file took. */
const IDLE_MILLISECONDS = 2000;

const startWorker = (): Worker => new Worker(new URL('./decoder-worker.ts', import.meta.url), { type: 'module' });

let spare: Worker | null = null;

/** Starts a spare worker for whichever queue first needs one, so that it is ready when the first file arrives. */
export function warmUpDecoder(): void {
  spare = startWorker();
  const end = (): void => {
    spare?.terminate();
    spare = null;
  };
  spare.onerror = end;
  setTimeout(end, IDLE_MILLISECONDS);
}

/**
 * Owns one worker and feeds it one file at a time, so that it never holds two at their full size. The functions in
 * `decoder.ts` keep several of these queues.
 */
export class DecoderQueue {
  #worker: Worker | null = null;
  #last: Promise<unknown> = Promise.resolve();
  #idleTimer: ReturnType<typeof setTimeout> | undefined;
  #filesWaiting = 0;

  get filesWaiting(): number {
    return this.#filesWaiting;
  }

  /** Calls `decode` once the earlier files are done. It has sole use of the worker until it settles. */
  enqueue<Result>(
    path: string,
    decode: (run: RunJob) => Promise<Result>,
    services?: Partial<Services>,
  ): Promise<Result> {
    clearTimeout(this.#idleTimer);
    this.#filesWaiting++;
    const run: RunJob = (name, input) => this.#send({ name, input, path }, services) as Promise<never>;
    const result = this.#last.then(() => decode(run));
    const leave = (): void => {
      if (--this.#filesWaiting === 0) this.#idleTimer = setTimeout(() => this.#end(), IDLE_MILLISECONDS);
    };
    this.#last = result.then(leave, leave);
    return result;
  }

  #send(request: JobRequest, services?: Partial<Services>): Promise<unknown> {
    if (!this.#worker) [this.#worker, spare] = [spare ?? startWorker(), null];
    const worker = this.#worker;
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }: MessageEvent<JobReply | ServiceCall | JobProgress>): void => {
        if ('progress' in data) services?.onProgress?.(data.progress);
        else if ('service' in data) {
          const failed = { code: 'decoder-failed', message: `Cannot read all of ${request.path}`, advice: '' };
          void Promise.resolve<unknown>(services?.[data.service]?.(data.input as never)).then(
            (result) => worker.postMessage({ result } satisfies JobReply),
            (error: unknown) => worker.postMessage({ problem: problemOf(error, failed) } satisfies JobReply),
          );
        } else if ('result' in data) resolve(data.result);
        else reject(new ProblemError(data.problem.code, data.problem.message, data.problem.advice));
      };
      const fail = (): void => {
        this.#end();
        const message = `The decoder stopped while reading ${request.path}.`;
        reject(new ProblemError('decoder-failed', message, 'Press R to try again.'));
      };
      worker.onerror = fail;
      worker.onmessageerror = fail;
      worker.postMessage(request, transferablesOf(request));
    });
  }

  #end(): void {
    this.#worker?.terminate();
    this.#worker = null;
  }
}
