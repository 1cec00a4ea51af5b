import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** This module runs from `dist/player/host/util`, or under test from `player/host/util`. */
const PACKAGE = new URL(import.meta.url.endsWith('.ts') ? '../../../' : '../../../../', import.meta.url);

/**
 * Returns the path of a file that the desktop app keeps outside its archive, so that it can be opened, watched and
 * given to other programs.
 */
function unpacked(path: string): string {
  return fileURLToPath(new URL(path, PACKAGE)).replace(/\bapp\.asar(?=[\\/])/, '$&.unpacked');
}

export const PAGE_FOLDER = unpacked('dist/page');
export const EXAMPLES_FOLDER = unpacked('presentations');
export const DISPLAYS_FOLDER = unpacked('displays');
export const XSD_FILE = unpacked('schema/p3d.xsd');
export const DESKTOP_MAIN_FILE = fileURLToPath(new URL('dist/electron/main.js', PACKAGE));
export const ICONS_FOLDER = fileURLToPath(new URL('dist/electron', PACKAGE));
export const CLI_FILE = fileURLToPath(new URL('dist/player/host/cli.js', PACKAGE));

export function packageVersion(): string {
  return (JSON.parse(readFileSync(new URL('package.json', PACKAGE), 'utf8')) as { version: string }).version;
}
