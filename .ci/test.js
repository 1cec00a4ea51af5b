// npm test [-- VITEST ARGUMENTS]: runs the tests, or the benchmarks, from a fresh clone on a machine with only Node.
import { buildIfStale, CONFIG_LOADER, installPackages, runTool } from './project.js';

installPackages();
buildIfStale();
const { provide, TEST_NEEDS } = await import('./system.js');
const remedy = provide(TEST_NEEDS);
if (remedy) {
  console.error(`The tests need programs that are not installed. ${remedy}`);
  process.exit(1);
}
runTool('vitest', 'vitest', ['run', ...CONFIG_LOADER, ...process.argv.slice(2)], { stdio: 'inherit' });
