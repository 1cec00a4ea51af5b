import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { check } from '../../../player/host/cli/check.ts';
import { info } from '../../../player/host/cli/info.ts';
import { browse } from '../../../player/host/interactive/browse.ts';
import { InteractiveHost } from '../../../player/host/interactive/interactive-host.ts';
import { ShowVersions } from '../../../player/host/interactive/kiosk/show-versions.ts';
import { openShow } from '../../../player/host/show/open-show.ts';
import { ShowWatcher } from '../../../player/host/show/watch/show-watcher.ts';
import { SYSTEM_CLOCK } from '../../../player/host/util/time/clock.ts';
import { readShow } from '../../../schema/index.ts';
import { tiff } from '../../formats/picture/tiff-sample.ts';
import { dicomSeries, PATIENT_NAME, writeDicomSeries } from '../../support/dicom.ts';
import { makeHdr } from '../../support/panoramas.ts';
import { makePng, RED } from '../../support/pixels.ts';
import { writeFolder, writeShow } from '../../support/shows.ts';
import { ddsFile, niftiFile, nrrdFile, sliceFiles } from '../../support/volumes.ts';

const NAME = 'Wilhelmina_Quorn';
const SIZE = [4, 3, 5] as const;
const VALUES = Uint8Array.from({ length: 60 }, (_, index) => index);
const CT = { size: SIZE, spacing: [0.5, 0.75, 2], valueAt: (x, y, z) => 100 * z - 1000 + x + y } as const;
const PAGE = { segments: [[1, 2]] };
const [SLICE] = dicomSeries(CT);
const inFolder = (files: Record<string, Uint8Array | string>, folder = NAME) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));
const volumeShow = (volume: string, files = {}) => writeShow(`<slide><layer>\n${volume}</layer></slide>`, files);

afterEach(() => vi.restoreAllMocks());

/** Runs a command, and returns all that it prints, which must hold no name. */
async function printed(command: () => Promise<number>) {
  const lines = [];
  for (const method of ['log', 'error'] as const)
    vi.spyOn(console, method).mockImplementation((line) => lines.push(line));
  const status = await command().catch(() => 1);
  const text = lines.join('\n');
  for (const name of [NAME, PATIENT_NAME]) expect(text).not.toContain(name);
  return { status, text };
}

function twoSeries(): string {
  const folder = join(writeFolder(), NAME);
  writeDicomSeries(join(folder, 'DICOM/ST0/SE0'), CT);
  writeDicomSeries(join(folder, 'DICOM/ST0/SE1'), { size: [2, 2, 2], number: 2 });
  return folder;
}

describe('a file or a folder by itself', () => {
  test.each([
    [`${NAME}.nrrd`, { [`${NAME}.nrrd`]: nrrdFile(SIZE, VALUES) }],
    [`${NAME}.nii`, { [`${NAME}.nii`]: niftiFile(SIZE, VALUES) }],
    [`${NAME}.hdr`, { [`${NAME}.hdr`]: niftiFile(SIZE, VALUES) }],
    [`${NAME}.dds`, { [`${NAME}.dds`]: ddsFile(SIZE, VALUES) }],
    [`${NAME}.tif`, { [`${NAME}.tif`]: tiff(Array(4).fill(PAGE)) }],
    [NAME, { [NAME]: SLICE }],
    [`${NAME}/`, inFolder({ 'DICOM/1': SLICE, README: 'text' })],
    [`${NAME}/DICOMDIR`, inFolder({ 'DICOM/1': SLICE, DICOMDIR: SLICE })],
    [NAME, inFolder(sliceFiles(SIZE, VALUES))],
    [`${NAME}/slice*.png`, inFolder(sliceFiles(SIZE, VALUES))],
  ])('%s is a themed show of one volume, with a generic title', async (name, files) => {
    const { show, problems, fileAccess } = await openShow(join(writeFolder(files), name));
    const volumes = show.items.filter(({ kind }) => kind === 'volume');
    expect([show.name, show.file, Boolean(show.theme), problems]).toEqual(['Scan', 'scan', true, []]);
    expect(volumes).toMatchObject([{ controls: true }]);
    expect(await fileAccess.volume(volumes[0].source.name)).not.toEqual([]);
  });

  test.each([
    ['flat.dds', ddsFile([2, 2, 1], new Uint8Array(4))],
    ['two-pages.tif', tiff([PAGE, PAGE])],
    ['pyramid.tif', tiff([PAGE, PAGE, PAGE, { ...PAGE, width: 1 }])],
    ['sky.hdr', makeHdr(() => [1, 1, 1])],
  ])('%s is still a picture', async (name, content) => {
    expect((await openShow(join(writeFolder({ [name]: content }), name))).show.items[0].kind).toBe('picture');
  });

  test.each([
    ['nothing', { 'notes.txt': '' }],
    ['two pictures', { 'a.png': makePng(RED), 'b.png': makePng(RED) }],
    ['a show', { 'talk.p3d': '', 'ct/1': SLICE }],
  ])('a folder of %s is no scan', async (_, files) => {
    await expect(openShow(writeFolder(files))).rejects.toThrow('This is a folder, not a file');
  });

  test('the start screen offers a folder of DICOM, and does not remember it', async () => {
    const folder = join(twoSeries(), 'DICOM/ST0/SE0');
    expect([(await browse(folder)).holdsScan, (await browse(dirname(folder))).holdsScan]).toEqual([true, undefined]);
    const interactive = await InteractiveHost.start({ watch: false, environment: { XDG_STATE_HOME: writeFolder() } });
    onTestFinished(() => interactive.close());
    await interactive.open(folder);
    expect(await interactive.recent.list()).toEqual([]);
  });
});

