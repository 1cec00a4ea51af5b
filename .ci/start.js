// npm start [-- FLAGS]: plays the tour, from a fresh clone on a machine with only Node.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildIfStale, CLI, installPackages, ROOT } from './project.js';

installPackages();
buildIfStale();
const { BROWSER, fetchElectron, provide } = await import('./system.js');
// If no browser can be had, the player names the command that gets one, and prints its address.
if (!(await fetchElectron())) provide([BROWSER]);
process.argv.splice(1, 1, CLI, join(ROOT, 'presentations/tour.p3d'));
await import(pathToFileURL(CLI).href);
