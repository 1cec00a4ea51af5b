import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { RecentShows } from '../../../player/host/interactive/recent-shows.ts';
import { TrustRecord } from '../../../player/host/show/run/trust-record.ts';
import { loadOrCreateKey } from '../../../player/host/util/stored/access-keys.ts';
import { claimName } from '../../../player/host/util/stored/claimed-names.ts';
import { writeStoredFile } from '../../../player/host/util/stored/write-stored-file.ts';
import { windowStateFile } from '../../../player/host/windows/window-state.ts';
import { PROJECT, writeFolder } from '../../support/index.ts';

// These are files of version 1, byte for byte as release 0.1.0 writes them. They must always open.
const TRUST = `{
  "version": 1,
  "shows": {
    "/talks/a.p3d": {
      "commands": [
        "echo a",
        "echo b"
      ]
    }
  }
}
`;
const RECENT = `{
  "version": 1,
  "shows": [
    {
      "location": "https://example.invalid/a.p3d",
      "name": "A",
      "thumbnail": "/9j/AAAA"
    },
    {
      "location": "https://example.invalid/b.p3d",
      "name": "B",
      "thumbnail": null
    }
  ]
}
`;
const WINDOW = `{
  "version": 1,
  "bounds": {
    "left": -1200,
    "top": 40,
    "width": 800,
    "height": 600
  },
  "fullScreen": false,
  "maximized": true
}
`;
const KEY = '{"version":1,"key":"0123456789abcdef01234567"}\n';

const newer = (text) => text.replace(/("version": ?)1/, '$12');
const textOf = (...path) => readFileSync(join(...path), 'utf8');
const damaged = (text, from, to) => [
  ['empty', ''],
  ['truncated', text.slice(0, text.length / 2)],
  ['filled with zeros', '\0'.repeat(text.length)],
  ['not an object', 'null'],
  ['of the wrong shape', text.replace(from, to)],
];

describe('trust.json', () => {
  function open(text) {
    const [folder, codes] = [writeFolder({ 'trust.json': text }), []];
    const record = new TrustRecord(join(folder, 'trust.json'), ({ code }) => codes.push(code));
    return { folder, codes, record, trusts: () => record.has('/talks/a.p3d', ['echo b', 'echo a']) };
  }

  test('of version 1 opens, and is written back the same', async () => {
    const { folder, codes, record, trusts } = open(TRUST);
    expect(await trusts()).toBe(true);
    await record.add('/talks/a.p3d', ['echo b', 'echo a']);
    expect([textOf(folder, 'trust.json'), codes]).toEqual([TRUST, []]);
  });

  test('may have a byte order mark and unknown fields, and keeps the fields', async () => {
    const { folder, record } = open('\uFEFF{"version":1,"note":"a","shows":{"/a":{"commands":[],"note":"b"}}}');
    await record.add('/b', ['true']);
    expect(JSON.parse(textOf(folder, 'trust.json'))).toMatchObject({ note: 'a', shows: { '/a': { note: 'b' } } });
  });

  test.each([...damaged(TRUST, '"echo a"', '7'), ['a list of shows', '{"version":1,"shows":[]}']])(
    'that is %s grants nothing, and is kept beside the new one',
    async (_, text) => {
      const { folder, codes, record, trusts } = open(text);
      expect([await trusts(), codes]).toEqual([false, ['trust-damaged']]);
      await record.add('/talks/a.p3d', ['echo a', 'echo b']);
      expect(readdirSync(folder).map((name) => textOf(folder, name))).toEqual([TRUST, text]);
    },
  );

  test('of a newer version grants nothing, and is left alone', async () => {
    const { folder, codes, record, trusts } = open(newer(TRUST));
    expect(await trusts()).toBe(false);
    await record.add('/b', ['true']);
    expect([textOf(folder, 'trust.json'), codes]).toEqual([newer(TRUST), ['trust-not-kept', 'trust-not-kept']]);
  });
});

describe('recent.json', () => {
  test('of version 1 opens, and is written back the same', async () => {
    const folder = writeFolder({ 'recent.json': RECENT });
    const recent = new RecentShows(folder);
    expect(await recent.list()).toMatchObject([
      { location: 'https://example.invalid/a.p3d', name: 'A', thumbnail: 'data:image/jpeg;base64,/9j/AAAA' },
      { location: 'https://example.invalid/b.p3d', name: 'B', thumbnail: null },
    ]);
    await recent.add('https://example.invalid/a.p3d', 'A');
    expect(textOf(folder, 'recent.json')).toBe(RECENT);
  });

  test.each(damaged(RECENT, '"A"', '7'))('that is %s lists nothing, and is replaced', async (_, text) => {
    const recent = new RecentShows(writeFolder({ 'recent.json': text }));
    expect(await recent.list()).toEqual([]);
    await recent.add('https://example.invalid/c.p3d', 'C');
    expect(await recent.list()).toMatchObject([{ name: 'C' }]);
  });

  test('of a newer version lists nothing, and is left alone', async () => {
    const folder = writeFolder({ 'recent.json': newer(RECENT) });
    const recent = new RecentShows(folder);
    await recent.add('https://example.invalid/c.p3d', 'C');
    expect([await recent.list(), textOf(folder, 'recent.json')]).toEqual([[], newer(RECENT)]);
  });
});

