import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  makePng,
  newPage,
  Pixels,
  PROJECT,
  RED,
  runCli,
  screenshot,
  startCli,
  writeFolder,
  writeShow,
} from '../../support/index.ts';

/**
 * Packs the project and unpacks the tarball into another project, as npm would install it. That project gets only the
 * declared dependencies, and no network is used.
 */
function installTarball(project: string) {
  // `npm pack` always runs the `prepare` script, whose rebuild would replace dist/ while other tests use it. So a copy
  // without scripts is packed.
  const copy = writeFolder();
  const manifest = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'));
  const { scripts: _, ...withoutScripts } = manifest;
  cpSync(PROJECT, copy, {
    recursive: true,
    filter: (path) => !/^(node_modules|\.git)$/.test(path.slice(PROJECT.length)),
  });
  cpSync(
    join(writeFolder({ 'package.json': JSON.stringify(withoutScripts) }), 'package.json'),
    join(copy, 'package.json'),
  );
  const [{ filename, files }] = JSON.parse(
    execFileSync('npm', ['pack', '--json', '--offline'], { cwd: copy, encoding: 'utf8' }),
  );

  execFileSync('tar', ['-xzf', join(copy, filename), '-C', project]);
  const folder = join(project, 'node_modules', manifest.name);
  mkdirSync(join(project, 'node_modules'));
  renameSync(join(project, 'package'), folder);
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(join(project, 'node_modules', name, '..'), { recursive: true });
    symlinkSync(join(PROJECT, 'node_modules', name), join(project, 'node_modules', name));
  }
  return { program: join(folder, manifest.bin.p3d), paths: files.map(({ path }) => path) };
}

test('installed from its tarball, the package renders, plays, and exports the reader with its types', async () => {
  const cwd = writeFolder({
    'package.json': '{ "type": "module" }',
    'use.ts': `import { readShow, type Show } from 'p3d-player';
      const xml = '<presentation><name>Read</name><slide/></presentation>';
      const show: Show | null = readShow(new TextEncoder().encode(xml), { file: 'a.p3d' }).show;
      // @ts-expect-error
      show?.noSuchField;
      console.log(show?.name);`,
  });
  const { program, paths } = installTarball(cwd);
  expect(paths).toEqual(expect.arrayContaining(['LICENSE', 'dist/page/LICENSES.md']));
  expect(paths.filter((path) => /^(tests|player|schema|\.ci)\//.test(path))).toEqual(['schema/p3d.xsd']);

  const node = (...args: string[]) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8' });
  node(join(PROJECT, 'node_modules/typescript/bin/tsc'), '--strict', '--module', 'nodenext', 'use.ts');
  expect(node('use.js')).toBe('Read\n');

  const show = writeShow('<slide><layer><image>a.png</image></layer></slide>', { 'a.png': makePng(RED) });
  expect(await runCli(['render', show, '--size', '100x80', '--out', '.'], { cwd, program })).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(new Pixels(readFileSync(join(cwd, '1.1@0.png'))).center).toEqual(RED);

  const { output } = startCli([show], { cwd, program, env: { P3D_BROWSER: 'no-such-browser' } });
  await expect.poll(() => output.stdout).toMatch(/http:\S+\n/);
  const page = await newPage();
  await page.goto(/http:\S+/.exec(output.stdout)[0]);
  await expect.poll(async () => (await screenshot(page)).center).toEqual(RED);
});
