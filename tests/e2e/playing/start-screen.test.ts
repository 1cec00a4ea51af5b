import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { RecentShows } from '../../../player/host/interactive/recent-shows.ts';
import { connect } from '../../host/client.ts';
import { GREEN, isNear, makePng, Pixels, writeFolder, writeShow } from '../../support/index.ts';
import { openInteractive } from '../../support/interactive.ts';

const greenShow = () =>
  writeShow('<name>Lawns</name><slide><layer><image>g.png</image></layer></slide>', {
    'g.png': makePng(GREEN),
    'drawing.xml': '<svg/>',
    'private.txt': '',
  });

test('finds a show by keyboard, refuses what is no show, and lists the show as recent, with its picture', async () => {
  const show = greenShow();
  const { page, press, at, interactive, pageErrors } = await openInteractive(null, { width: 960, height: 540 });
  await page.getByText('The tour').waitFor();
  await press('Enter');
  await page.locator('.entries button').first().waitFor();
  await page.getByLabel('Folder, file or address').fill(dirname(show));
  await press('Enter');
  await expect.poll(() => page.locator('.entries button').allTextContents()).toEqual(['drawing.xml', 'show.p3d']);
  await press('Enter');
  await expect.poll(() => page.locator('.trouble').textContent()).toMatch(/drawing\.xml:1:1.*its root is <svg>/);

  await press('Enter');
  await page.locator('.entries button:focus').waitFor();
  await press('ArrowDown', 'Enter');
  await at('1.1');
  await expect.poll(async () => (await interactive.recent.list())[0]?.thumbnail).toMatch(/^data:image\/jpeg/);
  await press('Escape');
  const card = page.getByRole('button', { name: 'Lawns' });
  expect(isNear(new Pixels(await card.locator('img').screenshot()).center, GREEN)).toBe(true);

  await press('ArrowDown', 'ArrowLeft', 'ArrowLeft');
  await page.locator('.card:focus').waitFor();
  await page.getByRole('button', { name: 'A menu' }).click();
  await expect.poll(() => page.title()).toBe('Example shows');
  expect(pageErrors).toEqual([]);
});

test('while a show plays, its page can neither list folders nor open other files', async () => {
  const show = greenShow();
  const { ask } = await connect((await openInteractive(show)).interactive.host.url);
  expect((await ask('browse', {})).problem).toBeDefined();
  expect((await ask('open', { location: show })).problem).toBeDefined();
});

test("the recent list is bounded, outlives damage, and leaves a newer player's alone", async () => {
  const folder = writeFolder({ 'recent.json': '{"version":1,"shows":[{' });
  const recent = new RecentShows(folder);
  for (let count = 0; count < 20; count++) await recent.add(`https://example.invalid/${count}.p3d`, `${count}`);
  await recent.add(join(folder, 'gone.p3d'), 'Gone');
  expect((await recent.list()).map(({ name }) => Number(name))).toEqual([19, 18, 17, 16, 15, 14, 13, 12, 11, 10, 9]);
  writeFileSync(join(folder, 'recent.json'), '{"version":2}');
  await recent.add('https://example.invalid/', 'New');
  expect(readFileSync(join(folder, 'recent.json'), 'utf8')).toBe('{"version":2}');
});
