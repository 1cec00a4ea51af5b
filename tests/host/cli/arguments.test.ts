import { Command } from 'commander';
import { expect, test } from 'vitest';
import { addAppearanceOptions, addTimingOptions, showFlagsOf } from '../../../player/host/cli/options.ts';
import { rewriteArguments } from '../../../player/host/cli/present3d-arguments.ts';

function parse(line: string) {
  const { words, ignored } = rewriteArguments(line.split(' '));
  const command = addAppearanceOptions(addTimingOptions(new Command().argument('[SHOW]')));
  command
    .exitOverride()
    .configureOutput({ writeErr() {} })
    .parse(words, { from: 'user' });
  return { show: command.args[0], flags: showFlagsOf(command.opts()), ignored };
}

test.each([
  ['-a -d 2.5 --loop', { autoRun: true, stepSeconds: 2.5, loop: true }],
  ['-s 0.48 .27 1', { slide: { width: 0.48, height: 0.27, distance: 1 } }],
  ['--clear-color 1 0 0.5 1', { clearColor: [1, 0, 0.5, 1] }],
  ['--clear-color 1,0,0.5', { clearColor: [1, 0, 0.5, 1] }],
  ['--stereo', { stereo: 'ON' }],
  ['--stereo horizontal-split', { stereo: 'HORIZONTAL_SPLIT' }],
  ['--show-cursor --hide-cursor', { showCursor: false }],
  ['--hide-cursor --show-cursor --cursor hand.png', { showCursor: true, cursor: 'hand.png' }],
  ['-p eye.path --suppressEnvTags --fit extend', { eyePath: 'eye.path', suppressEnvTags: true, fit: 'extend' }],
])('%s, before or after the show', (line, flags) => {
  expect(parse(`${line} 1.p3d`)).toEqual({ show: '1.p3d', flags, ignored: [] });
  expect(parse(`1.p3d ${line}`)).toEqual({ show: '1.p3d', flags, ignored: [] });
});

test('a window may start left of or above the origin', () => {
  expect(rewriteArguments('--window -1920 -10 640 480 a.p3d'.split(' ')).words).toEqual([
    '--window',
    '-1920 -10 640 480',
    'a.p3d',
  ]);
});

test("Present3D's tuning flags are dropped, with their values", () => {
  expect(parse('--SingleThreaded --samples 4 --login site me word a.p3d --targetFrameRate 60 -a')).toEqual({
    show: 'a.p3d',
    flags: { autoRun: true },
    ignored: ['--SingleThreaded', '--samples', '--login', '--targetFrameRate'],
  });
});

test.each([
  ['-s 1 2 a.p3d', 'three lengths'],
  ['-s 1 0 1 a.p3d', 'three lengths'],
  ['-d soon a.p3d', 'seconds above 0'],
  ['-d -1 a.p3d', 'seconds above 0'],
  ['--clear-color 255 0 0 a.p3d', 'from 0 to 1'],
  ['--stereo ANAGLIPHIC a.p3d', 'one of ANAGLYPHIC'],
  ['--fit cover a.p3d', 'whole, extend, stretch'],
  ['--lop a.p3d', 'Did you mean --loop?'],
])('%s is refused with what was expected', (line, expected) => {
  expect(() => parse(line)).toThrow(expected);
});
