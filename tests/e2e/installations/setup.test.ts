/** These tests run `p3d setup` for a user whose home is a temporary folder, with the desktop's own programs. */
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { LINUX } from '../../../player/host/setup/linux.ts';
import { HAS_X, RED, runCli, startXvfb, writeFolder, writeShow } from '../../support/index.ts';

const RED_SHOW = '<name>Red show</name><slide><bgcolor>RED</bgcolor></slide>';
const ODD_WORDS = ['a b', 'it\'s "so"', '100%', '$HOME', 'back\\slash', '`date`', 'Größe;&'];

function newUser(files = {}) {
  const home = writeFolder(files);
  const unset = Object.keys(process.env).filter((name) => /^(XDG|DBUS)_/.test(name));
  const env = { ...process.env, ...Object.fromEntries(unset.map((name) => [name, undefined])), HOME: home };
  return {
    home,
    env,
    setup: (words, cwd) => runCli(['setup', ...words], { env, cwd }),
    tool: (program, ...words) => execFileSync(program, words, { env, encoding: 'utf8' }).trim(),
    ownFiles: () => readdirSync(home, { recursive: true }).filter((name) => /p3d.*\.|present3d|start-kiosk/.test(name)),
  };
}

/** Starts a program in a process group of its own, which is ended with the test. */
function startOn(display, env, program, ...words) {
  const child = spawn(program, words, { env: { ...env, ...display.env }, stdio: 'ignore', detached: true });
  onTestFinished(() => void (child.exitCode === null && process.kill(-child.pid)));
}

