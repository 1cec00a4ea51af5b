import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recordedSeconds, rewritePlaylist } from '../../../../player/host/show/media/hls/playlist.ts';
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
