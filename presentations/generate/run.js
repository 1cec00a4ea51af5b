// Runs `generate.ts` through Vite, because Node 20 cannot run TypeScript itself.
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

const { module } = await runnerImport(fileURLToPath(new URL('generate.ts', import.meta.url)));
module.generate(fileURLToPath(new URL('..', import.meta.url)));
