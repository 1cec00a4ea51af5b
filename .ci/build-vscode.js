// This is `npm run build:vscode`. It gathers the extension's files in release/vscode, and packs them as a .vsix.
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { licensesOf } from './licenses-plugin.js';
import { installPackages, ROOT, readJson, runTool } from './project.js';

const SOURCE = join(ROOT, 'editors/vscode');
const PACKAGER = 'editors/vscode/packager';
const GATHERED = join(ROOT, 'release/vscode');
const VSIX = join(ROOT, 'release/p3d.vsix');

installPackages();
// The packager's install scripts fetch programs for signing and publishing, which packing does not need.
installPackages(PACKAGER, ['--ignore-scripts']);
const { build, runnerImport } = await import('vite');

function bundle(entry, fileName, output, plugins = []) {
  return build({
    configFile: false,
    logLevel: 'warn',
    plugins,
    ssr: { noExternal: true },
    build: {
      ssr: join(SOURCE, entry),
      outDir: GATHERED,
      emptyOutDir: false,
      ssrEmitAssets: true,
      target: 'es2022',
      minify: true,
      rolldownOptions: { external: ['vscode'], output: { entryFileNames: fileName, ...output } },
    },
  });
}

const writeJson = (name, value) => writeFileSync(join(GATHERED, name), JSON.stringify(value, null, 2));

rmSync(GATHERED, { recursive: true, force: true });
mkdirSync(GATHERED, { recursive: true });
await bundle('src/extension.ts', 'extension.cjs', { format: 'cjs' }, [licensesOf('The extension')]);
await bundle('webview/main.ts', 'webview/preview.js', { format: 'iife' });
for (const file of ['README.md', 'language/language-configuration.json', 'language/snippets.json'])
  copyFileSync(join(SOURCE, file), join(GATHERED, basename(file)));
copyFileSync(join(SOURCE, 'webview/preview.css'), join(GATHERED, 'webview/preview.css'));
copyFileSync(join(ROOT, 'electron/icon-256.png'), join(GATHERED, 'icon.png'));
copyFileSync(join(ROOT, 'LICENSE'), join(GATHERED, 'LICENSE'));
writeJson('grammar.json', (await runnerImport(join(SOURCE, 'language/grammar.ts'))).module.GRAMMAR);
// The extension has the player's version.
const { version } = readJson('package.json');
writeJson('package.json', { ...readJson('editors/vscode/package.json'), version });
writeFileSync(join(GATHERED, '.vscodeignore'), '');

const flags = ['--no-dependencies', '--allow-missing-repository', '--out', VSIX];
runTool('@vscode/vsce', 'vsce', ['package', ...flags], { cwd: GATHERED }, PACKAGER);
