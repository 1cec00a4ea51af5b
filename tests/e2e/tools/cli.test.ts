import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  BLUE,
  GREEN,
  makePng,
  Pixels,
  PROJECT,
  RED,
  runCli,
  startCli,
  writeFolder,
  writeShow,
} from '../../support/index.ts';

const STACK_LINE = /^\s+at .*:\d+/m;
const pictureAt = (...path: string[]) => new Pixels(readFileSync(join(...path)));

describe('p3d render', () => {
  test('draws files with odd names, and a missing picture costs only itself', async () => {
    const show = writeShow(
      `<slide slide_name="é"><layer>
        <image position="0.25 0.5" scale="0.3">größe 图.png</image>
        <image>gone.png</image>
        <image position="0.75 0.5" scale="0.3">a b#1%.png</image>
      </layer><layer/></slide><path>more</path>`,
      { 'größe 图.png': makePng(RED), 'more/a b#1%.png': makePng(GREEN) },
    );
    const out = join(writeFolder(), 'new/folder');
    const moments = ['--at', '1.1@0', '--at', '1.2@.50', '--at', '@1'];
    const { status, stdout, stderr } = await runCli(['render', show, ...moments, '--size', '201x160', '--out', out]);
    expect([status, stdout, readdirSync(out).sort()]).toEqual([0, '', ['1.1@0.png', '1.2@.50.png', '@1.png']]);
    const picture = pictureAt(out, '1.2@.50.png');
    expect([picture.width, picture.height, picture.onSlide(0.25, 0.5), picture.onSlide(0.75, 0.5)]).toEqual([
      201,
      160,
      RED,
      GREEN,
    ]);

    expect(stderr).toMatch(/^.*show\.p3d:3:\d+: error: Cannot find "gone\.png".*\n {2}\S.*\n$/);
    expect(stderr).toContain(`Searched: ${dirname(show)}, ${join(dirname(show), 'more')} [file-not-found]`);
    expect(await runCli(['check', show])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(stderr.split('\n')[0]),
    });
  });

  test("draws every step at the slide's shape by default, under Present3D's flags", async () => {
    const out = writeFolder();
    const flags = ['-s', '1', '4', '1', '--clear-color', '0', '0', '1', '1', '--samples', '4'];
    const { status, stderr } = await runCli([
      'render',
      ...flags,
      writeShow('<slide><layer/><layer/></slide><slide/>'),
      '--out',
      out,
    ]);
    expect([status, readdirSync(out).sort()]).toEqual([0, ['1.1@0.png', '1.2@0.png', '2.1@0.png']]);
    expect(pictureAt(out, '2.1@0.png')).toMatchObject({ width: 270, height: 1080, center: BLUE });
    expect(stderr).toBe("p3d: note: Present3D's --samples has no effect here [flag-ignored]\n");
  });

  test.each([
    [['--at', '1.1@0', '--at', '2.1@0'], {}, 1, 'has 1 slide'],
    [['--at', '1.2@0'], {}, 1, 'has 1 layer'],
    [['--at', '0.1@0'], {}, 2, 'counting from 1'],
    [['--size', '99999x1'], {}, 2, 'at most 8192'],
    [[], { P3D_BROWSER: 'no-such-browser' }, 1, 'P3D_BROWSER names "no-such-browser"'],
  ])('refuses %j %j and writes nothing', async (flags, env, status, message) => {
    const out = writeFolder();
    const result = await runCli(['render', writeShow('<slide/>'), ...flags, '--out', out], { env });
    expect([result.status, result.stderr, readdirSync(out)]).toEqual([status, expect.stringContaining(message), []]);
  });
});

