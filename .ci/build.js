// This is `npm run build`. The `prepare` script passes --if-stale, because with some versions of npm it runs at every
// `npx p3d` in a clone.
import { build, buildIfStale } from './project.js';

if (process.argv.includes('--if-stale')) buildIfStale();
else build();
