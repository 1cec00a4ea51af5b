// biome-ignore-all lint/suspicious/noTemplateCurlyInString: A show writes its variables in this form.
import { symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { locateSequence, searchPathOf } from '../../../../player/host/show/files/search.ts';
import { writeFolder, writeShow } from '../../../support/shows.ts';
import { picturesShow, serve, startSite } from '../../client.ts';

describe('on this machine', () => {
  test('beside the show comes first, then each <path>, then OSG_FILE_PATH', async () => {
    const shared = writeFolder({ 'a.png': 'shared', 'b.png': 'shared', 'c.png': 'shared', 'd.png': 'shared' });
    const names = ['a.png', 'b.png', 'c.png', 'd.png'];
    const files = { 'a.png': 'beside', 'one/a.png': 'one', 'one/b.png': 'one', 'two/b.png': 'two', 'two/c.png': 'two' };
    const show = writeShow(picturesShow(names, '<path>one</path><path>.\\TWO\\</path>'), files);
    const { read } = await serve(show, { environment: { OSG_FILE_PATH: ['', 'nowhere', shared].join(delimiter) } });
    expect(await Promise.all(names.map((name) => read(name)))).toEqual(['beside', 'one', 'two', 'shared']);
  });

  test.each([
    ['größe 图.png', 'größe 图.png'],
    ['a b#1%.png', 'a b#1%.png'],
    ['a%20b?.png', 'a%20b?.png'],
    ['pictures\\deep\\a.png', 'pictures/deep/a.png'],
    ['PICTURES/Photo.JPG', 'pictures/photo.jpg'],
    ['ÉTÉ.png', 'été.png'.normalize('NFD')],
    ['é/é.png'.normalize('NFD'), 'é/é.png'],
    ['C:\\My Talks\\a.png', 'a.png'],
    ['${FROM_SHOW}/${FROM_OUTSIDE}.png', 'here/there.png'],
  ])('"%s" finds "%s"', async (name, file) => {
    const show = writeShow(picturesShow([name], '<env>FROM_SHOW=here</env>'), { [file]: 'found' });
    const { read } = await serve(show, { environment: { FROM_SHOW: 'beaten', FROM_OUTSIDE: 'there' } });
    expect(await read(name)).toBe('found');
  });

  test.runIf(process.platform === 'linux')(
    'the exact name beats another case, and every case of a folder is tried',
    async () => {
      const files = { 'A.png': 'upper', 'a.png': 'lower', 'dir/x.png': '', 'DIR/b.png': 'B' };
      const { read } = await serve(writeShow(picturesShow(['a.png', 'A.png', 'dir/b.png']), files));
      expect([await read('a.png'), await read('A.png'), await read('dir/b.png')]).toEqual(['lower', 'upper', 'B']);
    },
  );

  test('a show reached through a linked folder still finds ../', async () => {
    const talk = writeFolder({ 'shows/show.p3d': picturesShow(['../a.png']), 'a.png': 'A' });
    const link = join(writeFolder(), 'link');
    symlinkSync(join(talk, 'shows'), link);
    expect(await (await serve(join(link, 'show.p3d'))).read('../a.png')).toBe('A');
  });

  test("a model's textures are looked for beside it first", async () => {
    const files = { 'models/m.osg': '', 'models/t.png': 'model', 't.png': 'show', 'u.png': 'show' };
    const { find, read } = await serve(writeShow('<slide><layer><model>models/m.osg</model></layer></slide>', files));
    const { url } = (await find('models/m.osg')).answer;
    expect([await read('t.png', url), await read('u.png', url)]).toEqual(['model', 'show']);
  });

  test('a missing file is a problem that lists the places searched', async () => {
    const show = writeShow(picturesShow(['gone.png'], '<path>more</path>'), { 'gone.png/a-folder': '' });
    const shared = writeFolder();
    const { find } = await serve(show, { environment: { OSG_FILE_PATH: shared } });
    expect((await find('gone.png')).problem).toMatchObject({
      code: 'file-not-found',
      message: `Cannot find "gone.png". Searched: ${dirname(show)}, ${join(dirname(show), 'more')}, ${shared}`,
    });
  });

  test('a sequence is a folder or a pattern, in natural order', async () => {
    const folder = writeFolder({ 'f/a10.png': '', 'f/a2.png': '', 'f/b1.png': '', 'f/notes.txt': '' });
    const search = searchPathOf(join(folder, 'show.p3d'), [], {});
    const frames = (...names) => names.map((name) => join(folder, 'f', name));
    expect(await locateSequence('f', search)).toEqual(frames('a2.png', 'a10.png', 'b1.png'));
    expect(await locateSequence('F\\A*.png', search)).toEqual(frames('a2.png', 'a10.png'));
    await expect(locateSequence('f/c*.png', search)).rejects.toThrow('Cannot find');
  });
});

describe('over http', () => {
  test("a remote show's files are found beside it, after redirects, and along its <path>", async () => {
    const names = ['a b#1%.png', 'größe.png', 'sub\\c.png', 'd.png', 'e%20f.png?v=2', 'gone.png'];
    const { origin } = await startSite({
      '/short': (_, response) => response.writeHead(302, { location: '/talk/show.p3d' }).end(),
      '/talk/show.p3d': picturesShow(names, '<path>../more</path>'),
      '/talk/a%20b%231%25.png': 'A',
      '/talk/gr%C3%B6%C3%9Fe.png': 'B',
      '/talk/sub/c.png': 'C',
      '/more/d.png': 'D',
      '/talk/e%20f.png?v=2': 'E',
    });
    const { read, find } = await serve(`${origin}/short`);
    expect(await Promise.all(names.map((name) => read(name)))).toEqual(['A', 'B', 'C', 'D', 'E', 'file-not-found']);
    expect((await find('gone.png')).problem.message).toContain(
      `${origin}/more/gone.png (the server answered 404 Not Found)`,
    );
  });

  test('the host passes on bytes and ranges, but none of the headers that could do harm', async () => {
    const { origin } = await startSite({
      '/a.mp4': ({ headers }, response) =>
        response
          .writeHead(206, { 'content-type': 'text/html', 'set-cookie': 'a=b', 'content-range': 'bytes 2-10/99' })
          .end(headers.range),
    });
    const { find, fetchPath } = await serve(writeShow(picturesShow([`${origin}/a.mp4`])));
    const { status, body, headers } = await fetchPath((await find(`${origin}/a.mp4`)).answer.url, {
      range: 'bytes=2-10',
    });
    expect([status, body, headers['content-range']]).toEqual([206, 'bytes=2-10', 'bytes 2-10/99']);
    expect([headers['content-type'], headers['set-cookie']]).toEqual(['video/mp4', undefined]);
  });

  test('an address without an extension is typed by its Content-Type, and a new ETag gives a new URL', async () => {
    let etag = '"1"';
    const { origin } = await startSite({
      '/camera': (_, response) => response.writeHead(200, { 'content-type': 'image/jpeg', etag }).end('J'),
      '/page': (_, response) => response.writeHead(200, { 'content-type': 'text/html' }).end('H'),
    });
    const [camera, page] = [`${origin}/camera`, `${origin}/page`];
    const { read, find } = await serve(writeShow(picturesShow([camera, page])));
    expect([await read(camera), await read(page)]).toEqual(['J', 'file-out-of-reach']);
    const { url } = (await find(camera)).answer;
    etag = '"2"';
    expect((await find(camera)).answer.url).not.toBe(url);
  });

  test('OSG_FILE_PATH may hold addresses', () => {
    const entries = ['http://127.0.0.1:8000/a', process.cwd(), 'http://127.0.0.1'].join(delimiter);
    expect(searchPathOf(join(writeFolder(), 'show.p3d'), [], {}, entries).folders.slice(1)).toEqual([
      'http://127.0.0.1:8000/a/',
      process.cwd(),
      'http://127.0.0.1/',
    ]);
  });

  test('a show that never ends is cut off at the limit', async () => {
    const chunk = Buffer.alloc(2 ** 20, ' ');
    const { origin } = await startSite({
      '/endless.p3d': (_, response) => response.on('drain', () => response.write(chunk)).write(chunk),
    });
    await expect(serve(`${origin}/endless.p3d`)).rejects.toThrow(/endless\.p3d.*too large/);
  });
});
