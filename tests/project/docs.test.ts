import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from '../support/cli.ts';

test('every source path that the architecture page names exists', () => {
  const page = readFileSync(join(PROJECT, 'docs/architecture.md'), 'utf8');
  const paths = [...page.matchAll(/`((?:schema|player|electron|tests|\.ci)\/[^`A-Z]*)`/g)].map(([, path]) => path);
  expect(paths.length).toBeGreaterThan(30);
  expect(paths.filter((path) => !existsSync(join(PROJECT, path)))).toEqual([]);
});
