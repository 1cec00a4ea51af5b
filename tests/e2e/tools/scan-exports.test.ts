/** A made-up patient's name is planted in headers and in the names of files and folders, and must get out nowhere. */
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { writeDicomSeries } from '../../support/dicom.ts';
import { makePng, RED, writeFolder, writeShow } from '../../support/index.ts';
import { ffmpegFile } from '../../support/movies.ts';
import { exported, visit } from '../../support/site.ts';
import { niftiFile, nrrdHeader } from '../../support/volumes.ts';

const NAME = 'Wilhelmina_Quorn';
const SIZE = [8, 8, 8] as const;
const VALUES = Uint8Array.from({ length: 512 }, (_, index) => (index === 0 ? 0 : 250));
const CT = {
  size: SIZE,
  valueAt: (x, y, z) => ([x, y, z].every((place) => place > 0 && place < 7) ? 1000 : -1000),
  attributes: () => ({ PatientName: NAME, SeriesDescription: NAME }),
};
const isGreen = ([red, green, blue]) => green > 100 && red < 50 && blue < 50;

function expectNoName(bytes: Buffer | string, where: string): void {
  // With its zero bytes removed, UTF-16 reads as ASCII. A PDF may also write it in hexadecimal.
  const text = Buffer.from(bytes).toString('latin1').replaceAll('\0', '');
  const hexadecimal = Buffer.from('Quorn', 'utf16le').toString('hex').slice(0, -2);
  expect(new RegExp(`Wilhelmina|Quorn|${hexadecimal}`, 'i').test(text), where).toBe(false);
}

/** Searches the names and the contents of a site's files, and returns the names of those in its folder `files`. */
function searchSite(site: string): string[] {
  for (const entry of readdirSync(site, { recursive: true, withFileTypes: true })) {
    expectNoName(entry.name, entry.name);
    if (!entry.isFile()) continue;
    const bytes = readFileSync(join(entry.parentPath, entry.name));
    expectNoName(entry.name.endsWith('.voxels') ? gunzipSync(bytes) : bytes, entry.name);
  }
  return readdirSync(join(site, 'files')).map((name) => name.replace(/-[0-9a-f]{8,}/, ''));
}

test('a site holds only the voxels of each kind of volume, and plays them without byte ranges', async () => {
  const elsewhere = join(writeFolder(), NAME);
  writeDicomSeries(elsewhere, CT);
  writeDicomSeries(elsewhere, { ...CT, size: [8, 8, 7], number: 2 });
  const slice = ffmpegFile('a.webp', ['-f', 'lavfi', '-i', 'color=white:s=8x8', '-frames:v', '1']);
  const header = { type: 'uint8', dimension: 3, sizes: '8 8 8', encoding: 'raw', content: NAME };
  const files = {
    [`${NAME}.nii.gz`]: niftiFile(SIZE, VALUES, { gzip: true, description: NAME }),
    [`${NAME}/a.nhdr`]: nrrdHeader({ ...header, 'data file': `${NAME}.data` }),
    [`${NAME}/${NAME}.data`]: VALUES.toReversed(),
    [`${NAME}/${NAME}1.webp`]: slice,
    [`${NAME}/${NAME}2.webp`]: slice,
    [`${NAME}/${NAME}.tf`]: '-2000 0 255 0 255\n2000 0 255 0 255\n',
    [`${NAME}/photo.png`]: makePng(RED),
    [`${NAME}.dcm`]: NAME,
  };
  const sources = [`${NAME}.nii.gz`, `${NAME}/a.nhdr`, `${NAME}/${NAME}*.webp`, elsewhere];
  const volumeOf = (source: string, more = '') => `<volume tf="${NAME}/${NAME}.tf" ${more}>${source}</volume>`;
  const objects = [
    ...sources.map((source) => volumeOf(source)),
    volumeOf(elsewhere, 'options="series=2"'),
    `<image>${NAME}/photo.png</image>${volumeOf(`${NAME}.dcm`)}${volumeOf(`${NAME}-missing`)}`,
  ];
  const show = writeShow(objects.map((object) => `<slide><layer>${object}</layer></slide>`).join('\n'), files);

  const { out, stdout, stderr } = await exported(show, 'site');
  expectNoName(stdout + stderr, stdout + stderr);
  expect(stderr).toMatch(/15 files of the volume on line \d/);
  expect(stderr).toMatch(/show\.p3d:6:\d+: error: Cannot find the volume/);
  expect(searchSite(out)).toEqual(['colors-2.tf', 'photo.png', ...Array(5).fill('volume.voxels')]);

  const { pixels, nextSlide, page } = await visit(out);
  await page.waitForSelector('[data-step="1.1"]');
  for (let slide = 1; slide <= 5; slide++) {
    await expect.poll(async () => isGreen((await pixels()).center)).toBe(true);
    await nextSlide(`${slide + 1}.1`);
  }
});

test('a lone scan is exported as a site, a PDF and a video under a generic title', async () => {
  const scan = join(writeFolder(), NAME, NAME);
  writeDicomSeries(scan, CT);
  const [site, pdf, video] = await Promise.all([
    exported(scan, 'site'),
    exported(scan, 'scan.pdf', '--size', '160x90'),
    exported(scan, 'scan.mp4', '--size', '160x90', '--seconds', '0.1'),
  ]);
  for (const { stdout, stderr } of [site, pdf, video]) expectNoName(stdout + stderr, stdout + stderr);
  for (const { out } of [pdf, video]) expectNoName(readFileSync(out), basename(out));
  expect(searchSite(site.out)).toEqual(['volume.voxels']);
  expect(readFileSync(join(site.out, 'index.html'), 'utf8')).toContain('<title>Scan</title>');
  const grey = execFileSync('ffmpeg', ['-v', 'error', '-i', video.out, '-f', 'rawvideo', '-pix_fmt', 'gray', '-']);
  expect(grey[45 * 160 + 80]).toBeGreaterThan(grey[0] + 40);
});