describe.runIf(HAS_X)('p3d setup', () => {
  test('makes a show open on a double click, says what it wrote, and --remove leaves the rest as it was', async () => {
    const earlier = '[Default Applications]\ntext/plain=editor.desktop;\napplication/x-present3d=old.desktop;\n';
    const { home, env, setup, tool, ownFiles } = newUser({ '.config/mimeapps.list': earlier });
    const { status, stdout, stderr } = await setup([]);
    expect([status, stderr]).toEqual([0, '']);
    const written = [...stdout.matchAll(/^Wrote (.*)/gm)].map(([, path]) => path);
    expect(written.map((path) => [path.split('.').at(-1), existsSync(path)])).toEqual([
      ['svg', true],
      ['xml', true],
      ['desktop', true],
    ]);
    expect(tool('desktop-file-validate', written[2])).toBe('');
    expect(readFileSync(join(home, '.local/share/mime/icons'), 'utf8')).toContain('application/x-present3d:p3d-player');
    expect((await setup([])).stdout).not.toContain('Changed');

    const folder = writeFolder({
      'my talk.p3d': `<?xml version="1.0"?>\n<presentation>${RED_SHOW}</presentation>`,
      'broken.p3d': '<notes/>',
    });
    for (const name of readdirSync(folder))
      expect(tool('mimetype', '--brief', join(folder, name))).toBe('application/x-present3d');
    const [display, second] = [await startXvfb(), await startXvfb()];
    startOn(display, env, 'xdg-open', join(folder, 'my talk.p3d'));
    await expect.poll(() => display.pixels().bounds(RED)?.height, { interval: 250 }).toBe(384);
    // Nobody sees the terminal, so a show that cannot be read leads to the start screen, which gives the reason.
    startOn(second, env, 'xdg-open', join(folder, 'broken.p3d'));
    await second.windowNamed('^p3d-player$');

    expect((await setup(['--remove'])).stdout).toContain(`Removed ${written[2]}`);
    expect(readFileSync(join(home, '.config/mimeapps.list'), 'utf8')).toBe(earlier);
    expect(ownFiles().filter((name) => !name.includes('/state/'))).toEqual([]);
    expect((await setup(['--remove'])).stdout).toBe('There was nothing to remove.\n');
  });

  test('--kiosk writes a sound unit and autostart entry, which play the show even without systemd', async () => {
    const { home, env, setup, tool, ownFiles } = newUser();
    const cwd = dirname(writeShow(RED_SHOW));
    expect(await setup(['--kiosk', 'show.p3d', '--', '--fit', 'stretch'], cwd)).toMatchObject({ status: 0 });
    const entry = join(home, '.config/autostart/p3d-player-kiosk.desktop');
    expect(tool('desktop-file-validate', entry)).toBe('');
    const unit = join(home, '.config/systemd/user/p3d-player-kiosk.service');
    const withRuntime = { env: { ...env, XDG_RUNTIME_DIR: writeFolder() }, encoding: 'utf8' };
    expect(spawnSync('systemd-analyze', ['--user', 'verify', unit], withRuntime)).toMatchObject({
      status: 0,
      stderr: '',
    });

    const display = await startXvfb(640, 400);
    startOn(display, env, /^Exec=(.*)/m.exec(readFileSync(entry, 'utf8'))[1]);
    await expect.poll(() => display.pixels().count(RED), { interval: 250 }).toBe(640 * 400);

    await setup([]);
    await setup(['--kiosk', '--remove']);
    expect(ownFiles().filter((name) => name.startsWith('.config'))).toEqual([]);
    expect(ownFiles()).toContain('.local/share/applications/p3d-player.desktop');
  });

  test.each([
    [['--kiosk', 'gone.p3d'], 1, 'file-unreadable'],
    [['--kiosk', 'show.p3d', '--', '--idle', 'soon'], 2, 'Expected a number'],
    [['--kiosk', 'show.p3d', '--', '--print', 'a.pdf'], 2, 'a kiosk does not export'],
    [['--kiosk', 'show.p3d', '--', '--html', 'site'], 2, 'a kiosk does not export'],
    [['--kiosk'], 2, 'name a show'],
    [['show.p3d'], 2, 'only --kiosk'],
  ])('%j is refused, and writes nothing', async (words, status, message) => {
    const { setup, home } = newUser();
    const result = await setup(words, dirname(writeShow(RED_SHOW)));
    expect([result.status, result.stderr, readdirSync(home)]).toEqual([status, expect.stringContaining(message), []]);
  });

  test('passes any name on unchanged, as GLib and systemd read its files', async () => {
    const { home, env } = newUser({
      'print.js': 'fs.writeFileSync(process.env.OUT, JSON.stringify(process.argv.slice(1)))',
    });
    const command = [process.execPath, '-e', readFileSync(join(home, 'print.js'), 'utf8'), ...ODD_WORDS];
    const contentOf = (plan, extension) => plan.steps.find(({ path }) => path.endsWith(extension)).content;
    const folder = writeFolder({
      'a.desktop': contentOf(LINUX.association(command, {}, env), '.desktop'),
      'a.service': contentOf(LINUX.kiosk({ command, workingFolder: home }, env), '.service'),
    });
    const OUT = join(folder, 'words.json');
    expect(spawnSync('desktop-file-validate', [join(folder, 'a.desktop')]).status).toBe(0);
    execFileSync('gio', ['launch', join(folder, 'a.desktop'), '/x y.p3d'], { env: { ...env, OUT } });
    await expect.poll(() => JSON.parse(readFileSync(OUT, 'utf8'))).toEqual([...ODD_WORDS, '/x y.p3d']);

    const debug = { env: { ...env, XDG_RUNTIME_DIR: folder, SYSTEMD_LOG_LEVEL: 'debug' }, encoding: 'utf8' };
    const { stdout } = spawnSync('systemd-analyze', ['--user', 'verify', join(folder, 'a.service')], debug);
    // systemd prints the words in its own quoting. It turns `$$` into `$` only when it starts the command.
    expect(/Command Line: .*/.exec(stdout)[0]).toContain(String.raw`"a b" "it's \"so\"" 100% "\$\$HOME" "back\\slash"`);
  });
});