test.each(['scan.nii.gz', 'ct/', 'slices/*.png'])('![](%s) in Markdown is a volume', (name) => {
  const { show, diagnostics } = readShow(Buffer.from(`# Head\n\n![A head](${name})\n`), { file: 'a.md' });
  expect(show.items.filter(({ kind }) => kind === 'volume')).toMatchObject([{ source: { name }, alt: 'A head' }]);
  expect(diagnostics).toEqual([]);
});

describe('p3d info', () => {
  test('gives the size, spacing, values and series of a scan', async () => {
    const folder = twoSeries();
    const { status, text } = await printed(() => info(folder, {}));
    expect(status).toBe(0);
    expect(text).toContain('Size: 4 × 3 × 5 voxels, grey, 16 bits\nSpacing: 0.5 × 0.75 × 2 mm');
    expect(text).toContain('Values: -1000 to -595 HU');
    expect(text).toContain('2 series');
    expect((await printed(() => info(folder, { series: 2 }))).text).toContain('Size: 2 × 2 × 2');
  });

  test("describes each of a show's volumes once", async () => {
    const volume = `<volume>${NAME}/*.png</volume>`;
    const { text } = await printed(() => info(volumeShow(volume + volume, inFolder(sliceFiles(SIZE, VALUES))), {}));
    expect(text.match(/Volume \d, on line 2\n.*\n {2}Size: 4 × 3 × 5/g)).toHaveLength(1);
  });

  test.each([
    ['is missing', {}],
    ['is cut short', { [`${NAME}.dcm`]: SLICE.subarray(0, -4) }],
  ])('and p3d check fail on a scan that %s, without naming it', async (_, files) => {
    const scan = join(writeFolder(files), `${NAME}.dcm`);
    for (const command of [() => info(scan, {}), () => check(scan, {}), () => check(scan, {}, { json: true })])
      expect(await printed(command)).toEqual({ status: 1, text: expect.stringMatching(/scan:1:|"file": "scan"/) });
  });
});

describe('p3d check', () => {
  const findings = async (show: string) =>
    JSON.parse((await printed(() => check(show, {}, { json: true }))).text).diagnostics.map(
      ({ code, line }) => `${code} ${line}`,
    );

  test("reports a reader's notes, and a volume from elsewhere, at the show's line", async () => {
    expect(await findings(volumeShow(`<volume>${twoSeries()}</volume>`))).toEqual([
      'volume-series 2',
      'file-outside-folder 2',
    ]);
  });

  test("quotes the show's line without the volume's name", async () => {
    const { text } = await printed(() => check(volumeShow(`<volume>${NAME} (1).nii</volume>`), {}));
    expect(text).toContain(`2 | <volume>${'*'.repeat(24)}</volume>`);
  });

  test('reads the transfer function, the settings and the hull, and passes a sound volume', async () => {
    const files = {
      'a.dds': ddsFile(SIZE, VALUES),
      'a.osgt': 'nothing',
      'a.stl': '',
      'a.tf': '0 0 0 0 0\n1 255 255 255 255\n1 2\n',
    };
    expect(await findings(volumeShow('<volume>a.dds</volume>', files))).toEqual([]);
    const faults = await findings(volumeShow('<volume vs="a.osgt" hull="a.stl" tf="a.tf">a.dds</volume>', files));
    expect(faults).toEqual(expect.arrayContaining(['file-empty 2', expect.stringMatching(/ 3$/)]));
    expect(faults).toHaveLength(3);
  });
});

test("a change deep in a volume's folder is noticed", async () => {
  const show = volumeShow('<volume>cd</volume>', { 'cd/DICOM/ST0/1': SLICE });
  const onChange = vi.fn();
  const watcher = new ShowWatcher(show, onChange, { quietSeconds: 0.01 });
  onTestFinished(() => watcher.close());
  await watcher.follow(await openShow(show));
  writeFileSync(join(dirname(show), 'cd/DICOM/ST0/2'), SLICE);
  await vi.waitFor(() => expect(onChange).toHaveBeenCalled(), 10_000);
});

test('a kiosk plays a scan from its copies, takes a new one only when it is whole, and logs no name', async () => {
  const folder = writeFolder({ [`${NAME}/${NAME}.${NAME}`]: SLICE });
  const log = [];
  const clock = { ...SYSTEM_CLOCK, after: (seconds, callback) => SYSTEM_CLOCK.after(seconds / 100, callback) };
  const options = { clock, copiesFolder: writeFolder(), log: (line) => log.push(line) };
  const versions = new ShowVersions(join(folder, NAME), options);
  onTestFinished(() => versions.close());
  const filesOf = async () => (await (await versions.takeNewest()).fileAccess.volume(NAME)).map(({ source }) => source);
  const [copy] = await filesOf();
  expect([copy.startsWith(options.copiesFolder), copy.includes(NAME)]).toEqual([true, false]);

  const [, second] = dicomSeries(CT);
  mkdirSync(join(folder, 'incoming'));
  function deliver(bytes: Uint8Array): void {
    writeFileSync(join(folder, 'incoming/file'), bytes);
    renameSync(join(folder, 'incoming/file'), join(folder, NAME, `${NAME}.${NAME}`));
  }
  deliver(second.subarray(0, -4));
  await vi.waitFor(() => expect(log.at(-1)).toContain('not taken: a volume is cut short'), 10_000);
  expect(await filesOf()).toEqual([copy]);
  deliver(second);
  await vi.waitFor(() => expect(versions.hasNewer).toBe(true), 10_000);
  expect(await filesOf()).not.toEqual([copy]);
  expect(log.join('\n')).not.toContain(NAME);
});
