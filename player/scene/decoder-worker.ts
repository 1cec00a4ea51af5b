import { type Problem, problemOf } from '../../schema/diagnostic.ts';
import type { ModelDescription } from '../formats/model/description.ts';
import { finishPicture, openPicture } from './decoder-bitmaps.ts';
import { transferablesOf } from './decoder-transfer.ts';

async function readModel(ask: { bytes: ArrayBuffer; path: string; options: string }): Promise<ModelDescription> {
  const formats = await import('../formats/model/read-model.ts');
  return formats.readModel(new Uint8Array(ask.bytes), ask.path, ask.options);
}

const jobs = { openPicture, finishPicture, readModel };

export type JobName = keyof typeof jobs;
export type JobAsk<Name extends JobName> = Parameters<(typeof jobs)[Name]>[0];
export type JobResult<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>;

export interface JobRequest {
  readonly name: JobName;
  readonly ask: unknown;
  /** The file that the job is about, for messages. */
  readonly path: string;
}

export type JobReply = { readonly result: unknown } | { readonly problem: Problem };

addEventListener('message', async ({ data: { name, ask, path } }: MessageEvent<JobRequest>) => {
  try {
    const result: unknown = await jobs[name](ask as never);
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
