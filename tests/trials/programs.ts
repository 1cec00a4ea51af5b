/** These helpers give a trial its editor, its `p3d` and a home folder of its own. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram } from '../../player/host/util/find-program.ts';
import { PROJECT, writeFolder } from '../support/index.ts';

export function editorProgram(name: string, variable: string): string {
  const program = findProgram(process.env[variable] ?? name);
  if (!program) throw new Error(`Put ${name} on the PATH, or name it in ${variable}. See docs/editors.md.`);
  return program;
}

/** Writes a `p3d` into the folder. It runs the built player with this Node, whichever one the editor brings. */
export function installP3d(folder: string): string {
  mkdirSync(folder, { recursive: true });
  const script = `#!/bin/sh\nexec "${process.execPath}" "${PROJECT}dist/player/host/cli.js" "$@"\n`;
  writeFileSync(join(folder, 'p3d'), script, { mode: 0o755 });
  return folder;
}

/** Returns variables that keep an editor from the user's own files, settings and display. */
export function ownEnvironment(...programFolders: string[]) {
  const HOME = writeFolder();
  const { P3D_BROWSER, P3D_BROWSER_FLAGS } = process.env;
  const PATH = [...programFolders, '/usr/bin', '/bin'].join(':');
  return { HOME, TMPDIR: writeFolder(), PATH, LANG: 'C.UTF-8', P3D_BROWSER, P3D_BROWSER_FLAGS };
}
