import { defineConfig } from 'vite';

export default defineConfig({
  root: 'player/ui',
  // Relative addresses, so that the page works under the host's secret path.
  base: './',
  logLevel: 'warn',
  worker: { format: 'es' },
  build: {
    outDir: '../../dist/page',
    emptyOutDir: true,
    target: 'es2023',
    // The content security policy allows no inline fonts or scripts.
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 2000,
    reportCompressedSize: false,
    rolldownOptions: { input: ['player/ui/index.html', 'player/ui/render.html'] },
    license: { fileName: 'LICENSES.md' },
  },
});
