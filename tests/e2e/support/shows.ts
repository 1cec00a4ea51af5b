import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';

const folders: string[] = [];
afterAll(() => {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
});

/** A temporary folder holding `files`, whose names may have folders in them. It goes after the test file. */
export function writeFolder(files: Record<string, string | Uint8Array> = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'p3d-test-')));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Writes `show.p3d` beside `files` and gives its path. Text without a `<presentation>` is put in one, on line 1. */
export function writeShow(xml: string, files: Record<string, string | Uint8Array> = {}): string {
  const whole = /<presentation/i.test(xml) ? xml : `<presentation>${xml}</presentation>`;
  return join(writeFolder({ ...files, 'show.p3d': whole }), 'show.p3d');
}
