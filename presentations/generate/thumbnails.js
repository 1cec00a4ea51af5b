// Renders the examples' thumbnails for the start screen, and the desktop app's icon. Build the player first.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import jpeg from 'jpeg-js';
import { PNG } from 'pngjs';
import { withStills } from '../../dist/player/host/export/headless-player.js';
import { launchHeadless } from '../../dist/player/host/windows/headless.js';

const path = (name) => fileURLToPath(new URL(name, import.meta.url));

mkdirSync(path('../thumbnails'), { recursive: true });
for (const [name, [slide, layer]] of Object.entries({ tour: [0, 0], engine: [0, 2], kiosk: [1, 0], menu: [0, 0] })) {
  const png = await withStills(path(`../${name}.p3d`), {}, (_session, draw) =>
    draw({ step: { slide, layer }, seconds: 2 }, { width: 960, height: 540 }),
  );
  writeFileSync(path(`../thumbnails/${name}.jpg`), jpeg.encode(PNG.sync.read(png), 85).data);
}

const browser = await launchHeadless();
const page = await browser.newPage({ viewport: { width: 1024, height: 1024 } });
await page.setContent(`<body style="margin: 80px">${readFileSync(path('../../player/ui/pages/icon.svg'), 'utf8')}`);
await page.screenshot({ path: path('../../electron/icon.png'), omitBackground: true });
await browser.close();
