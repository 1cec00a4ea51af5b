import { defineConfig } from 'vitest/config';

export default defineConfig({
  cacheDir: '.cache',
  test: {
    include: ['tests/trials/*.run.ts'],
    testTimeout: 160_000,
    hookTimeout: 160_000,
    expect: { poll: { timeout: 60_000, interval: 20 } },
    fileParallelism: false,
    disableConsoleIntercept: true,
  },
});
