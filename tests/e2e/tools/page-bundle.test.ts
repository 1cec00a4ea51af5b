import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test('the page does not bundle valibot, which only the host needs', () => {
  // The build lists the licence of every library that it has put in the page.
  const licences = readFileSync(new URL('../../../dist/page/LICENSES.md', import.meta.url), 'utf8');
  const libraries = [...licences.matchAll(/^## (\S+)/gm)].map(([, name]) => name);
  expect(libraries).toContain('three');
  expect(libraries).not.toContain('valibot');
});