describe('p3d info', () => {
  const clean = `<presentation>
  <name>Café</name><duration>2</duration><loop/>
  <slide slide_name="é"><title>Größe</title>
    <layer><bullet>one
      € two</bullet></layer>
    <layer><duration>0.5</duration><image>a.png</image><model>sphere</model></layer>
  </slide>
</presentation>
`;
  const outline = `Café
1 slide, 2 steps, 2.5 s, looping

Slide 1 (é): Größe
  1.1  2 s
      one € two
  1.2  0.5 s
      [image]
      [sphere]
`;
  test.each([
    ['clean.p3d', clean],
    ['marked.xml', `\ufeff${clean.replaceAll('\n', '\r\n')}`],
    ['utf-16.p3d', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['utf-16-big.p3d', Buffer.from(clean.replaceAll('\n', '\r'), 'utf16le').swap16()],
    ['windows-1252.p3d', Buffer.from(clean.replace('€', '\x80'), 'latin1')],
    ['UPPER.P3D', clean.replace(/<\/?\w+|slide_name|a\.png|sphere/g, (name) => name.toUpperCase())],
  ])('gives the same outline for %s', async (name, content) => {
    const result = await runCli(['info', name], { cwd: writeFolder({ [name]: content }) });
    expect(result).toEqual({ status: 0, stdout: outline, stderr: '' });
  });
});

test('p3d check gives status 0 when there are only warnings', async () => {
  const cwd = dirname(writeShow('\n<slide><layer><bullet position=0.5>A</bullet></layer></slide>'));
  const { status, stdout } = await runCli(['check', 'show.p3d'], { cwd });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^show\.p3d:2:\d+: warning: /)]);
});

describe('what is no show', () => {
  const noise = Buffer.concat(
    Array.from({ length: 200 }, (_, index) => createHash('sha512').update(`${index}`).digest()),
  );
  const holding = (content) => () => join(writeFolder({ 'bad.p3d': content }), 'bad.p3d');
  const made = (make) => () => {
    const path = join(writeFolder(), 'bad.p3d');
    make(path);
    return path;
  };
  const overSize = () => {
    const path = holding('')();
    truncateSync(path, 2 ** 32);
    return path;
  };

  test.each([
    ['an empty file', holding(''), /empty/],
    ['random bytes', holding(noise), /not (a show|text|XML)|binary/i],
    ['another kind of XML', holding('<svg><g/></svg>'), /<svg>/],
    ['200,000 nested tags', holding(`<presentation>${'<slide>'.repeat(200_000)}`), /nest|deep|tags/],
    ['an over-size file', overSize, /too large/],
    ['a missing file', made(() => {}), /no such file/],
    ['a folder', () => writeFolder(), /a folder/],
    ...(process.platform === 'win32' ? [] : [['a pipe', made((path) => execFileSync('mkfifo', [path])), /a pipe/]]),
  ])('%s gets its name and the cause from every command, and no stack trace', async (_, make, cause) => {
    const path = make();
    const commands = [[], ['check'], ['info'], ['render', '--out', writeFolder()]];
    const env = { NODE_OPTIONS: '--max-old-space-size=400' };
    for (const { status, stdout, stderr } of await Promise.all(
      commands.map((words) => runCli([...words, path], { env })),
    )) {
      const errors = (stdout + stderr)
        .split('\n')
        .filter((line) => line.startsWith(path) && line.includes(': error: '));
      expect([status, errors]).toEqual([1, [expect.stringMatching(cause)]]);
      expect(stdout + stderr).not.toMatch(STACK_LINE);
    }
  });
});

describe('with no window to be had', () => {
  test.each([
    ...(process.platform === 'linux' ? [['no display', {}, /no display/]] : []),
    ['no browser', { P3D_BROWSER: 'no-such-browser' }, /P3D_BROWSER names/],
    ['a browser that does not start', { DISPLAY: 'unused', P3D_BROWSER: process.execPath }, /did not start/],
  ])('%s: it says so, prints the address and serves until it is stopped', async (_, env, reason) => {
    const { child, output, ended } = startCli([writeShow('<slide/>')], { env });
    await expect.poll(() => output.stdout).toMatch(/http:\S+\n/);
    expect(await (await fetch(/http:\S+/.exec(output.stdout)[0])).text()).toContain('<canvas');
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ status: 0, stderr: expect.stringMatching(reason) });
  });
});

test('--version and --help', async () => {
  const { version } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'));
  expect(await runCli(['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
  const { stdout } = await runCli(['--help']);
  const manual = readFileSync(join(PROJECT, 'docs/command-line.md'), 'utf8');
  const flags = stdout.match(/(?<=^ {2})--?\w[\w-]*/gm);
  expect(flags).toContain('--window');
  expect(flags.filter((flag) => !manual.includes(`\`${flag}`))).toEqual([]);
});
