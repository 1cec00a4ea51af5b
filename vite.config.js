import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vite';
import { dicomCodecsPlugin } from './.ci/dicom-codecs-plugin.js';
import { pageLicenses, workerLicenses } from './.ci/licenses-plugin.js';
import { occtPlugin } from './.ci/occt-plugin.js';
import { threeCorePlugin } from './.ci/three-core-plugin.js';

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

/**
 * Emits a worker script for the KTX2 transcoder, which needs `eval`. A worker that is loaded from an address gets a
 * content security policy of its own, so the page's policy can stay strict.
 */
const transcoderWorker = {
  name: 'transcoder-worker',
  generateBundle() {
    const source = "if (location.hash.startsWith('#blob:')) importScripts(location.hash.slice(1));\n";
    this.emitFile({ type: 'asset', fileName: 'assets/transcoder.js', source });
  },
};

/** Little CMS's script has a branch for Node, which the page never takes but about which the build would warn. */
const lcmsForBrowsers = {
  name: 'lcms-for-browsers',
  enforce: 'pre',
  transform: (source, id) =>
    id.endsWith('/lcms-wasm/dist/lcms.js')
      ? { code: source.replace('import("module")', 'null').replace('new URL("./",import.meta.url)', 'null'), map: null }
      : null,
};

export default defineConfig({
  root: 'player/ui/pages',
  cacheDir: '../../../.cache',
  // Addresses are relative, so that the page works under the host's secret path.
  base: './',
  logLevel: 'warn',
  plugins: [threeCorePlugin, pdfData, transcoderWorker, pageLicenses],
  worker: {
    format: 'es',
    plugins: () => [threeCorePlugin, occtPlugin, dicomCodecsPlugin, lcmsForBrowsers, workerLicenses],
  },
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
      // On a slow machine, the build would otherwise print a table of its own timings.
      checks: { bundlerTimings: false },
      input: ['index', 'render', 'start', 'presenter', 'remote'].map((page) => `player/ui/pages/${page}.html`),
      // Many web servers do not serve .mjs files as scripts, so they are renamed to .js.
      output: {
        assetFileNames: ({ names }) => `assets/[name]-[hash]${names[0]?.endsWith('.mjs') ? '.js' : '[extname]'}`,
      },
    },
  },
});
