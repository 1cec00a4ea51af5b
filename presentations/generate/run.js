// Node 20 cannot run TypeScript, so Vite does.
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

const { module } = await runnerImport(fileURLToPath(new URL('generate.ts', import.meta.url)));
module.generate(fileURLToPath(new URL('..', import.meta.url)));
