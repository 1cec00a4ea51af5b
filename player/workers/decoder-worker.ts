/** The decoder worker's entry point. It runs the jobs that a `DecoderQueue` sends it. */
import { type Problem, ProblemError, problemOf } from '../../schema/diagnostics/diagnostic.ts';
import type { Panorama } from '../formats/panorama.ts';
import type { Simplifiable, SimplifiedLevel } from '../formats/simplify.ts';
import { type PageServices, readCopies, readGltf, readModel } from './model-jobs.ts';
import { finishPicture, openPicture } from './picture-jobs.ts';
import { transferablesOf } from './transferables.ts';
import { packVolume, readVolume } from './volume-jobs.ts';
import type { VolumeServices } from './volume-source.ts';

const simplify = async (mesh: Simplifiable): Promise<SimplifiedLevel[]> =>
  (await import('../formats/simplify.ts')).simplify(mesh);
const readPanorama = async ({ bytes, path }: { bytes: ArrayBuffer; path: string }): Promise<Panorama> =>
  (await import('../formats/panorama.ts')).readPanorama(bytes, path);
const jobs = {
  readPanorama,
  openPicture,
  finishPicture,
  readModel,
  readCopies,
  readGltf,
  readVolume,
  packVolume,
  simplify,
};

export type JobName = keyof typeof jobs;
export type JobInput<Name extends JobName> = Parameters<(typeof jobs)[Name]>[0];
export type JobResult<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>;

export interface JobRequest {
  readonly name: JobName;
  readonly input: unknown;
  /** The path of the file being decoded, for error messages. */
  readonly path: string;
}

export type JobReply = { readonly result: unknown } | { readonly problem: Problem };

export type Services = PageServices & VolumeServices;

/** A request that the worker sends to the page in the middle of a job. The page answers with a `JobReply`. */
export interface ServiceCall {
  readonly service: keyof Services;
  readonly input: unknown;
}

/** The worker says how much of a job is done. The page does not answer. */
export interface JobProgress {
  readonly progress: number;
}

let awaited: ((reply: JobReply) => void) | null = null;
let lastCall: Promise<unknown> = Promise.resolve();

/** A reply does not say which call it answers, so each call waits for the one before. */
function call(service: keyof Services, input: unknown): Promise<never> {
  const result = lastCall.then(() => send(service, input));
  lastCall = result.catch(() => undefined);
  return result;
}

function send(service: keyof Services, input: unknown): Promise<never> {
  postMessage({ service, input } satisfies ServiceCall);
  return new Promise((resolve, reject) => {
    awaited = (reply) =>
      'result' in reply
        ? resolve(reply.result as never)
        : reject(new ProblemError(reply.problem.code, reply.problem.message, reply.problem.advice));
  });
}

const page: Services = {
  find: (input) => call('find', input),
  rasterizeText: (input) => call('rasterizeText', input),
  findVolumePart: (input) => call('findVolumePart', input),
  onProgress: (progress) => postMessage({ progress } satisfies JobProgress),
};

addEventListener('message', async ({ data }: MessageEvent<JobRequest | JobReply>) => {
  if (!('name' in data)) return awaited?.(data);
  const { name, input, path } = data;
  try {
    const result: unknown = await jobs[name](input as never, page);
    postMessage({ result } satisfies JobReply, { transfer: transferablesOf(result) });
  } catch (error) {
    const problem = problemOf(error, {
      code: 'decoder-failed',
      message: `${path} could not be decoded`,
      advice: 'If the file is very large, make it smaller; if not, save it again from the program that made it.',
    });
    postMessage({ problem } satisfies JobReply);
  }
});
