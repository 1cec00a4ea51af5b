import { expect, test } from 'vitest';
import { newPage } from '../../support/index.ts';

async function browserWithPage() {
  const page = await newPage();
  await page.screenshot();
  return page.context().browser().newBrowserCDPSession();
}

test('the headless browser loads no pages of its own beside the one that draws', async () => {
  const session = await browserWithPage();
  const { targetInfos } = await session.send('Target.getTargets', { filter: [{}] });
  expect(new Set(targetInfos.map(({ url }) => url))).toEqual(new Set(['about:blank']));
});

// This fails when a new Playwright disables another feature. Add that feature to the list in headless.ts.
test('every feature that Playwright disables stays disabled', async () => {
  const session = await browserWithPage();
  const { commandLine } = await session.send('SystemInfo.getInfo');
  const [playwrights, ours] = [...commandLine.matchAll(/--disable-features=(\S+)/g)].map(([, list]) => list.split(','));
  expect(ours).toEqual(expect.arrayContaining(playwrights));
});
