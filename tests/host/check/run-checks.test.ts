import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { runChecks } from '../../../player/host/check/run-checks.ts';
import { makePng } from '../../support/pixels.ts';
import { writeShow } from '../../support/shows.ts';

const PNG = makePng([255, 0, 0]);

async function check(lines, files = {}) {
  const { findings } = await runChecks(writeShow(`<slide><layer>\n${lines.join('\n')}\n</layer></slide>`, files), {
    environment: {},
  });
  return findings.map(({ file, line, severity, code }) => `${basename(file)}:${line} ${severity} ${code}`);
}

test('a correct show has nothing to report', async () => {
  const files = { 'a.png': PNG, 'a.path': '0 0 0 0 0 0 0 1', 'frames/1.png': PNG };
  const lines = [
    '<image path="a.path">a.png</image>',
    '<model>sphere</model>',
    '<imagesequence>frames</imagesequence>',
  ];
  expect(await check(lines, files)).toEqual([]);
});

test('every missing file is an error at each line that names it', async () => {
  const lines = [
    '<image>gone.png</image>',
    '<model>gone.osg</model>',
    '<model path="gone.path">box</model>',
    '<imagesequence>gone/*.png</imagesequence>',
    '<image>gone.png</image>',
  ];
  expect(await check(lines)).toEqual([2, 3, 4, 5, 6].map((line) => `show.p3d:${line} error file-not-found`));
});

test('a missing font is one warning', async () => {
  const text = '<bullet font="gone.ttf">A</bullet>';
  expect(await check([text, text])).toEqual(['show.p3d:2 warning file-not-found']);
});

test('a bad row is reported once, at its own line of the path file', async () => {
  const model = '<model path="a.path">box</model>';
  expect(await check([model, model], { 'a.path': '0 0 0 0 0 0 0 1\nnonsense\n' })).toEqual([
    expect.stringMatching(/^a\.path:2 /),
  ]);
});
