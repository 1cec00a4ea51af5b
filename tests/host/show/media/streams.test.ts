import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recordedSeconds, rewritePlaylist, soundLink } from '../../../../player/host/show/media/hls/playlist.ts';
import { writeShow } from '../../../support/shows.ts';
import { picturesShow, serve, startSite } from '../../client.ts';

const playlist = (...uris) => `#EXTM3U\r\n${uris.map((uri) => `#EXTINF:1.5,\r\n${uri}\r\n`).join('')}#EXT-X-ENDLIST`;
const linksIn = (text) => text.match(/(?<=^\.\.\/)streams\/.*/gm);

test('every link of a playlist is rewritten, by its role', () => {
  const text = `#EXTM3U
#EXT-X-DEFINE:NAME="v",VALUE="hi"
#EXT-X-KEY:METHOD=AES-128,URI="a,b.key"
#EXT-X-MAP:URI="init.mp4"
#EXT-X-STREAM-INF:BANDWIDTH=1
{$v}.m3u8
1.ts`;
  expect(rewritePlaylist(text, ({ role, uri }) => `${role}:${uri}`).match(/(key|segment|playlist):[^"\n]*/g)).toEqual([
    'key:a,b.key',
    'segment:init.mp4',
    'playlist:hi.m3u8',
    'segment:1.ts',
  ]);
});

test('no link is left unrewritten, whatever the text', () => {
  const line = fc.oneof(fc.string(), fc.constantFrom('#EXTM3U', '#EXT-X-STREAM-INF:A=1', '#EXT-X-DEFINE:NAME="a"'));
  fc.assert(
    fc.property(fc.array(line), (lines) => {
      for (const out of rewritePlaylist(lines.join('\n'), () => 'LINK').split('\n')) {
        expect(out).toMatch(/^(#|data:|LINK$|$)/);
      }
    }),
    { seed: 1 },
  );
});

test.each([
  ['#EXT-X-MAP:  URI="/etc/a.mp4"', '#EXT-X-MAP:URI="LINK"'],
  ['#EXT-X-MAP:\tBYTERANGE="5@0"URI=/etc/a.mp4', '#EXT-X-MAP:URI="LINK",BYTERANGE="5@0"'],
  ['#EXT-X-KEY:METHOD=AES-128 ,URI="a", URI = "/etc/a.key",IV=0x1F', '#EXT-X-KEY:METHOD=AES-128,URI="LINK",IV=0x1F'],
  ['#EXT-X-MEDIA:NAME="a\\",LANGUAGE=",URI=/etc/a"', '#EXT-X-MEDIA:NAME="a",LANGUAGE=",URI=/etc/a"'],
  ['#EXT-X-MEDIA:URI="data:;base64,AA=="', '#EXT-X-MEDIA:URI="LINK"'],
  ['#EXT-X-KEY:URI="data:;base64,AA=="', '#EXT-X-KEY:URI="data:;base64,AA=="'],
  ['#EXTINF:1.5,title\0/etc/a.ts', '#EXTINF:1.5,'],
  ['#EXT-X-ENDLIST\0/etc/a.ts', '#EXT-X-ENDLIST'],
  ['# a comment\0/etc/a.ts', ''],
  ['#EXT-X-FUTURE:URI="/etc/a.ts"', ''],
])('the tag %j is written anew as %j', (line, written) => {
  expect(rewritePlaylist(line, () => 'LINK')).toBe(`${written}\n`);
});

test('no URI outside quotes is left, however a tag is spaced and quoted', () => {
  const tag = fc.constantFrom('#EXT-X-MAP:', '#EXT-X-KEY:', '#EXT-X-MEDIA:', '#EXT-X-STREAM-INF:', '#EXTINF:1');
  const piece = fc.constantFrom('URI=', 'NAME=', 'METHOD=', 'IV=', '"', '\\', ',', ' ', '\t', '\0', '/etc/a', '=');
  fc.assert(
    fc.property(tag, fc.array(piece, { maxLength: 14 }), (start, pieces) => {
      const written = rewritePlaylist(start + pieces.join(''), () => 'LINK');
      expect(written).toMatch(/^#[A-Z-]+:(1,|((URI="LINK"|NAME="[^"\\\0]*"|(METHOD|IV)=[\w.-]+),?)*)\n$/);
    }),
    { seed: 2, numRuns: 3000 },
  );
});

test('the sound is that of the default rendition, or else of the first, or else of the best variant', () => {
  const audio = (name, more = '') => `#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="g",NAME="${name}",URI="${name}"${more}`;
  const variants = (group) => `#EXT-X-STREAM-INF:BANDWIDTH=1\nlow\n#EXT-X-STREAM-INF:BANDWIDTH=2${group}\nhigh`;
  const chosen = (...lines) => soundLink(lines.join('\n'))?.uri;
  const grouped = variants(',AUDIO="g"');
  expect(chosen(audio('de'), audio('en', ',DEFAULT=YES'), grouped)).toBe('en');
  expect(chosen(audio('de'), audio('en'), grouped)).toBe('de');
  expect(chosen(audio('de'), '#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="g",DEFAULT=YES', grouped)).toBe('high');
  expect(chosen(audio('de'), variants(''))).toBe('high');
  expect(chosen(playlist('a.ts'))).toBeUndefined();
});

test('only a recorded playlist has a length', () => {
  expect(recordedSeconds(playlist('a.ts', 'b.ts'))).toBe(3);
  expect(recordedSeconds('#EXTM3U\n#EXTINF:2,\na.ts')).toBeNull();
});

test("a playlist's segments are served, but no other kind of file and no forged link", async () => {
  const files = { 'a.m3u8': playlist('1.ts', 'notes.txt'), '1.ts': 'segment', 'notes.txt': 'private' };
  const { read, fetchPath } = await serve(writeShow(picturesShow(['a.m3u8']), files));
  const [segment, notes] = linksIn(await read('a.m3u8'));
  expect((await fetchPath(segment)).body).toBe('segment');
  expect((await fetchPath(notes)).status).toBe(403);
  expect((await fetchPath(`${notes.split('.')[0]}.${segment.split('.')[1]}`)).status).toBe(404);
});

test('a playlist from an address reaches no file on this machine', async () => {
  const local = writeShow('', { '1.ts': 'private' }).replace('show.p3d', '1.ts');
  const { origin } = await startSite({ '/a.m3u8': playlist('1.ts', `file://${local}`), '/1.ts': 'remote' });
  const { read, fetchPath } = await serve(writeShow(picturesShow([`${origin}/a.m3u8`])));
  const [remote, refused] = linksIn(await read(`${origin}/a.m3u8`));
  expect((await fetchPath(remote)).body).toBe('remote');
  expect((await fetchPath(refused)).status).toBe(404);
});

test('a segment keeps its link, up to the query, while its token changes, as hls.js demands', async () => {
  let token = 0;
  const { origin, asked } = await startSite({
    '/a.m3u8': (_, response) => response.end(playlist(`1.ts?token=${++token}`, `2.ts?token=${token}`)),
    '/1.ts?*': 'one',
  });
  const { read, fetchPath } = await serve(writeShow(picturesShow([`${origin}/a.m3u8`])));
  const [before, after] = [linksIn(await read(`${origin}/a.m3u8`)), linksIn(await read(`${origin}/a.m3u8`))];
  const paths = (links) => links.map((link) => link.split('?')[0]);
  expect(paths(after)).toEqual(paths(before));
  expect(new Set(paths(after)).size).toBe(2);
  expect([(await fetchPath(after[0])).body, asked.at(-1)]).toEqual(['one', `/1.ts?token=${token}`]);
});

test('a stream that is signed with a cookie plays, even if a redirect sets it, and no other path gets the cookie', async () => {
  const signed = (body) => (request, response) =>
    response.writeHead(request.headers.cookie === 'sig=1' ? 200 : 403).end(body);
  const { origin } = await startSite({
    '/a.m3u8': (_, response) =>
      response.writeHead(302, { location: 'cdn/a.m3u8', 'set-cookie': 'sig=1; Path=/cdn' }).end(),
    '/cdn/a.m3u8': signed(playlist('1.ts', '/other/2.ts')),
    '/cdn/1.ts': signed('one'),
    '/other/2.ts': (request, response) => response.end(String(request.headers.cookie)),
  });
  const { read, fetchPath } = await serve(writeShow(picturesShow([`${origin}/a.m3u8`])));
  const links = linksIn(await read(`${origin}/a.m3u8`));
  expect([(await fetchPath(links[0])).body, (await fetchPath(links[1])).body]).toEqual(['one', 'undefined']);
});

test("a segment's byte range is cut out of the answer of a server that ignores ranges", async () => {
  const { origin } = await startSite({
    '/a.m3u8': playlist('all.ts'),
    '/all.ts': (_, response) => response.end('0123456789'),
  });
  const { read, fetchPath } = await serve(writeShow(picturesShow([`${origin}/a.m3u8`])));
  const [link] = linksIn(await read(`${origin}/a.m3u8`));
  expect(await fetchPath(link, { range: 'bytes=3-5' })).toMatchObject({
    status: 206,
    body: '345',
    headers: { 'content-range': 'bytes 3-5/10' },
  });
});
