import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test("the page's own scripts do not bundle valibot", () => {
  // The build lists the licence of every library in the page's own scripts. It leaves out those of the workers.
  const licences = readFileSync(new URL('../../../dist/page/LICENSES.md', import.meta.url), 'utf8');
  const libraries = [...licences.matchAll(/^## (\S+)/gm)].map(([, name]) => name);
  expect(libraries).toContain('three');
  expect(libraries).not.toContain('valibot');
});
