import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Host } from '../../../player/host/show/host.ts';
import { formatProblem } from '../../../player/host/util/problems.ts';
import { writeShow } from '../../support/shows.ts';
import { connect, picturesShow, serve } from '../client.ts';

const titled = (title) => `<presentation><slide><title>${title}</title></slide></presentation>`;

test('a page that connects before the show is read gets it once it is', async () => {
  const host = await Host.start();
  onTestFinished(() => host.close());
  const { ask, events } = await connect(host.url);
  const session = ask('session');
  await host.open(writeShow(titled('Late')));
  expect((await session).answer.show.slides[0].title).toBe('Late');
  expect(events).toEqual([]);
});

test('a reload after an edit, or opening the show again, sends every page the new text', async () => {
  const show = writeShow(titled('Old'));
  const { host, ask } = await serve(show);
  const other = await connect(host.url);
  writeFileSync(show, titled('New'));
  await ask('reload');
  writeFileSync(show, titled('Newer'));
  await host.open(show);
  await other.ask('session');
  expect(other.events.map(({ session }) => [session.revision, session.show.slides[0].title])).toEqual([
    [2, 'New'],
    [3, 'Newer'],
  ]);
});

test('a reload that fails says why, and leaves the show and its files in place', async () => {
  const show = writeShow(picturesShow(['a.png']), { 'a.png': 'A' });
  const { ask, read, events, problems } = await serve(show);
  writeFileSync(show, '');
  expect((await ask('reload')).problem.message).toContain(`${show}:1:1: `);
  expect(problems).toMatchObject([{ file: show, severity: 'error' }]);
  expect([(await ask('session')).answer.revision, events, await read('a.png')]).toEqual([1, [], 'A']);
});

test("a file's URL hides its name, and changes when the file does", async () => {
  const show = writeShow(picturesShow(['holiday.png']), { 'holiday.png': 'A' });
  const { ask, find, read } = await serve(show);
  const { url, path } = (await find('holiday.png')).answer;
  expect(url).toMatch(/^files\/[0-9a-f]+$/);
  await ask('reload');
  expect((await find('holiday.png')).answer.url).toBe(url);
  writeFileSync(path, 'BB');
  expect((await find('holiday.png')).answer.url).not.toBe(url);
  expect(await read('holiday.png')).toBe('BB');
});

test('a file is withdrawn once the open show no longer names it', async () => {
  const show = writeShow(picturesShow(['a.png', 'b.png']), { 'a.png': 'A', 'b.png': 'B', 'next.p3d': titled('Next') });
  const { host, ask, find, fetchPath } = await serve(show);
  const urls = [(await find('a.png')).answer.url, (await find('b.png')).answer.url];
  const statuses = () => Promise.all(urls.map(async (url) => (await fetchPath(url)).status));
  writeFileSync(show, picturesShow(['a.png']));
  await ask('reload');
  expect(await statuses()).toEqual([200, 404]);
  await host.open(join(dirname(show), 'next.p3d'));
  expect(await statuses()).toEqual([404, 404]);
});

test('a problem is passed on once for each reading', async () => {
  const { ask, problems } = await serve(writeShow(titled('A')));
  const diagnostic = { code: 'x', severity: 'error', message: 'm', advice: 'a', file: 'f', line: 1, column: 2 };
  for (const line of [1, 1, 2]) await ask('report', { ...diagnostic, line });
  await ask('reload');
  await ask('report', diagnostic);
  expect(problems.map(({ line }) => line)).toEqual([1, 2, 1]);
});

test("a show's text cannot steer the terminal", () => {
  const diagnostic = {
    code: 'x',
    severity: 'error',
    message: 'a\u001b[2J\nb',
    advice: 'c\r',
    file: 'f',
    line: 1,
    column: 2,
  };
  expect(formatProblem(diagnostic)).toBe('f:1:2: error: a\\u001b[2J\\u000ab [x]\n  c\\u000d');
});

test('quitting and the full screen are left to the owner', async () => {
  const { ask, hasQuit } = await serve(writeShow(titled('A')));
  expect((await ask('toggleFullScreen')).answer).toBe(false);
  expect(hasQuit()).toBe(false);
  await ask('quit');
  await expect.poll(hasQuit).toBe(true);
});
