// Node 20 cannot run TypeScript, so Vite does.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runnerImport } from 'vite';
import { ROOT } from './project.js';

const { module } = await runnerImport(join(ROOT, 'schema/generate/files.ts'));
for (const [path, text] of Object.entries(module.languageFiles())) {
  writeFileSync(join(ROOT, path), text);
  console.log(`Wrote ${path}`);
}