describe('window.json', () => {
  const state = { bounds: { left: -1200, top: 40, width: 800, height: 600 }, fullScreen: false, maximized: true };

  test('of version 1 opens', async () => {
    expect(await windowStateFile(writeFolder({ 'window.json': WINDOW })).read()).toMatchObject(state);
  });

  test.each(damaged(WINDOW, '800', '0'))('that is %s is ignored, and is replaced', async (_, text) => {
    const folder = writeFolder({ 'window.json': text });
    expect(await windowStateFile(folder).read()).toBeNull();
    await windowStateFile(folder).write(state);
    expect(textOf(folder, 'window.json')).toBe(WINDOW);
  });

  test('of a newer version is ignored, and is left alone', async () => {
    const folder = writeFolder({ 'window.json': newer(WINDOW) });
    await windowStateFile(folder).write(state);
    expect([await windowStateFile(folder).read(), textOf(folder, 'window.json')]).toEqual([null, newer(WINDOW)]);
  });
});

describe('a key file', () => {
  const NAME = 'p3d-player/remote-key.json';
  const keyIn = (folder) => loadOrCreateKey('remote', { XDG_STATE_HOME: folder });

  test.each([KEY, newer(KEY)])('%s is used, and is left alone', async (text) => {
    const folder = writeFolder({ [NAME]: text });
    expect([await keyIn(folder), textOf(folder, NAME)]).toEqual(['0123456789abcdef01234567', text]);
  });

  test.each([['missing', null], ...damaged(KEY, '0123456789', '')])(
    'that is %s is replaced by one that only its owner may read',
    async (_, text) => {
      const folder = writeFolder(text === null ? {} : { [NAME]: text });
      const key = await keyIn(folder);
      expect([textOf(folder, NAME), await keyIn(folder)]).toEqual([`{"version":1,"key":"${key}"}\n`, key]);
      if (process.platform !== 'win32') expect(statSync(join(folder, NAME)).mode & 0o777).toBe(0o600);
    },
  );

  test('that cannot be written still gives a key', async () => {
    expect(await keyIn(writeFolder({ 'p3d-player': 'not a folder' }))).toMatch(/^[0-9a-f]{24}$/);
  });
});

describe('a claimed name', () => {
  test('differs for players that start together, and leaves no file when it is released', async () => {
    const folder = writeFolder();
    const claims = await Promise.all([claimName('hall', folder), claimName('hall', folder)]);
    expect(claims.map(({ name }) => name).sort()).toEqual(['hall', 'hall-2']);
    expect(textOf(folder, 'hall.pid')).toBe(`${process.pid}`);
    for (const { release } of claims) release();
    expect(readdirSync(folder)).toEqual([]);
  });

  test('is taken over from a player that has ended', async () => {
    const { pid } = spawnSync(process.execPath, ['--version']);
    expect((await claimName('hall', writeFolder({ 'hall.pid': `${pid}` }))).name).toBe('hall');
  });

  test.each(['', 'junk', `${process.pid}`])('is not taken over from a file that holds "%s"', async (text) => {
    expect((await claimName('hall', writeFolder({ 'hall.pid': text }))).name).toBe('hall-2');
  });
});

describe.runIf(process.platform !== 'win32')('writing a stored file', () => {
  /** Runs a script in a process of its own, which may write no file larger than a few kilobytes. */
  function run(folder, script) {
    const module = pathToFileURL(join(PROJECT, 'dist/player/host/util/stored/write-stored-file.js'));
    const source = `import { writeStoredFile } from '${module}';\n${script}`;
    const words = ['-c', 'ulimit -f 8; exec "$0" --input-type=module -e "$1"', process.execPath, source];
    return spawnSync('/bin/sh', words, { cwd: folder, encoding: 'utf8' });
  }

  test('leaves the old file, and nothing else, if it fails midway', () => {
    const folder = writeFolder({ 'trust.json': TRUST });
    const script = `await writeStoredFile('trust.json', 'x'.repeat(100_000)).catch((error) => console.log(error.message));`;
    expect(run(folder, script).stdout).toBe(`Cannot write ${join(folder, 'trust.json')}: file too large\n`);
    expect(readdirSync(folder).map((name) => textOf(folder, name))).toEqual([TRUST]);
  });

  test('goes through a symbolic link, and keeps the permissions of the file', async () => {
    const folder = writeFolder({ 'dotfiles/trust.json': 'old' });
    chmodSync(join(folder, 'dotfiles/trust.json'), 0o600);
    symlinkSync('dotfiles/trust.json', join(folder, 'trust.json'));
    await writeStoredFile(join(folder, 'trust.json'), 'new');
    expect(textOf(folder, 'dotfiles/trust.json')).toBe('new');
    expect(statSync(join(folder, 'trust.json')).mode & 0o777).toBe(0o600);
  });

  test('twice at once leaves one of the two texts whole', async () => {
    const [folder, texts] = [writeFolder(), ['a'.repeat(2_000_000), 'b'.repeat(1_000_000)]];
    await Promise.all(texts.map((text) => writeStoredFile(join(folder, 'recent.json'), text)));
    expect(readdirSync(folder).map((name) => texts.includes(textOf(folder, name)))).toEqual([true]);
  });
});
