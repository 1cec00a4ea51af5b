import { realpath, stat } from 'node:fs/promises';
import { replaceFile } from '../write.ts';

/**
 * Writes a file that the player keeps between runs, so that a power cut leaves either the old file or the new one
 * complete. People link such files into a folder of their own, so a symbolic link is followed. Without `mode`, an
 * existing file keeps its permissions, as far as the umask allows. Rejects with a `ProblemError`.
 */
export async function writeStoredFile(path: string, content: string | Uint8Array, mode?: number): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => null);
  await replaceFile(target, content, mode ?? (existing ? existing.mode & 0o777 : undefined));
}
