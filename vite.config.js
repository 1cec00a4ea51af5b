import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vite';

/** pdf.js fetches its fonts, character maps and decoders by name. Each folder holds their licences too. */
const pdfData = {
  name: 'pdf-data',
  generateBundle() {
    for (const folder of ['cmaps', 'iccs', 'standard_fonts', 'wasm']) {
      const from = `node_modules/pdfjs-dist/${folder}`;
      for (const name of readdirSync(from)) {
        this.emitFile({ type: 'asset', fileName: `pdf/${folder}/${name}`, source: readFileSync(`${from}/${name}`) });
      }
    }
  },
};

/** Runs the KTX2 transcoder, which makes functions from text. A worker with an address has a policy of its own. */
const transcoderWorker = {
  name: 'transcoder-worker',
  generateBundle() {
    const source = "if (location.hash.startsWith('#blob:')) importScripts(location.hash.slice(1));\n";
    this.emitFile({ type: 'asset', fileName: 'assets/transcoder.js', source });
  },
};

export default defineConfig({
  root: 'player/ui/pages',
  cacheDir: '../../../.cache',
  // Relative addresses, so that the page works under the host's secret path.
  base: './',
  logLevel: 'warn',
  plugins: [pdfData, transcoderWorker],
  worker: { format: 'es' },
  build: {
    outDir: '../../../dist/page',
    emptyOutDir: true,
    target: 'es2023',
    // The content security policy allows no inline fonts or scripts.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    chunkSizeWarningLimit: 2000,
    reportCompressedSize: false,
    rolldownOptions: {
      input: ['index', 'render', 'start', 'presenter', 'remote'].map((page) => `player/ui/pages/${page}.html`),
      // Many web servers do not know .mjs for a script.
      output: {
        assetFileNames: ({ names }) => `assets/[name]-[hash]${names[0]?.endsWith('.mjs') ? '.js' : '[extname]'}`,
      },
    },
    license: { fileName: 'LICENSES.md' },
  },
});
