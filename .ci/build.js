// npm run build. With some versions of npm, `npx p3d` in a clone runs `prepare` every time,
// which is why that passes --if-stale.
import { build, buildIfStale } from './project.js';

if (process.argv.includes('--if-stale')) buildIfStale();
else build();
