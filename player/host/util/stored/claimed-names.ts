/** Keeps two players on one machine from using the same name on a broker. `NAME.pid` holds its owner's process id. */
import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { isRunning } from '../processes.ts';
import { writeStoredFile } from './write-stored-file.ts';

const PidFile = v.pipe(v.string(), v.transform(Number), v.number(), v.notValue(0));

interface ClaimedName {
  readonly name: string;
  release(): void;
}

/** A file that holds no process id counts as taken, because another player may be writing it. */
function isTaken(path: string): boolean {
  if (!existsSync(path)) return false;
  const owner = v.safeParse(PidFile, readFileSync(path, 'utf8'));
  return !owner.success || isRunning(owner.output);
}

/**
 * Claims `NAME`, or else the first of `NAME-2`, `NAME-3` and so on that no running player has. A restarted player thus
 * gets its old name back. If the claim cannot be stored, the name is used all the same.
 */
export async function claimName(wanted: string, folder: string): Promise<ClaimedName> {
  // The slow write comes first, so that another player has almost no time to come between the check and the claim.
  const prepared = join(folder, `${randomUUID()}.partial`);
  await writeStoredFile(prepared, `${process.pid}`).catch(() => {});
  for (let count = 1; ; count++) {
    const name = count === 1 ? wanted : `${wanted}-${count}`;
    const path = join(folder, `${name}.pid`);
    try {
      if (isTaken(path)) continue;
      renameSync(prepared, path);
      return { name, release: () => rmSync(path, { force: true }) };
    } catch {
      await rm(prepared).catch(() => {});
      return { name, release() {} };
    }
  }
}
