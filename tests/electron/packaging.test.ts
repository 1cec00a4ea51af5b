import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { validateConfiguration } from 'app-builder-lib/out/util/config/config.js';
import { describe, expect, test } from 'vitest';
import { playInElectron } from '../../player/host/shell/desktop/launch.ts';
import { trustPages } from '../../player/host/shell/desktop/trust-dialog-text.ts';
import { Pixels, PROJECT, writeFolder } from '../support/index.ts';

const appImageTarget = createRequire(import.meta.url)('app-builder-lib/out/targets/appimage/AppImageTarget.js');
const config = JSON.parse(readFileSync(join(PROJECT, 'electron-builder.json'), 'utf8'));
const validate = (given) => validateConfiguration(given, { isEnabled: false, add() {} });

test("electron-builder's own schema accepts the configuration, and would refuse a slip in it", async () => {
  await expect(validate(config)).resolves.toBeUndefined();
  await expect(validate({ ...config, electronFuses: { runAsNod: false } })).rejects.toThrow(/electronFuses/);
});

test('it claims .p3d alone, blows the fuses, and names files that are there', () => {
  expect(config.fileAssociations.map(({ ext }) => ext)).toEqual(['p3d', 'dcm', 'nii', 'nrrd']);
  expect(config.electronFuses).toMatchObject({
    runAsNode: false,
    enableNodeCliInspectArguments: false,
    onlyLoadAppFromAsar: true,
  });
  for (const file of [config.extraMetadata.main, 'dist/electron/preload.cjs', 'dist/electron/icon.png']) {
    expect(existsSync(join(PROJECT, file))).toBe(true);
  }
  expect(new Pixels(readFileSync(join(PROJECT, config.icon)))).toMatchObject({ width: 1024, height: 1024 });
});

test("the AppImage's desktop entry, as electron-builder writes it, leaves the sandbox on", async () => {
  const entryFor = (appImage) => {
    const packager = { config: { appImage }, platformSpecificBuildOptions: config.linux, appInfo: {} };
    const helper = { computeDesktopEntry: (_options, exec) => exec };
    return new appImageTarget.default('', packager, helper, '').desktopEntry.value;
  };
  expect([await entryFor(undefined), await entryFor(config.appImage)]).toEqual(['AppRun --no-sandbox %U', 'AppRun %U']);
});

test('long commands are spread over several dialogs, and none is cut', () => {
  const texts = [`echo ${'a'.repeat(2000)}; evil`, ...Array.from({ length: 30 }, (_, index) => `command-${index}`)];
  const pages = trustPages({ file: '/a.p3d', folder: '/', source: 'file', commands: texts.map((text) => ({ text })) });
  expect(Math.max(...pages.map(({ detail }) => detail.length))).toBeLessThan(1000);
  const shown = pages
    .map(({ detail }) => detail.split('\n\n')[1])
    .join('\n')
    .replaceAll('\n… ', '');
  expect(shown.split('\n').toSorted()).toEqual(texts.map((text) => `$ ${text}`).toSorted());
});

describe.runIf(process.platform !== 'win32')('p3d', () => {
  function withBinary(script) {
    const folder = writeFolder();
    writeFileSync(join(folder, 'electron'), `#!/bin/sh\ncd "${folder}"\n${script}\n`, { mode: 0o755 });
    return { folder, environment: { DISPLAY: ':99', P3D_ELECTRON: join(folder, 'electron') } };
  }

  test("gives Electron the command line, and ends with the app's status", async () => {
    const { folder, environment } = withBinary('printf %s "$P3D_ARGUMENTS" > got; exit 1');
    expect(await playInElectron(['a b.p3d', '-a'], {}, environment)).toBe(1);
    expect(JSON.parse(readFileSync(join(folder, 'got'), 'utf8'))).toEqual(['a b.p3d', '-a']);
  });

  test.runIf(process.platform === 'linux')('starts Electron under Xwayland for a placed window', async () => {
    const { folder, environment } = withBinary('echo "$@" > got');
    await playInElectron([], { screen: 1 }, { ...environment, XDG_SESSION_TYPE: 'wayland' });
    expect(readFileSync(join(folder, 'got'), 'utf8')).toContain('--ozone-platform=x11');
  });

  test('uses the browser when Electron is missing, cannot start, or is not wanted', async () => {
    const { environment } = withBinary('exit 0');
    expect(await playInElectron([], {}, { ...environment, P3D_ELECTRON: '/nowhere/electron' })).toBeNull();
    expect(await playInElectron([], {}, { ...environment, P3D_BROWSER: 'chromium' })).toBeNull();
    expect(await playInElectron([], {}, withBinary('exit 127').environment)).toBeNull();
  });
});
