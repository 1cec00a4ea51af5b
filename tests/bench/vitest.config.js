import { defineConfig } from 'vitest/config';

export default defineConfig({
  cacheDir: '.cache',
  test: {
    include: ['tests/bench/*.run.ts'],
    testTimeout: 7_200_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 120_000, interval: 20 } },
    fileParallelism: false,
    disableConsoleIntercept: true,
  },
});
