import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { probeMovie } from '../../../../player/host/show/media/probe.ts';
import { readStereo } from '../../../../player/host/show/media/stereo/read-stereo.ts';
import { corruptionsOf, cutsOf } from '../../../formats/damage.ts';
import { ffmpegFile, twoHalvesMovie } from '../../../support/movies.ts';
import { writeFolder } from '../../../support/shows.ts';

const movie = (name, flags, size?) => ffmpegFile(name, [...twoHalvesMovie(size), ...flags.split(' ')]);
const tagOf = async (bytes) => (await probeMovie(join(writeFolder({ a: bytes }), 'a'))).video.stereo;
const tagIn = (bytes, container, video = {}) =>
  readStereo(async (length, at) => bytes.subarray(at, at + length), container, {
    Format: 'AVC',
    Width: 128,
    Height: 32,
    ...video,
  });

const joined = (parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
function box(type, ...parts) {
  const bytes = joined([[0, 0, 0, 0], type, ...parts]);
  bytes.writeUInt32BE(bytes.length);
  return bytes;
}
function mp4(inEntry, inTrack = '') {
  const descriptions = box('stsd', Buffer.alloc(8), box('hvc1', Buffer.alloc(78), inEntry));
  const media = box('mdia', box('hdlr', Buffer.alloc(8), 'vide'), box('minf', box('stbl', descriptions)));
  return joined([box('mdat'), box('moov', box('trak', media, inTrack))]);
}
function element(id, ...parts) {
  const content = joined(parts);
  return joined([Buffer.from(id, 'hex'), [0x40 | (content.length >> 8), content.length & 255], content]);
}

const VERSION = [0, 0, 0, 0];
const XML = '<GSpherical:StereoMode>top-bottom</GSpherical:StereoMode>';
const eyes = (flags) => box('eyes', box('stri', VERSION, [flags]));
const [LEFT_RIGHT, RIGHT_LEFT] = ['left', 'right'].map((first) => ({ direction: 'across', first }));
const [TOP_BOTTOM, BOTTOM_TOP] = ['left', 'right'].map((first) => ({ direction: 'down', first }));
const SEI = '-c:v libx264 -x264opts frame-packing=';

describe('the stereo tag', () => {
  test.each([
    ['a.mkv', '-metadata:s:v stereo_mode=left_right', LEFT_RIGHT],
    ['a.webm', '-metadata:s:v stereo_mode=right_left', RIGHT_LEFT],
    ['a.mkv', '-metadata:s:v stereo_mode=bottom_top', BOTTOM_TOP],
    ['a.mkv', '-metadata:s:v stereo_mode=row_interleaved_lr', { unsupported: 'in alternate rows' }],
    ['a.mkv', `${SEI}4`, TOP_BOTTOM],
    ['a.mp4', `${SEI}3`, LEFT_RIGHT],
    ['a.mp4', `${SEI}3 -movflags frag_keyframe+empty_moov`, LEFT_RIGHT],
    ['a.mov', `${SEI}5`, { unsupported: 'in alternate frames' }],
    ['a.m2ts', `${SEI}4`, TOP_BOTTOM],
    ['a.avi', `${SEI}3`, LEFT_RIGHT],
  ])('of %s made with %s is read', async (name, flags, expected) => {
    expect(await tagOf(movie(name, flags))).toMatchObject(expected);
  });

  test.each([
    ['a.mp4', '-c:v libx264'],
    ['a.mp4', `${SEI}6`],
    ['a.mkv', `${SEI}3 -metadata:s:v stereo_mode=mono`],
  ])('of %s made with %s is absent', async (name, flags) => {
    expect(await tagOf(movie(name, flags))).toBeNull();
  });

  test.each([
    ['st3d', mp4(box('st3d', VERSION, [1])), TOP_BOTTOM],
    ['vexu', mp4(box('vexu', eyes(3), box('pack', box('pkin', VERSION, 'side')))), LEFT_RIGHT],
    ['vexu, reversed', mp4(box('vexu', eyes(11), box('pack', box('pkin', VERSION, 'over')))), BOTTOM_TOP],
    ['spatial video', mp4(box('vexu', eyes(3))), { unsupported: expect.stringContaining('MV-HEVC') }],
    ['XML', mp4('', box('uuid', Buffer.from('ffcc8263f8554a938814587a02521fdd', 'hex'), XML)), TOP_BOTTOM],
  ])('in an MP4 is read from %s', async (_, bytes, expected) => {
    expect(await tagIn(bytes, 'MPEG-4')).toMatchObject(expected);
  });

  test('is read from the SEI of HEVC', async () => {
    // The message has the identifier 0, the type 3 (side by side) and the interpretation 2 (the right view first).
    const unit = [39 << 1, 1, 45, 3, 0b1_0_000001, 0b1_0_000010, 0, 0x80];
    const frame = joined([[0, 0, 0, unit.length], unit]);
    const track = element('ae', element('d7', [1]), element('86', 'V_MPEGH/ISO/HEVC'), element('63a2'), element('e0'));
    const cluster = element('1f43b675', element('a3', [0x81, 0, 0, 0], frame));
    const bytes = element('18538067', element('1654ae6b', track), cluster);
    expect(await tagIn(bytes, 'Matroska', { Format: 'HEVC' })).toMatchObject(RIGHT_LEFT);
  });

  test('is read from XML after the frames of a Matroska file', async () => {
    const seekHead = (position) =>
      element(
        '114d9b74',
        element('4dbb', element('53ab', Buffer.from('1254c367', 'hex')), element('53ac', [position])),
      );
    const middle = joined([element('1654ae6b', element('ae', element('e0'))), element('1f43b675')]);
    const bytes = element('18538067', seekHead(seekHead(0).length + middle.length), middle, element('1254c367', XML));
    expect(await tagIn(bytes, 'Matroska')).toMatchObject(TOP_BOTTOM);
  });

  test.each([
    [3840, 1080, 32 / 9, false],
    [1920, 1080, 16 / 9, true],
    [1920, 1080, 32 / 9, false],
    [4096, 2048, 2, false],
  ])('of a frame of %i by %i, shown at %f, says squeezed: %s', async (Width, Height, DisplayAspectRatio, halfSize) => {
    const tag = await tagIn(mp4(box('st3d', VERSION, [2])), 'MPEG-4', { Width, Height, DisplayAspectRatio });
    expect(tag).toEqual({ ...LEFT_RIGHT, halfSize, frameAspect: DisplayAspectRatio });
  });

  test('turns with the movie', async () => {
    const tag = await tagIn(mp4(box('st3d', VERSION, [2])), 'MPEG-4', { Rotation: '270.000' });
    expect(tag).toMatchObject({ ...BOTTOM_TOP, frameAspect: 1 / 4 });
  });

  test.each([
    ['a.mp4', 'MPEG-4', ''],
    ['a.mp4', 'MPEG-4', ' -movflags frag_keyframe+empty_moov'],
    ['a.mkv', 'Matroska', ''],
    ['a.ts', 'MPEG-TS', ''],
    ['a.avi', 'AVI', ''],
  ])('of a damaged %s (%s%s) is read or absent, and never an error', async (name, container, flags) => {
    const bytes = movie(name, `${SEI}3${flags}`);
    const tags = await Promise.all([...cutsOf(bytes), ...corruptionsOf(bytes, 300)].map((b) => tagIn(b, container)));
    expect(tags).toContain(null);
    expect(tags).toContainEqual(expect.objectContaining(LEFT_RIGHT));
  });
});
