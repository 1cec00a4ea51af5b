import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from '../support/cli.ts';
import { writeFolder } from '../support/shows.ts';

test('the first start installs the packages without warnings about the Node that they want', () => {
  const cwd = writeFolder({
    '.ci/project.js': readFileSync(join(PROJECT, '.ci/project.js')),
    'package.json': '{ "type": "module", "devDependencies": { "tool": "file:tool-1.0.0.tgz" } }',
    'tool/package.json': '{ "name": "tool", "version": "1.0.0", "engines": { "node": ">=999" } }',
  });
  const options = { cwd, encoding: 'utf8', env: { ...process.env, npm_config_offline: 'true' } };
  execFileSync('npm', ['pack', './tool', '--silent'], options);
  expect(spawnSync('npm', ['install', '--no-audit', '--loglevel=warn'], options).stderr).toContain('EBADENGINE');
  rmSync(join(cwd, 'node_modules'), { recursive: true });
  const install = "import('./.ci/project.js').then((project) => project.installPackages())";
  const { status, stderr } = spawnSync(process.execPath, ['-e', install], options);
  expect([status, stderr.includes('EBADENGINE'), existsSync(join(cwd, 'node_modules/tool'))]).toEqual([0, false, true]);
});
