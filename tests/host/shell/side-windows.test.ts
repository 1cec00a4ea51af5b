import { expect, onTestFinished, test, vi } from 'vitest';
import { SideWindows } from '../../../player/host/shell/side-windows.ts';

test('each window after the first is opened, and is restarted two seconds after a crash until all are closed', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const opened = [];
  const sideWindows = new SideWindows({
    openSideWindow(page, crash) {
      opened.push({ page, crash, restart: vi.fn(), close: vi.fn() });
      return opened.at(-1);
    },
  });
  const counts = (method) => opened.map((window) => window[method].mock.calls.length);

  sideWindows.open('/host/', { windows: [{}, {}, { screen: 5 }] });
  expect(opened.map(({ page }) => [page.url, page.placement])).toEqual([
    ['/host/?window=1', { screen: 1 }],
    ['/host/?window=2', { screen: 5 }],
  ]);

  opened[0].crash();
  vi.advanceTimersByTime(1999);
  expect(counts('restart')).toEqual([0, 0]);
  vi.advanceTimersByTime(1);
  expect(counts('restart')).toEqual([1, 0]);

  opened[1].crash();
  await sideWindows.close();
  vi.runAllTimers();
  expect(counts('restart')).toEqual([1, 0]);
  expect(counts('close')).toEqual([1, 1]);
});
