// biome-ignore-all lint/suspicious/noTemplateCurlyInString: A show writes its variables in this form.
import { rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { writeFolder, writeShow } from '../../../support/shows.ts';
import { picturesShow, serve, startSite } from '../../client.ts';

const REFUSED = 'file-out-of-reach';

test('a file that the show does not name is refused, whether it is there or not', async () => {
  const show = writeShow(picturesShow(['a.png']), { 'a.png': 'A', 'b.png': 'B' });
  const { read } = await serve(show);
  expect(await read('a.png')).toBe('A');
  for (const name of ['b.png', 'gone.png', join(dirname(show), 'b.png'), 'show.p3d'])
    expect(await read(name)).toBe(REFUSED);
});

test.each(['notes.txt', 'page.html', 'code.js', 'code.ts', 'settings.xml', 'no-extension', '.env'])(
  '%s is refused even when the show names it as a picture',
  async (name) => {
    const { read } = await serve(writeShow(picturesShow([name]), { [name]: 'private' }));
    expect(await read(name)).toBe(REFUSED);
  },
);

test('a symbolic link is judged by its target, even if it is made after the file was found', async () => {
  const show = writeShow(picturesShow(['a.png', 'to-picture.png', 'to-notes.png']), {
    'a.png': 'A',
    'notes.txt': 'private',
  });
  const at = (name) => join(dirname(show), name);
  symlinkSync(at('a.png'), at('to-picture.png'));
  symlinkSync(at('notes.txt'), at('to-notes.png'));
  const { read, find, fetchPath } = await serve(show);
  expect([await read('to-picture.png'), await read('to-notes.png')]).toEqual(['A', REFUSED]);

  const { url } = (await find('a.png')).answer;
  rmSync(at('a.png'));
  symlinkSync(at('notes.txt'), at('a.png'));
  expect((await fetchPath(url)).status).toBe(404);
});

test('only a served model or playlist may name further files, and only of the allowed kinds', async () => {
  const files = { 'm.obj': '', 'm.mtl': 'M', 'a.png': 'A', 't.png': 'T', 'l.m3u8': '', '0.ts': 'S', 'notes.txt': '' };
  const xml = '<slide><layer><model>m.obj</model><image>a.png</image><image>l.m3u8</image></layer></slide>';
  const { read, find } = await serve(writeShow(xml, files));
  const urlOf = async (name, beside?) => (await find(name, beside)).answer.url;
  const model = await urlOf('m.obj');
  expect(await read('t.png', await urlOf('m.mtl', model))).toBe('T');
  expect(await read('0.ts', await urlOf('l.m3u8'))).toBe('S');
  expect(await read('notes.txt', model)).toBe(REFUSED);
  expect(await read('show.p3d', model)).toBe(REFUSED);
  expect(await read('t.png', await urlOf('a.png'))).toBe(REFUSED);
  expect(await read('t.png', 'files/made-up')).toBe(REFUSED);
});

test('neither a remote show nor a remote model reaches a local file', async () => {
  const local = writeFolder({ 'a.png': 'private' });
  const file = join(local, 'a.png');
  const names = ['a.png', file, pathToFileURL(file).href, '${HERE}/a.png'];
  const head = `<path>${local}</path><path>${pathToFileURL(local)}</path><env>P3D_CURSOR=${file}</env>`;
  const { origin } = await startSite({ '/show.p3d': picturesShow(names, head), '/m.osg': '' });
  const environment = { OSG_FILE_PATH: local, HERE: local };

  const remote = await serve(`${origin}/show.p3d`, { environment });
  for (const name of names) expect(await remote.read(name), name).toBe('file-not-found');
  expect(remote.session.settings.cursorPicture).toBeNull();

  const mixed = await serve(writeShow(`<slide><layer><model>${origin}/m.osg</model></layer></slide>`), { environment });
  const { url } = (await mixed.find(`${origin}/m.osg`)).answer;
  for (const name of names) expect(await mixed.read(name, url), name).toBe('file-not-found');
});

test('a show cannot send a variable to a server', async () => {
  const { origin, asked } = await startSite({});
  const names = [`${origin}/\${PRIVATE}.png`, '${SITE}/${PRIVATE}.png', '${PRIVATE}.png'];
  const head = `<env>SITE=${origin}</env><path>${origin}/\${PRIVATE}</path><path>\${SITE}/\${PRIVATE}</path>`;
  const { read } = await serve(writeShow(picturesShow(names, head)), { environment: { PRIVATE: 'swordfish' } });
  for (const name of names) expect(await read(name)).toBe('file-not-found');
  expect(asked.join()).toContain('PRIVATE');
  expect(asked.join()).not.toContain('swordfish');
});
