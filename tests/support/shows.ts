import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';

const folders: string[] = [];
afterAll(() => {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
});

/**
 * Makes a temporary folder that holds `files`, whose names may include subfolders. It is deleted once the test file has
 * run.
 */
export function writeFolder(files: Record<string, string | Uint8Array> = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'p3d-test-')));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/**
 * Writes `show.p3d` and `files` to a temporary folder, and returns the show's path. If `xml` has no `<presentation>`,
 * it is wrapped in one without changing its line numbers.
 */
export function writeShow(xml: string, files: Record<string, string | Uint8Array> = {}): string {
  const whole = /<presentation/i.test(xml) ? xml : `<presentation>${xml}</presentation>`;
  return join(writeFolder({ ...files, 'show.p3d': whole }), 'show.p3d');
}
