// Node 20 cannot run TypeScript, so Vite does.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runnerImport } from 'vite';
import { ROOT } from './project.js';

const { module } = await runnerImport(join(ROOT, 'schema/generate/files.ts'));
const { module: keyTables } = await runnerImport(join(ROOT, '.ci/key-tables.js'));
const keysPage = keyTables.withKeyTables(readFileSync(join(ROOT, 'docs/keys.md'), 'utf8'));
for (const [path, text] of Object.entries({ ...module.languageFiles(), 'docs/keys.md': keysPage })) {
  writeFileSync(join(ROOT, path), text);
  console.log(`Wrote ${path}`);
}
