import { expect, test } from 'vitest';
import { runChecks } from '../../../player/host/check/run-checks.ts';
import { BLOCKS } from '../../support/blocks.ts';
import { writeShow } from '../../support/shows.ts';

async function check(...lines) {
  const show = writeShow(`<slide><layer><model id="m">blocks.obj</model>\n${lines.join('\n')}</layer></slide>`, BLOCKS);
  return (await runChecks(show, { environment: {} })).findings;
}

test('right names and wildcards pass', async () => {
  expect(await check('<change of="m" focus="RED, gr*" highlight=""/>', '<label of="m" part="blue">B</label>')).toEqual(
    [],
  );
});

test('a wrong part or id is found at its own place, and the right one is suggested', async () => {
  const findings = await check(
    '<change of="m" focus="red, gren"/>',
    '<label of="m" part="bleu">B</label>',
    '<click_to_event of="m" part="rde">n</click_to_event>',
    '<change of="mm" scale="2"/>',
  );
  const found = (line, code, right) => ({ line, code, advice: expect.stringContaining(`"${right}"`) });
  expect(findings).toMatchObject([
    { ...found(2, 'model-no-such-name', 'green'), column: 28 },
    found(3, 'model-no-such-name', 'blue'),
    found(4, 'model-no-such-name', 'red'),
    found(5, 'unknown-id', 'm'),
  ]);
});
