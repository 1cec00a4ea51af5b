import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { AnswerCache } from '../../../../player/host/show/typeset/answer-cache.ts';
import { MAX_IDLE_SECONDS } from '../../../../player/host/show/typeset/common/limits.ts';
import { failed } from '../../../../player/host/show/typeset/common/problems.ts';
import { WorkerQueue } from '../../../../player/host/show/typeset/worker-queue.ts';
import { PROJECT } from '../../../support/cli.ts';

const SMALL_GRAPH = { kind: 'graph', source: 'graph { a }', themed: true } as const;
const DRAWN = { drawing: { shapes: [{}, { text: 'a' }] }, problems: [] };

test('a piece that takes too long fails alone', async () => {
  const queue = new WorkerQueue();
  const endless = { ...SMALL_GRAPH, source: 'graph { layout=fdp; maxiter=2000000000; a -- b -- c -- a }' };
  expect(await Promise.all([queue.run(endless, 0.05), queue.run(SMALL_GRAPH)])).toMatchObject([
    { problems: [{ code: 'graph-too-complex', message: expect.stringContaining('0.05 seconds') }] },
    DRAWN,
  ]);
});

test('a piece that takes too much memory fails alone', async () => {
  const queue = new WorkerQueue(128);
  const greedy = { ...SMALL_GRAPH, source: 'graph { a [shape=polygon sides=5000 peripheries=5000] }' };
  expect(await Promise.all([queue.run(greedy), queue.run(SMALL_GRAPH)])).toMatchObject([
    { problems: [{ code: 'graph-too-complex', message: expect.stringContaining('too much memory') }] },
    DRAWN,
  ]);
});

test('an idle worker is ended, and the next piece starts another', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const queue = new WorkerQueue();
  await queue.run(SMALL_GRAPH);
  expect(queue.hasWorker).toBe(true);
  vi.advanceTimersByTime(MAX_IDLE_SECONDS * 1000);
  expect(queue.hasWorker).toBe(false);
  expect(await queue.run(SMALL_GRAPH)).toMatchObject(DRAWN);
});

test('a process waits for its pieces and then ends, and plain code starts no worker', async () => {
  const script = `import { typeset } from './dist/player/host/show/typeset/typeset.js';
    process.on('worker', () => console.log('worker'));
    await typeset({ kind: 'code', source: 'a', language: 'text' });
    for (const source of ['graph { a }', 'graph { b }'])
      console.log((await typeset({ kind: 'graph', source, themed: true })).drawing.shapes[1].text);`;
  const output = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script], { cwd: PROJECT });
  expect(output).toEqual({ stdout: 'worker\na\nb\n', stderr: '' });
});

test('the cache shares work, drops what was used longest ago, and keeps no accident', async () => {
  const cache = new AnswerCache(40);
  const made: string[] = [];
  const ask = (key: string) =>
    cache.answer(key, async () => {
      made.push(key);
      return { problems: [] };
    });
  await Promise.all([ask('a'), ask('a')]);
  for (const key of 'bacab') await ask(key);
  expect(made.join('')).toBe('abcb');

  const roomy = new AnswerCache();
  await roomy.answer('a', async () => failed(SMALL_GRAPH, 'no thread'));
  expect(await roomy.answer('a', async () => ({ problems: [] }))).toEqual({ problems: [] });
});
