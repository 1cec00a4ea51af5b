import { expect, test } from 'vitest';
import { findP3d, launchOf } from '../../editors/vscode/src/find-p3d.ts';

const machine = (isWindows, environment, files) => ({
  isWindows,
  environment,
  home: isWindows ? 'C:\\Users\\a' : '/home/a',
  isFile: (path) => files.includes(path),
});

test('the setting comes first, then the workspace, then the PATH', () => {
  const files = ['/b/node_modules/.bin/p3d', '/bin/p3d', '/bin/other', '/home/a/p3d', '/a/dist/cli.js', 'p3d'];
  const find = (setting, folders = ['/a', '/b'], PATH = '/usr/bin:/bin') =>
    findP3d(setting, folders, machine(false, { PATH }, files));
  expect(find('')).toBe('/b/node_modules/.bin/p3d');
  expect(find('', [])).toBe('/bin/p3d');
  expect(find('', [], '.:')).toBeNull();
  expect(['other', '~/p3d', 'dist/cli.js', '/bin/p3d', '/missing/p3d'].map((setting) => find(setting))).toEqual([
    '/bin/other',
    '/home/a/p3d',
    '/a/dist/cli.js',
    '/bin/p3d',
    null,
  ]);
});

test("on Windows, npm's batch file is found, and gets its words through variables", () => {
  const environment = { Path: 'C:\\Windows;"C:\\My npm"', ComSpec: 'C:\\Windows\\cmd.exe' };
  const windows = machine(true, environment, ['C:\\My npm\\p3d', 'C:\\My npm\\p3d.cmd']);
  const program = findP3d('', ['D:\\talk'], windows);
  expect(program).toBe('C:\\My npm\\p3d.cmd');
  expect(findP3d('C:\\My npm\\p3d', [], windows)).toBe(program);
  expect(launchOf(program, ['D:\\R&D 100%.p3d'], windows)).toEqual({
    command: 'C:\\Windows\\cmd.exe',
    args: ['/d', '/v:off', '/s', '/c', '""%P3D_WORD_0%" "%P3D_WORD_1%""'],
    options: {
      env: { ...environment, P3D_WORD_0: program, P3D_WORD_1: 'D:\\R&D 100%.p3d' },
      windowsVerbatimArguments: true,
    },
  });
});

test("a script is run by Node, and no program gets VS Code's variable for Electron", () => {
  const linux = machine(false, { PATH: '/bin', ELECTRON_RUN_AS_NODE: '1' }, ['/bin/node']);
  const options = { env: { PATH: '/bin' } };
  expect(launchOf('/a/cli.js', ['lsp'], linux)).toEqual({ command: '/bin/node', args: ['/a/cli.js', 'lsp'], options });
  expect(launchOf('/bin/p3d', ['lsp'], linux)).toEqual({ command: '/bin/p3d', args: ['lsp'], options });
});
