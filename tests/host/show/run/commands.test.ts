import { chmodSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { shimScript, withFolderOnPath } from '../../../../player/host/show/run/present3d-shim.ts';
import {
  inForeground,
  MAX_OUTPUT_CHARACTERS,
  runInShell,
  spawnArguments,
} from '../../../../player/host/show/run/system-shell.ts';
import { writeFolder, writeShow } from '../../../support/shows.ts';
import { newUser, runsShow, serveCommands, textIn } from './support.ts';

/** These tests start real shells, which can take longer than a poll's default of one second on a busy machine. */
const PATIENT = { timeout: 20_000 };
/** Ends once the test writes `go`, or its folder goes. */
const WAIT = 'while [ ! -e go ] && [ -e show.p3d ]; do sleep 0.02; done';

async function run(xml: string, { environment = {}, ...options } = {}) {
  const show = writeShow(xml);
  const user = newUser(environment);
  const served = await serveCommands(show, { environment: user.environment, flags: { allowRun: true }, ...options });
  expect(await served.outcome()).toBe('started');
  const folder = dirname(show);
  return { ...served, folder, wrote: (name) => expect.poll(() => textIn(folder, name), PATIENT) };
}

function programs(scripts: Record<string, string>): string {
  const folder = writeFolder(
    Object.fromEntries(Object.entries(scripts).map(([name, text]) => [name, `#!/bin/sh\n${text}\n`])),
  );
  for (const name of Object.keys(scripts)) chmodSync(join(folder, name), 0o755);
  return folder;
}

describe.skipIf(process.platform === 'win32')('commands', () => {
  it("run in a shell, in the show's folder, without its <env>", async () => {
    const env = '<env>SECRET=show</env><env>MINE=show</env><env>PATH=/nowhere</env>';
    const xml = runsShow('echo "$(pwd) [$SECRET] $MINE" | cat > out').replace('<slide>', `${env}<slide>`);
    const { folder, wrote } = await run(xml, { environment: { MINE: 'user' } });
    await wrote('out').toBe(`${folder} [] user\n`);
  });

  it('follow one another unless they end in &, while the host goes on answering', async () => {
    const xml = runsShow(`${WAIT}; echo a > behind &`, `echo b >> out; ${WAIT}; echo c >> out`, 'echo d >> out');
    const { folder, wrote, ask } = await run(xml);
    await wrote('out').toBe('b\n');
    expect((await ask('session')).answer.revision).toBe(1);
    writeFileSync(join(folder, 'go'), '');
    await wrote('out').toBe('b\nc\nd\n');
    await wrote('behind').toBe('a\n');
  });

  it('report a failure with its line and output, to the page too, even from behind an &', async () => {
    const { problems, events } = await run(runsShow('true', 'echo out; echo err > /dev/stderr; exit 3 &'));
    await expect.poll(() => events, PATIENT).toMatchObject([{ type: 'command-failed' }]);
    expect(problems).toMatchObject([{ code: 'command-failed', line: 3, advice: 'It printed: out\nerr' }]);
    expect(problems[0].message).toContain('ended with status 3');
  });

  it('keep only the end of a flood, and fail well in a folder that has gone', async () => {
    const { output } = await runInShell('seq 200000; false', writeFolder(), process.env);
    expect(output).toMatch(/^….*200000$/s);
    expect(output.length).toBeLessThanOrEqual(MAX_OUTPUT_CHARACTERS + 1);
    expect((await runInShell('true', join(writeFolder(), 'gone'), process.env)).how).toContain('could not be started');
    expect((await runInShell('no-such-program', writeFolder(), process.env)).output).toContain('not found');
  });

  it('reach ssh, and a present3D that starts this player', async () => {
    const folder = programs({
      ssh: 'echo "$@" > ssh.out',
      runmyapp: '"$@"',
      "my player's": 'printf "[%s]" "$@" > player.out',
    });
    const xml = runsShow('ssh wall "present3D a.xml" &', `${folder}/runmyapp present3D "a b.xml" -a &`);
    const { wrote } = await run(xml, {
      environment: { PATH: folder },
      playerCommand: [join(folder, "my player's"), 'cli.js'],
    });
    await wrote('ssh.out').toBe('wall present3D a.xml\n');
    await wrote('player.out').toBe('[cli.js][a b.xml][-a]');
  });

  it('prefer a present3D that is installed', async () => {
    const PATH = programs({ present3D: 'echo installed > out' });
    await (await run(runsShow('present3D a.xml'), { environment: { PATH } })).wrote('out').toBe('installed\n');
  });

  it('are named by their place in the current reading, never by their text', async () => {
    const { ask, host } = await run(runsShow('true'));
    const places = [{ line: 9, column: 9, text: 'echo > forged' }];
    expect((await ask('run', { revision: 1, places })).problem.code).toBe('no-command');
    expect((await ask('run', { revision: 1, places: ['echo'] })).problem.code).toBe('bad-request');
    await host.reload();
    expect((await ask('run', { revision: 1, places: [{ line: 2, column: 1 }] })).answer).toEqual({ outcome: 'stale' });
  });
});

it.each([
  ['a &', 'a', true],
  ['a & b&', 'a & b', true],
  ['a && b', 'a && b', false],
  ['echo \\&', 'echo \\&', false],
  ['echo ^&', 'echo ^&', false],
])('takes the trailing & off %s', (typed, text, background) => {
  expect(inForeground(typed)).toEqual({ text, background });
});

it('gives Windows a batch file, on its own spelling of PATH', () => {
  const { name, text } = shimScript(['C:\\Program Files\\node.exe', 'C:\\100%\\cli.js'], 'win32');
  expect(name).toBe('present3D.cmd');
  expect(text).toContain('@"C:\\Program Files\\node.exe" "C:\\100%%\\cli.js" %*\r\n');
  expect(withFolderOnPath({ Path: 'C:\\a' }, 'C:\\b', 'win32')).toEqual({ Path: 'C:\\a;C:\\b' });
});

// On Windows, only a detached child outlives its parent (Node's documentation of `options.detached`).
it('detaches a command on Windows too', () => {
  expect(spawnArguments('viewer a.jpg', 'win32')).toMatchObject(['viewer a.jpg', [], { detached: true, shell: true }]);
});
