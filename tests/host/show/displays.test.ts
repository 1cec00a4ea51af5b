import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { displaysText, readDisplays, viewNamed } from '../../../player/host/show/settings/read-displays.ts';
import { UnreadableShowError } from '../../../player/host/util/problems.ts';

const SCREEN = '<screen lower_left="-1 2 -1" lower_right="1 2 -1" upper_left="-1 2 1"/>';
const description = (inner, viewport = '') =>
  `<displays version="1">\n<window>\n<viewport ${viewport}>\n${inner}\n</viewport></window></displays>`;

function faultOf(text) {
  try {
    readDisplays(text, 'room.xml');
    return null;
  } catch (error) {
    if (!(error instanceof UnreadableShowError)) throw error;
    return error.diagnostics[0];
  }
}

test.each([
  [description(SCREEN.replace('lower_right', 'lower_rigth')), 4, 'Did you mean lower_right'],
  [description(SCREEN.replace('"1 2 -1"', '"1 2"')), 4, 'lower_right cannot be'],
  [description(SCREEN.replace('"-1 2 1"', '"0 2 1"')), 4, 'right angle'],
  [description(SCREEN.replaceAll(' 2 ', ' -2 ')), 4, 'behind this screen'],
  [description(`${SCREEN}\n<keystone\nlower_left="2 0"/>`), 5, 'fold'],
  [description(`${SCREEN}\n<blend left="20"/>`), 5, 'from 0 to 1'],
  [description(SCREEN, 'area="0.6 0 0.5 1"'), 3, 'within its window'],
  [description(SCREEN, 'eye="third"'), 3, 'eye cannot be'],
  [description(''), 3, 'no <screen>'],
  [description('<screen'), 5, 'no XML'],
  [description(SCREEN).replace('"1"', '"2"'), 1, 'newer player'],
])('a wrong description is reported at its line (%#)', (text, line, words) => {
  const fault = faultOf(text);
  expect(fault).toMatchObject({ file: 'room.xml', line });
  expect(`${fault.message} ${fault.advice}`).toContain(words);
});

test.each([
  ['wall-3x1', [3]],
  ['passive-stereo', [2]],
  ['cave', [1, 1, 1, 1]],
  ['six-directions', [6]],
])('%s is shipped', async (name, counts) => {
  expect(readDisplays(await displaysText(name), name).windows.map(({ viewports }) => viewports.length)).toEqual(counts);
});

test('a viewport can be shown in a window of its own', async () => {
  const wall = readDisplays(await displaysText('wall-3x1'), 'wall');
  expect(viewNamed(wall, 'right').windows).toMatchObject([
    { size: { width: 1920, height: 1080 }, viewports: [{ area: [0, 0, 1, 1] }] },
  ]);
  expect(() => viewNamed(wall, 'ceiling')).toThrow('"ceiling"');
});

test('a damaged description gives either finite numbers or an error with a line', async () => {
  const text = await displaysText('passive-stereo');
  const damaged = fc
    .tuple(fc.nat(text.length), fc.nat(6), fc.constantFrom('', '"', '<', '-', '1e999', '0', ' 9', 'constructor'))
    .map(([at, length, word]) => text.slice(0, at) + word + text.slice(at + length));
  const holds = (each) => {
    const fault = faultOf(each);
    if (fault) expect(fault.line).toBeGreaterThan(0);
    else expect(inspect(readDisplays(each, ''), { depth: null })).not.toMatch(/NaN|Infinity/);
  };
  fc.assert(fc.property(damaged, holds), { seed: 9, numRuns: 500 });
});
