import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from '../support/cli.ts';
import { writeFolder } from '../support/shows.ts';

/** Runs the check on a small project made of `files`, and returns its status and the problems that it printed. */
function check(files) {
  const root = writeFolder({
    'schema/a.ts': '',
    'player/keymap.ts': '',
    'electron/main.ts': '',
    'editors/a.ts': '',
    ...files,
  });
  const { status, stderr } = spawnSync(process.execPath, [join(PROJECT, '.ci/structure.js'), root], {
    encoding: 'utf8',
  });
  return { status, problems: stderr.split('\n').filter(Boolean) };
}

const filesIn = (folder, count) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`${folder}/${index}.ts`, '']));

test('a project that keeps the rules passes', () => {
  const files = {
    'player/scene/a.ts': "import 'three'; import '../../schema/a.ts';",
    'player/render/a.ts': "import '../scene/a.ts';",
    'player/host/check/a.ts': "import 'node:fs'; import '../../formats/0.ts';",
    'electron/main.ts': "import 'electron'; import '../player/host/check/a.ts';",
    ...filesIn('player/formats', 15),
  };
  expect(check(files)).toEqual({ status: 0, problems: [] });
});

test('each way of breaking the rules is named', () => {
  const { status, problems } = check({
    ...filesIn('player/formats', 16),
    'player/render/a.ts': '',
    'player/scene/types.ts': "import type { A } from '../render/a.ts';",
    'player/host/cli/a.ts': '',
    'player/host/util/lazy.ts': "export const load = async () => (await import('../cli/a.ts')).a;",
    'player/host/show/formats.ts': "export * from '../../formats/0.ts';",
    'player/host/shell/electron.ts': "import 'electron';",
    'player/unlisted/a.ts': "import '../../schema/a.ts';",
    'player/timeline/three.ts': "import 'three';",
    'player/ui/node.ts': "import 'node:fs';",
    'player/camera/a.ts': "import type { B } from './b.ts';",
    'player/camera/b.ts': "import './a.ts';",
    'player/objects/picture/deep/a.ts': "import '../../video/a.ts';",
    'player/objects/picture/b.ts': '',
    'player/objects/video/a.ts': '',
    'player/objects/video/deep/b.ts': "import '../../picture/b.ts';",
  });
  const expected = [
    'player/scene/types.ts may not import player/render/a.ts',
    'player/host/util/lazy.ts may not import player/host/cli/a.ts',
    'player/host/show/formats.ts may not import player/formats/0.ts',
    'player/host/shell/electron.ts may not import electron',
    'player/unlisted/a.ts may not import schema/a.ts',
    'player/timeline/three.ts may not import three',
    'player/ui/node.ts may not import fs',
    'Files import each other: player/camera/a.ts',
    'Folders import each other: player/objects/picture/deep/a.ts imports player/objects/video/a.ts',
    'player/formats has 16 entries',
  ];
  expect(problems.map((problem) => expected.find((start) => problem.startsWith(start)) ?? problem).sort()).toEqual(
    expected.sort(),
  );
  expect(status).toBe(1);
});
