/** Checks that the DICOM codecs run in the page's worker, under its content security policy. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readVolume } from '../../../player/formats/read-volume.ts';
import { FRAMES, SIZE, VALUES } from '../../formats/volume/dicom/encoders.ts';
import { dicomSlice } from '../../support/dicom.ts';
import { writeShow } from '../../support/index.ts';
import { exported } from '../../support/site.ts';
import { memorySource } from '../../support/volumes.ts';

test('the page decodes a series in which each slice is compressed in another way', async () => {
  const files = Object.values(FRAMES).map(([syntax, frame], slice) => [
    `scan/IM${slice}`,
    dicomSlice({ size: [...SIZE, 1], syntax, attributes: () => ({ PixelData: { fragments: [frame] } }) }, slice),
  ]);
  const show = writeShow('<slide><layer><volume>scan</volume></layer></slide>', Object.fromEntries(files));
  const { out } = await exported(show, 'site');
  const names = readdirSync(out, { recursive: true });
  const packed = readFileSync(
    join(
      out,
      names.find((name) => name.endsWith('.voxels')),
    ),
  );
  const { samples, slope, intercept } = (await readVolume(memorySource({ packed }))).voxels;
  expect(Array.from(samples, (sample) => sample * slope + intercept)).toEqual(files.flatMap(() => [...VALUES]));
  expect(names.filter((name) => /charls|openjpegwasm/.test(name))).toEqual([]);
});
