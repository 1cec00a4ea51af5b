import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isRunning } from '../processes.ts';

/** `NAME`, or `NAME-2` and so on while other players on this machine have it. A restarted player gets its own back. */
export function claimName(name: string, folder: string): { name: string; release(): void } {
  for (let count = 1; ; count++) {
    const own = count === 1 ? name : `${name}-${count}`;
    const path = join(folder, `${own}.pid`);
    try {
      mkdirSync(folder, { recursive: true });
      if (existsSync(path) && isRunning(Number(readFileSync(path, 'utf8')) || process.pid)) continue;
      writeFileSync(path, `${process.pid}`);
    } catch {
      return { name: own, release() {} };
    }
    return { name: own, release: () => rmSync(path, { force: true }) };
  }
}
