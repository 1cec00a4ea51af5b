import { symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { PartSocket } from '../../../../player/workers/part-socket.ts';
import { volumeSourceOf } from '../../../../player/workers/volume-source.ts';
import { dicomSeries } from '../../../support/dicom.ts';
import { writeFolder, writeShow } from '../../../support/shows.ts';
import { connect, serve, startSite } from '../../client.ts';

const NAME = 'Wilhelmina_Quorn';
const [FIRST, SECOND, THIRD] = dicomSeries({ size: [2, 2, 3] });
const [BARE] = dicomSeries({ size: [2, 2, 1], bare: true });
const page = { findVolumePart: null, onProgress() {} };
const textOf = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1');

/** As in a browser, the socket says which page has opened it. */
vi.stubGlobal(
  'WebSocket',
  class extends WebSocket {
    constructor(url: string) {
      super(url, { origin: new URL(url).origin.replace('ws', 'http') });
    }
  },
);

/** Serves a show with one volume, and reads its files as the decoder worker does. */
async function serveVolume(name: string, files: Record<string, string | Uint8Array> = {}, head = '') {
  const show = writeShow(`${head}<slide><layer><volume>${name}</volume></layer></slide>`, files);
  const served = await serve(show);
  const ask = async (request: string, argument: unknown) => {
    const { answer, problem } = await served.ask(request, argument);
    expect(JSON.stringify({ answer, problem })).not.toContain(NAME);
    if (problem) throw new Error(`${problem.code}: ${problem.message}`);
    return answer;
  };
  const find = (options = '') => ask('findVolume', { name, options });
  const findVolumePart = ({ name, beside }) => ask('findVolumePart', { name, beside: beside.url });
  const source = async () =>
    volumeSourceOf({ volume: await find(), base: served.host.url }, { ...page, findVolumePart });
  const contents = async () => Promise.all((await source()).files.map(async (file) => textOf(await file.read())));
  async function part(partName: string) {
    const { files, open } = await source();
    return textOf(await (await open(partName, files[0])).read());
  }
  return { ...served, folder: dirname(show), findFile: served.find, find, source, contents, part };
}

describe('one file', () => {
  test.each([
    ['nrrd', 'nrrd'],
    ['nhdr', 'nhdr'],
    ['NII.GZ', 'nii'],
    ['hdr', 'hdr'],
    ['tif', 'tif'],
    ['dds', 'dds'],
    ['dcm', 'dcm'],
    ['osgt', 'osgt'],
    ['ive', 'ive'],
    ['voxels', 'voxels'],
  ])('.%s is served with no name', async (written, extension) => {
    const { find, contents } = await serveVolume(`${NAME}.${written}`, { [`${NAME}.${written}`]: 'voxels' });
    expect((await find()).files).toEqual([{ url: expect.stringMatching(/^files\/\w+$/), length: 6, extension }]);
    expect(await contents()).toEqual(['voxels']);
  });

  test.each([NAME, `1.2.840.${NAME}`, `${NAME}.img`])('%s is served as DICOM if it holds that', async (name) => {
    for (const content of [FIRST, BARE]) {
      const { find } = await serveVolume(name, { [name]: content });
      expect((await find()).files).toMatchObject([{ length: content.length, extension: 'dcm' }]);
    }
  });

  test.each([NAME, `${NAME}.key`, `${NAME}.txt`, `${NAME}.mp4`])('%s is refused if it holds no DICOM', async (name) => {
    await expect((await serveVolume(name, { [name]: 'private' })).find()).rejects.toThrow('file-out-of-reach');
  });

  test('a link to a file of another kind is refused', async () => {
    const { find, folder } = await serveVolume('scan.nrrd', { 'notes.key': 'private' });
    symlinkSync(join(folder, 'notes.key'), join(folder, 'scan.nrrd'));
    await expect(find()).rejects.toThrow('file-out-of-reach');
  });

  test('only a <volume> gets a scan, and only the scan that it names', async () => {
    const { ask, findFile } = await serveVolume('a.nrrd', { 'a.nrrd': 'a', 'b.nrrd': 'b' });
    expect((await ask('findVolume', { name: 'b.nrrd', options: '' })).problem.code).toBe('file-out-of-reach');
    expect((await findFile('a.nrrd')).problem.code).toBe('file-out-of-reach');
  });

  test('parts of it are read, also where they run past its end', async () => {
    const [file] = (await (await serveVolume('a.nrrd', { 'a.nrrd': '0123456789' })).source()).files;
    const parts = await Promise.all([file.read(2, 5), file.read(7, 99), file.read(10), file.read(0, 1)]);
    expect(parts.map(textOf)).toEqual(['234', '789', '', '0']);
    let rest = '';
    for await (const chunk of file.chunks(4)) rest += textOf(chunk);
    expect(rest).toBe('456789');
  });
});

describe('folders and patterns', () => {
  test('a CD gives its DICOM files at any depth, and none of its other files', async () => {
    const { contents } = await serveVolume(NAME, {
      [`${NAME}/DICOM/ST0/IM10`]: THIRD,
      [`${NAME}/DICOM/ST0/IM2`]: SECOND,
      [`${NAME}/DICOM/ST0/IM1`]: FIRST,
      [`${NAME}/DICOM/ST0/._IM1`]: FIRST,
      [`${NAME}/README`]: 'private',
      [`${NAME}/viewer.exe`]: 'private',
      [`${NAME}/logo.png`]: 'a picture',
    });
    expect(await contents()).toEqual([FIRST, SECOND, THIRD].map(textOf));
  });

  test.each(['slices', 'slices/', 'slices/s*.png', 'SLICES\\*'])('%s gives pictures in natural order', async (name) => {
    const files = { 's10.png': '10', 's2.png': '2', 's1.png': '1', secret: 'no', 'sub/s3.png': 'no' };
    const inFolder = Object.fromEntries(Object.entries(files).map(([name, text]) => [`data/slices/${name}`, text]));
    expect(await (await serveVolume(name, inFolder, '<path>data</path>')).contents()).toEqual(['1', '2', '10']);
  });

  test('a pattern whose folder is missing does not match the files beside the show', async () => {
    await expect((await serveVolume(`${NAME}/*`, { IM1: FIRST })).find()).rejects.toThrow('file-not-found');
  });

  test('a file comes before a folder of its name that is found later', async () => {
    const { contents } = await serveVolume('new/scan', { 'new/scan': FIRST, 'scan/1': SECOND });
    expect(await contents()).toEqual([textOf(FIRST)]);
  });

  test('a folder with no scan is refused, and its links to folders are not followed', async () => {
    const { find, folder } = await serveVolume(NAME, { [`${NAME}/id_rsa`]: 'private' });
    symlinkSync(writeFolder({ IM1: FIRST }), join(folder, NAME, 'elsewhere'));
    await expect(find()).rejects.toThrow('file-out-of-reach');
  });

  test("the socket gives parts of a volume's files in order, and of no other file", async () => {
    const show = writeShow('<slide><layer><volume>ct</volume><image>a.png</image></layer></slide>', {
      'ct/1': FIRST,
      'a.png': 'a picture',
    });
    const { host, ask, find } = await serve(show);
    const [{ url }] = (await ask('findVolume', { name: 'ct', options: '' })).answer.files;
    const socket = new PartSocket(host.url);
    const requests = [
      { url, start: 128, length: 4 },
      { url: (await find('a.png')).answer.url, start: 0, length: 4 },
      { url: 'files/unknown', start: 0, length: 4 },
      { url, start: -1, length: 4 },
      { url, start: 0, length: 2 ** 30 },
      { url, start: 130, length: 2 },
    ];
    const parts = await Promise.all(requests.map((request) => socket.read(request)));
    expect(parts.map(textOf)).toEqual(['DICM', '', '', '', '', 'CM']);
    await expect(connect(host.url, { origin: 'http://elsewhere.example' }, 'parts')).rejects.toThrow('403');
  });

  test('the key changes with the options and the files, and not otherwise', async () => {
    const { find, folder, host } = await serveVolume('ct', { 'ct/1': FIRST });
    const { key } = await find();
    await host.reload();
    expect((await find()).key).toBe(key);
    expect((await find('series=2')).key).not.toBe(key);
    writeFileSync(join(folder, 'ct/2'), SECOND);
    expect((await find()).key).not.toBe(key);
  });
});

describe("a header's data", () => {
  const FILES = {
    'ct/a.nhdr': 'header',
    [`ct/${NAME}.001`]: 'beside',
    'ct/data/a.raw.gz': 'below',
    'ct/.netrc': 'private',
    'ct/data/notes.key': 'private',
    [`${NAME}.key`]: 'private',
  };

  test('has any extension beside it, and a known one elsewhere', async () => {
    const { part } = await serveVolume('ct/a.nhdr', FILES);
    expect([await part(`${NAME}.001`), await part('data/a.raw.gz')]).toEqual(['beside', 'below']);
    for (const name of ['.netrc', 'data/notes.key', `../${NAME}.key`])
      await expect(part(name)).rejects.toThrow('file-out-of-reach');
    await expect(part(`${NAME}.raw`)).rejects.toThrow('file-not-found');
  });

  test.each([
    ['a.b.hdr', '*.img', 'a.b.IMG'],
    ['a.hdr.gz', '*.img.gz', 'a.img.gz'],
    ['a.img', '*.hdr', 'a.hdr'],
  ])('of %s is found as %s', async (header, name, data) => {
    expect(await (await serveVolume(header, { [header]: 'header', [data]: 'data' })).part(name)).toBe('data');
  });

  test('cannot be named by another kind of file', async () => {
    const { part } = await serveVolume('a.dds', { 'a.dds': 'voxels', 'a.key': 'private' });
    await expect(part('a.key')).rejects.toThrow('file-out-of-reach');
  });

  test('changes the key when it changes', async () => {
    const { part, find, folder } = await serveVolume('ct/a.nhdr', FILES);
    const { key } = await find();
    await part('data/a.raw.gz');
    expect((await find()).key).toBe(key);
    writeFileSync(join(folder, 'ct/data/a.raw.gz'), 'other voxels');
    expect((await find()).key).not.toBe(key);
  });
});

describe('on a server', () => {
  test('DICOM is known by its content, and its length is counted if the server does not state it', async () => {
    const { origin } = await startSite({
      [`/${NAME}`]: (_, response) => void response.write(FIRST, () => response.end()),
    });
    const { source } = await serveVolume(`${origin}/${NAME}`);
    const [file] = (await source()).files;
    expect([file.extension, file.length, textOf(await file.read(128, 132))]).toEqual(['dcm', FIRST.length, 'DICM']);
  });

  test('a folder cannot be listed', async () => {
    const { origin } = await startSite({});
    await expect((await serveVolume(`${origin}/${NAME}/*.dcm`)).find()).rejects.toThrow('file-not-found');
  });
});

test("a problem with another file does not carry a volume's name into the log or the health report", async () => {
  const show = writeShow(`<slide><layer><volume tf="${NAME}/${NAME}.tf">${NAME}/ct (1)</volume></layer></slide>`);
  const { host, find, ask, problems } = await serve(show);
  const troubles = [];
  host.events.on('trouble', (text) => troubles.push(text));
  const { problem } = await find(`${NAME}/${NAME}.tf`);
  await ask('report', { ...problem, file: show, line: 1, column: 1 });
  await ask('report', { ...problem, message: 'A bad row', file: `/data/${NAME}/ct (1)/a.tf`, line: 2, column: 1 });
  expect(problems).toMatchObject([
    { file: show, message: expect.stringContaining('Cannot find "…/….tf"') },
    { file: '/data/…/…/a.tf' },
  ]);
  expect([troubles.length, JSON.stringify([problems, troubles]).includes(NAME)]).toEqual([2, false]);
});

test.each(['tf="a.tf"', 'tf-255="a.tf-255"', 'vs="a.osgt"'])('the file of %s is served', async (attribute) => {
  const name = attribute.split('"')[1];
  const show = writeShow(`<slide><layer><volume ${attribute}>a.nrrd</volume></layer></slide>`, { [name]: 'rows' });
  expect(await (await serve(show)).read(name)).toBe('rows');
});
