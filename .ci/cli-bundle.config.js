// This Vite configuration bundles the compiled command line into `dist/cli/`. Playing a show takes about 160 of the
// project's modules, and Node loads a few bundles in a fraction of the time.
import { relative } from 'node:path';
import { CLI, CLI_BUNDLE } from './project.js';

/** Each module finds workers and the package's files from its own place, so it is told where that was. */
const ownAddresses = {
  name: 'own-addresses',
  transform(source, id) {
    const address = JSON.stringify(relative(CLI_BUNDLE, id).replaceAll('\\', '/'));
    return { code: source.replaceAll('import.meta.url', `new URL(${address}, import.meta.url).href`), map: null };
  },
};

export default {
  logLevel: 'warn',
  cacheDir: '.cache',
  publicDir: false,
  plugins: [ownAddresses],
  ssr: { external: true },
  build: {
    ssr: CLI,
    outDir: CLI_BUNDLE,
    target: 'node20',
    rolldownOptions: { checks: { bundlerTimings: false }, output: { chunkFileNames: '[name]-[hash].js' } },
  },
};
